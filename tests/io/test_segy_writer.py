from dataclasses import replace

import numpy as np
import pytest
import segyio
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.io import segy
from analysis.io.segy import writer
from analysis.model.errors import UserError
from analysis.model.seismic import GatherAxis, TraceOrder
from analysis.store.adding import add
from tests.builders import make_volume
from tests.segy_files import CUBE, LINES, pack


def test_segyio_reads_geometry_start_time_and_samples(tmp_path):
    data = np.random.default_rng(0).normal(size=(3, 5, 7)).astype(np.float32)
    segy.write(make_volume(data, interval=0.002, start=1.25), tmp_path / "out.sgy", ["A note"])
    with segyio.open(tmp_path / "out.sgy") as file:
        np.testing.assert_array_equal(segyio.tools.cube(file), data)
        assert (list(file.ilines), file.xlines[0]) == ([100, 101, 102], 200)
        assert list(file.samples[:2]) == [1250, 1252]
        assert (file.header[6][181], file.header[6][185], file.header[6][71]) == (
            500025,
            6000025,
            1,
        )
        assert b"A note" in file.text[0]


@pytest.mark.parametrize(
    "pick",
    [
        np.arange(12).reshape(3, 4).T.ravel(),
        np.arange(12).reshape(3, 4)[::-1].ravel(),
        [0, 1, 3, *range(4, 12)],
    ],
    ids=["by crossline", "inlines falling", "with a hole"],
)
def test_an_export_lines_up_with_the_imported_file(tmp_path, project, monkeypatch, pick):
    monkeypatch.setattr(writer, "BLOCK_BYTES", 40)
    (dataset,) = add(project, segy.read(pack(tmp_path / "in.sgy", pick=pick)), "")
    segy.write(project.volume(dataset), tmp_path / "out.sgy")
    with segyio.open(tmp_path / "out.sgy", ignore_geometry=True) as file:
        np.testing.assert_array_equal(file.trace.raw[:], CUBE[pick])
        np.testing.assert_array_equal(file.attributes(193)[:], LINES[193][pick])


def test_a_failed_write_leaves_nothing(tmp_path):
    def fail(fraction):
        raise OSError(28, "No space left on device")

    with pytest.raises(UserError, match="No space left"):
        segy.write(make_volume(np.ones((2, 2, 3))), tmp_path / "out.sgy", progress=fail)
    assert not list(tmp_path.iterdir())


@settings(max_examples=80)
@given(
    shape=st.tuples(st.integers(1, 4), st.integers(1, 5), st.integers(1, 9)),
    axis=st.sampled_from(
        [
            ("time", 0.004, 0.0),
            ("time", 0.00025, -0.0125),
            ("time", 1 / 3000, 2.5),
            ("depth", 50.0, 1200.0),
        ]
    ),
    order=st.builds(TraceOrder, st.booleans(), st.booleans(), st.booleans()),
    gather=st.sampled_from([None, ("angle_deg", [0, 7.5, 30]), ("offset_m", [10, 20, 30])]),
)
def test_write_then_read(tmp_path, shape, axis, order, gather):
    random = np.random.default_rng(sum(shape))
    volume = make_volume(random.normal(size=shape), *axis[1:])
    survey = replace(volume.survey, domain=axis[0], order=order, x_m=volume.survey.x_m + 0.37)
    volume = replace(volume, survey=survey, quantity="ZP", unit="m/s g/cm3")
    if gather:
        data = random.normal(size=(*shape[:2], 3, shape[2])).astype(np.float32)
        volume = replace(volume, data=data, gather=GatherAxis(gather[0], np.array(gather[1])))
    segy.write(volume, tmp_path / "out.sgy")
    back = segy.read(tmp_path / "out.sgy")[0].data
    np.testing.assert_array_equal(back.read(), volume.data)
    for name in ("inlines", "crosslines", "x_m", "y_m", "z"):
        np.testing.assert_allclose(getattr(back.survey, name), getattr(survey, name), atol=1e-9)
    assert (back.survey.domain, back.quantity, back.unit) == (axis[0], "ZP", "m/s g/cm3")
    assert (back.gather and (back.gather.kind, back.gather.values.tolist())) == gather
