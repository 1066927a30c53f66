"""Small wells and volumes, put straight into a project."""

import numpy as np
import pandas as pd

from analysis.model.dataset import Column, Draft
from analysis.model.families import family_of
from analysis.model.seismic import Survey, Volume
from analysis.model.well import WellHeader
from analysis.store.adding import add


def add_curves(project, well, depth_m, kind="logs", name=None, **curves):
    """Curves in internal units; each takes the family that its name suggests."""
    columns = tuple(
        Column(name=key, family=f.name, unit=f.unit) if (f := family_of(key)) else Column(name=key)
        for key in curves
    )
    table = pd.DataFrame({"depth_m": depth_m, **curves}, dtype=float)
    add(project, [Draft(kind, name or kind, table, WellHeader(name=well), columns)], "Test data")
    return project.well(well)


def add_table(project, well, kind, name=None, **columns):
    header = WellHeader(name=well) if well else None
    return add(project, [Draft(kind, name or kind, pd.DataFrame(columns), header)], "Test data")[0]


def add_tops(project, well, **tops):
    table = pd.DataFrame({"name": list(tops), "top_m": [float(top) for top in tops.values()]})
    add(project, [Draft("tops", "tops", table, WellHeader(name=well))], "Test data")


def make_volume(data, interval=0.004, start=0.0):
    """Inlines from 100 and crosslines from 200, in 25 m bins."""
    inlines, crosslines, samples = data.shape
    y_m, x_m = 25.0 * np.indices((inlines, crosslines))
    survey = Survey(
        100 + np.arange(inlines),
        200 + np.arange(crosslines),
        samples,
        start,
        interval,
        np.ones((inlines, crosslines), bool),
        x_m + 500_000,
        y_m + 6_000_000,
    )
    return Volume(survey, np.asarray(data, np.float32))


def add_volume(project, data, name="stack", **geometry):
    return add(project, [Draft("seismic", name, make_volume(data, **geometry))], "Test data")[0]
