import shutil
from dataclasses import replace

import dask.array as da
import numpy as np
import pytest

from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.store.cache import cache_folder
from analysis.workflows.common.selection import WellParameters, choose_wells, read_logs
from analysis.workflows.engine import registry, runner, saving
from analysis.workflows.engine.parameters import parameter
from analysis.workflows.engine.workflow import Result, Workflow
from tests.builders import add_curves, add_volume

DEPTH = np.arange(5.0)


class Scaling(WellParameters):
    factor: float = parameter(2.0, "Multiplier.", gt=0)


@pytest.fixture
def calls(monkeypatch, project):
    calls = []

    def scale(project, params, progress):
        calls.append(params)
        (well,) = choose_wells(project, params, ["GR"], [])
        logs = read_logs(well, params, ["GR"])
        stack = project.volume(project.dataset("seismic"))
        return Result(
            {"curves": logs.assign(GR=logs["GR"] * params.factor)},
            {"scaled": replace(stack, data=da.from_array(stack.data) * params.factor)},
            columns=(Column(name="GR", family="GR"),),
        )

    monkeypatch.setattr(registry, "find", lambda name: Workflow(name, "", Scaling, scale, True))
    add_curves(project, "A", DEPTH, GR=DEPTH)
    add_volume(project, np.ones((2, 3, 4)))
    return calls


def test_a_repeat_comes_from_the_disk_cache(project, calls):
    runner.run(project, "scale", well="A")
    runner._held.clear()
    again = runner.run(project, "scale", well="A", factor="2")
    assert (len(calls), again.from_cache) == (1, True)
    np.testing.assert_array_equal(again.volumes["scaled"].read(), np.full((2, 3, 4), 2))


def test_changed_data_or_parameters_never_get_an_old_result(project, calls):
    runner.run(project, "scale", well="A")
    assert runner.run(project, "scale", well="A", factor=3).tables["curves"]["GR"].max() == 12
    add_curves(project, "A", DEPTH, GR=DEPTH + 1)
    assert runner.run(project, "scale", well="A").tables["curves"]["GR"].max() == 10


def test_unrelated_data_keeps_the_cached_result(project, calls):
    runner.run(project, "scale", well="A")
    add_curves(project, "A", DEPTH, name="second run", DT=DEPTH)
    assert runner.run(project, "scale", well="A").from_cache


def test_a_failed_inner_run_still_counts_as_read(project, calls):
    add_curves(project, "B", DEPTH, DT=DEPTH)
    outer = project.recording()
    with pytest.raises(UserError, match="B has no GR"):
        runner.run(outer, "scale", well="B")
    add_curves(project, "B", DEPTH, name="second run", GR=DEPTH)
    assert not project.unchanged(outer.inputs)


def test_a_deleted_cache_only_costs_time(project, calls):
    runner.run(project, "scale", well="A")
    shutil.rmtree(cache_folder())
    assert runner.run(project, "scale", well="A").volumes["scaled"].read().max() == 2
    assert len(calls) == 2


def test_saved_outputs_stand_beside_measured_data_and_go_stale_with_it(project, calls):
    curves, volume = saving.save(project, runner.run(project, "scale", well="A"))
    well = project.well("A")
    assert (well.curve("GR").values.max(), well.curve("GR@scale").values.max()) == (4, 8)
    assert project.volume(volume).read().max() == 2
    assert not saving.is_stale(project, curves)
    add_curves(project, "A", DEPTH, GR=DEPTH + 1)
    assert saving.is_stale(project, curves)


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"factor": "-1"}, "factor = -1: Input should be greater than 0"),
        ({"factr": 1}, "no parameter factr"),
        ({"top_m": 5, "base_m": 1}, "shallower"),
    ],
)
def test_bad_parameters_are_named(values, message):
    with pytest.raises(UserError, match=message):
        Scaling.parse(values)
