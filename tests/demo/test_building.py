import os
import subprocess
import sys

import numpy as np
import pytest

from analysis import demo
from analysis.demo import building, reflection
from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.workflows.common.well_path import well_path


def test_the_importer_understands_every_file_without_a_warning(demo_project):
    assert demo_project.synthetic
    assert [(d.name, d.warnings) for d in demo_project.datasets() if d.warnings] == []
    kinds = [dataset.kind for dataset in demo_project.datasets()]
    assert {kind: kinds.count(kind) for kind in kinds} == {
        "logs": 8, "tops": 8, "path": 8, "checkshots": 8, "samples": 15, "labels": 14,
        "vsp": 6, "seismic": 1, "gathers": 1, "horizon": 3, "map": 1,
    }  # fmt: skip
    assert [well.name for well in demo_project.wells() if not well.has("PEF")] == ["DEMO-5"]
    assert sum(not well.has("DTS") for well in demo_project.wells()) == 3


def test_the_project_holds_the_wells_that_the_truth_describes(demo_project, demo_field):
    for planted in demo_field.wells:
        well = demo_project.well(planted.name)
        assert well.header == planted.header
        np.testing.assert_allclose(well.logs(list(planted.logs)[1:]), planted.logs, atol=1e-5)
        assert [zone.top_m for zone in well.zones] == [z.top_m for z in planted.zones.values()]
        for family in ("TOC", "S2", "TMAX", "RO"):
            values = well.points(family).values
            np.testing.assert_allclose(np.nanmean(values), planted.rock_eval[family].mean())
        shots, bottom = well.table("checkshots"), planted.hole.path.iloc[-1]
        twt_s = np.interp(shots["md_m"], planted.hole.depth_m, planted.hole.twt_s)
        np.testing.assert_allclose(shots["twt_s"], twt_s, atol=1.01e-4)
        tvd_m = well_path(well, []).tvd(np.array([bottom["md_m"]]))
        np.testing.assert_allclose(tvd_m, bottom["tvd_m"], atol=0.1)


def test_the_project_holds_the_seismic_that_the_truth_describes(demo_project, demo_field):
    recorded = reflection.with_noise(demo_field.noiseless_seismic, demo_field.seed)
    stack = demo_project.volume(demo_project.dataset("seismic"))
    np.testing.assert_allclose(stack.read(7), recorded.stack[7], atol=0.1)
    np.testing.assert_allclose(stack.survey.x_m, demo_field.survey.x_m, atol=0.01)
    gathers = demo_project.volume(demo_project.dataset("gathers"))
    assert gathers.gather.values.tolist() == [5, 12, 19, 26, 33]
    np.testing.assert_allclose(gathers.read(7, 9), recorded.gathers[7, 9], atol=0.1)
    (vsp,) = map(demo_project.volume, demo_project.well("DEMO-3").datasets("vsp"))
    planted = demo_field.well("DEMO-3").vsp()
    np.testing.assert_allclose(vsp.gather.values, planted.depth_m)
    np.testing.assert_allclose(vsp.read(0, 0), planted.traces, atol=0.01)


def test_a_copy_can_change_without_touching_the_shared_project(demo_copy, demo_project):
    demo_copy.save_setting("note", {"text": "mine"})
    assert Project(demo_project.path).setting("note") is None
    assert demo_copy.well("DEMO-1").has("GR")


def test_the_command_keeps_labelled_files_and_never_overwrites(cli, tmp_path):
    path, kept = tmp_path / "field", tmp_path / "files"
    left_by_a_kill = path / "partial-0"
    left_by_a_kill.mkdir(parents=True)
    os.utime(left_by_a_kill, (0, 0))
    made = cli("demo", path, "--seed", 5, "--wells-only", "--files", kept)
    assert made.code == 0
    assert "Importing the logs" in made.err
    assert {entry.name for entry in path.iterdir()} == {"data", "lithoscope.sqlite"}
    assert len(Project(path).wells()) == 8
    assert Project(path).datasets("seismic") == []
    assert len(list(kept.iterdir())) == 15
    assert all(file.read_text().startswith("# SYNTHETIC") for file in kept.iterdir())

    revision = Project(path).catalogue.revision
    assert cli("demo", path, "--seed", 5, "--wells-only").code == 0
    refused = cli("demo", path, "--seed", 6)
    assert refused.code == 2
    assert "holds another project" in refused.err
    assert Project(path).catalogue.revision == revision


def test_bad_destinations_and_seeds_are_refused(tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_text("mine")
    for arguments, message in (
        ({"project_path": tmp_path}, "holds other files"),
        ({"project_path": notes}, "is a file"),
        ({"project_path": notes / "inside"}, "could not be written"),
        ({"project_path": tmp_path / "new", "files": tmp_path}, "holds other files"),
        ({"project_path": tmp_path / "new", "seed": -1}, "from 0 up"),
    ):
        with pytest.raises(UserError, match=message):
            demo.build(**arguments)
    assert list(tmp_path.iterdir()) == [notes]


def test_an_interrupted_build_leaves_nothing(tmp_path):
    def interrupt(fraction, step):
        if fraction > building.MODELLING:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        demo.build(tmp_path / "field", progress=interrupt, seismic=False, files=tmp_path / "files")
    assert list(tmp_path.iterdir()) == []


def test_the_default_project_is_reused_with_the_work_saved_in_it(demo_copy, tmp_path, monkeypatch):
    demo_copy.save_setting("note", {"text": "mine"})
    demo_copy.path.rename(tmp_path / f"demo-{demo.FIELD_VERSION}")
    monkeypatch.setenv("LITHOSCOPE_HOME", str(tmp_path))
    path = demo.default_project(lambda fraction, step: pytest.fail(step))
    assert Project(path).setting("note") == {"text": "mine"}


def test_the_forward_models_share_no_code_with_the_estimators():
    script = (
        "import sys, analysis.demo; assert 'numpy' not in sys.modules; import analysis.demo.truth;"
        "print(*{name.split('.')[1] for name in sys.modules if name.startswith('analysis.')})"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert set(loaded.split()) == {"demo", "model"}
