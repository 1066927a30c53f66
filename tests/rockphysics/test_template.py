import numpy as np
import pytest
from rockphypy import GM
from rockphypy import Fluid as Reference

from analysis.model.errors import UserError
from analysis.rockphysics.fluids import Fluid
from analysis.rockphysics.model import RockModel, RockSamples, fit
from analysis.rockphysics.template import LookUp, RockClass, lines

MODEL = RockModel(brine=Fluid(2.8, 1.05), hydrocarbon=Fluid(0.07, 0.2))


def test_the_brine_sand_line_agrees_with_rockphypy():
    line = next(line for line in lines(MODEL) if line.rock == RockClass.BRINE_SAND)
    porosity = line.porosity[1:]
    dry = GM.softsand(36.6, 45, porosity, 0.4, 8.6, 20, 1)
    expected = Reference.vels(*dry, 36.6, 2.65, 2.8, 1.05, porosity)
    found = line.elastic[1:]
    np.testing.assert_allclose([found.vp, found.vs, found.density], expected, rtol=1e-6)


def test_sand_trends_lie_between_the_bounds():
    porosity = np.linspace(0.02, 0.38, 10)
    soft, stiff = (MODEL.adjusted(stiffness=s).clastic(porosity, 0.0).vp for s in (0, 1))
    lower, upper = (MODEL.bound(porosity, up).vp for up in (False, True))
    assert (np.diff([lower, soft, stiff, upper], axis=0) > 0).all()


def test_rocks_made_by_the_model_are_named_and_read_back():
    table = LookUp.build(MODEL, np.diag([0.01, 0.01]) ** 2)
    rocks = [
        MODEL.clastic(0.15, 0.9),
        MODEL.clastic(0.25, 0.1),
        MODEL.clastic(0.25, 0.1, 0.25),
        MODEL.carbonate_rock(0.05),
    ]
    zp = np.array([*(rock.zp for rock in rocks), 20000, 0])
    zs = np.array([*(rock.zs for rock in rocks), 5000, 0])
    np.testing.assert_array_equal(table.classify(zp, zs), [*RockClass, np.nan])
    np.testing.assert_allclose(table.porosity(zp, zs)[:4], [0.15, 0.25, 0.25, 0.05], atol=0.02)
    np.testing.assert_allclose(table.shale(zp, zs)[:2], [0.9, 0.1], atol=0.05)


def test_a_fit_recovers_planted_frame_and_clay():
    planted = {"stiffness": 0.6, "friction": 0.4, "clay_bulk_gpa": 30, "clay_shear_gpa": 12}
    porosity, shale = np.random.default_rng(0).uniform([[0.05], [0]], [[0.35], [1]], (2, 400))
    rock = MODEL.adjusted(**planted).clastic(porosity, shale)
    samples = RockSamples(rock, porosity, shale, np.ones(400))
    fitted = fit(MODEL, samples)
    assert (
        np.abs(samples.misfit(fitted)).mean() < 0.005 < 0.1 < np.abs(samples.misfit(MODEL)).mean()
    )
    assert fitted.stiffness == pytest.approx(0.6, abs=0.1)
    assert fitted.clay.shear_gpa == pytest.approx(12, rel=0.1)
    assert fit(MODEL, samples, ["friction"]).stiffness == 0
    with pytest.raises(UserError, match="too few"):
        fit(MODEL, samples[:5])
