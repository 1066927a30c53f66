import numpy as np
import pytest

from analysis.io import text_traces
from analysis.model.errors import UserError

AXIS = {"interval_ms": 2, "first_sample_ms": 400}


def test_rows_become_traces_once_the_time_axis_is_given(tmp_path):
    path = tmp_path / "line.txt"
    path.write_text("7 21 1e30" + " 2" * 29 + "\n7 20" + " 1" * 30 + "\n")
    assert text_traces.is_text_traces(path)
    with pytest.raises(UserError, match="--set interval_ms="):
        text_traces.read(path)
    volume = text_traces.read(path, settings=AXIS)[0].data
    np.testing.assert_array_equal(volume.read(0)[:, :2], [[1, 1], [np.nan, 2]])
    assert volume.survey.z[:2].tolist() == [0.4, 0.402]


def test_a_short_row_is_refused(tmp_path):
    (tmp_path / "line.txt").write_text("7 20" + " 1" * 30 + "\n7 21 1 1\n")
    with pytest.raises(UserError, match="same number of samples"):
        text_traces.read(tmp_path / "line.txt", settings=AXIS)
