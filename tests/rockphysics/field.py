"""A small project with planted gathers and wells, for the pre-stack workflows."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.model.dataset import Draft
from analysis.model.seismic import GatherAxis
from analysis.model.well import WellHeader
from analysis.store.adding import add
from tests.builders import add_curves, add_table, make_volume
from tests.rockphysics import layered

ROCK = layered.earth()
TRUTH = np.exp(layered.logarithms(ROCK))
TIME_S = np.arange(ROCK.vp.size) * layered.INTERVAL_S / layered.FINE
DEPTH_M = np.r_[0, np.cumsum(np.diff(TIME_S) * ROCK.vp[:-1] / 2)]
ANGLES = np.arange(3.0, 36, 4)
SHAPE = (5, 7)


def gathers(angles=ANGLES, shape=SHAPE, noise=0.05):
    clean = 1e3 * layered.gather(ROCK, angles)
    hiss = np.random.default_rng(0).normal(size=(*shape, *clean.shape))
    return clean + noise * clean.std() * hiss


def add_gathers(project, data, values=ANGLES, kind="angle_deg", live=None, name="gathers"):
    survey = make_volume(data[:, :, 0]).survey
    if live is not None:
        survey, data = replace(survey, live=live), data * live[..., None, None]
    axis = GatherAxis(kind, np.asarray(values, float))
    volume = replace(make_volume(data[:, :, 0]), survey=survey, data=data, gather=axis)
    add(project, [Draft("gathers", name, volume)], "Test data")


def add_well(project, name, place, shear=True, rock=ROCK):
    where = {"x_m": 500_000 + 25.0 * place[1], "y_m": 6_000_000 + 25.0 * place[0]}
    tops = pd.DataFrame({"name": ["Sand", "Below"], "top_m": [200.0, 900.0]})
    add(project, [Draft("tops", "tops", tops, WellHeader(name=name, kb_m=0, **where))], "Test data")
    add_table(project, name, "checkshots", md_m=DEPTH_M[1::20], twt_s=TIME_S[1::20])
    curves = {"DT": 304800 / rock.vp, "RHOB": rock.density, **planted(rock.zp, rock.zs)}
    curves |= {"DTS": 304800 / rock.vs} if shear else {}
    return add_curves(project, name, DEPTH_M, **curves)


def planted(zp, zs):
    """Porosity follows Zp and shale follows Vp/Vs, so both can be read from an inversion."""
    return {"PHIT": 0.5 - 4e-5 * zp, "VSH": np.clip((zp / zs - 1.4) / 1.6, 0, 1), "SW": 0 * zp + 1}


def add_wells(project):
    add_well(project, "A", (1, 1))
    add_well(project, "B", (3, 5))
    return project


def error(volume, index):
    """Of Zp (0), Zs (1) or density (2), as a share of what the low frequencies leave."""
    truth, inside = np.log(TRUTH), np.s_[..., 15:-15]
    found = np.log(volume.read()[volume.survey.live]) - truth[index]
    return found[inside].std() / (layered.smoothed(truth) - truth)[index][inside].std()
