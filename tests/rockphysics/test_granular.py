import numpy as np
import pytest
from bruges.rockphysics import rockphysicsmodels as bruges_models
from rockphypy import GM

from analysis.model.errors import UserError
from analysis.rockphysics import granular
from analysis.rockphysics.minerals import MINERALS

QUARTZ = MINERALS["quartz"]
POROSITY = np.linspace(0, 0.36, 10)
PACK = granular.Pack(pressure_mpa=27, critical_porosity=0.36, contacts=9, friction=0.4)


def test_hertz_mindlin_agrees_with_both_libraries():
    ours = granular.hertz_mindlin(QUARTZ, PACK)
    np.testing.assert_allclose(ours, GM.hertzmindlin(36.6, 45, 0.36, 9, 27, 0.4), rtol=1e-10)
    np.testing.assert_allclose(ours, bruges_models.hertz_mindlin(36.6, 45, 27, 0.36, 9, 0.4))


@pytest.mark.parametrize(
    ("ours", "theirs"), [(granular.soft_sand, GM.softsand), (granular.stiff_sand, GM.stiffsand)]
)
def test_sand_models_agree_with_rockphypy(ours, theirs):
    expected = theirs(36.6, 45, POROSITY, 0.36, 9, 27, 0.4)
    np.testing.assert_allclose(ours(QUARTZ, POROSITY, PACK), expected, rtol=1e-10)


def test_there_is_no_frame_above_critical_porosity():
    bulk, _ = granular.soft_sand(QUARTZ, np.array([0.3, 0.37]), PACK)
    assert np.isnan(bulk).tolist() == [False, True]


def test_contacts_from_porosity():
    assert granular.contacts_at(0.36) == pytest.approx(6.079, abs=1e-3)
    with pytest.raises(UserError, match=r"0\.384"):
        granular.contacts_at(0.40)
