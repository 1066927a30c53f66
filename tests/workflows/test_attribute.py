import json

import numpy as np
import pytest
import segyio
from scipy.signal import hilbert

from analysis.io import segy
from analysis.seismic.attributes import compute
from analysis.store import volumes
from analysis.store.adding import add
from analysis.workflows import attribute
from analysis.workflows.engine.runner import run
from tests.builders import add_volume, make_volume

CUBE = np.random.default_rng(2).normal(size=(9, 14, 60)).astype(np.float32)
CUBE[4, 3] = 0


@pytest.mark.parametrize("name", ["semblance", "frequency"])
def test_small_blocks_leave_no_seams(project, monkeypatch, name):
    monkeypatch.setattr(volumes, "BRICK_TRACES", 4)
    monkeypatch.setattr(attribute, "BLOCK_BYTES", 2000)
    monkeypatch.setattr("analysis.store.compute.BLOCK_BYTES", 2000)
    add_volume(project, CUBE)
    found = run(project, "attribute", attribute=name).volumes["attribute"]
    np.testing.assert_allclose(found.read(), compute(name, CUBE, 0.004), rtol=1e-4, atol=1e-3)


@pytest.mark.parametrize(
    "index", [np.s_[0,], np.s_[:, 5], np.s_[::4, ::13], np.s_[:, :, 30], np.s_[1::3, 2:13:2, 5:9]]
)
@pytest.mark.parametrize("name", ["semblance", "envelope"])
def test_a_preview_equals_that_part_of_the_volume(name, index):
    params = attribute.AttributeParameters(attribute=name)
    preview = attribute.attribute_volumes(make_volume(CUBE), params)["attribute"]
    np.testing.assert_allclose(preview.read(*index), compute(name, CUBE, 0.004)[index], atol=1e-5)


def test_rgb_gives_three_volumes_and_says_their_frequencies(project, cli, tmp_path):
    add_volume(project, CUBE)
    settings = ["--set", "attribute=rgb", "--set", "red_hz=12"]
    assert cli("run", "attribute", project.path, *settings, "--out", tmp_path / "out").code == 0
    assert {p.stem for p in (tmp_path / "out").glob("*.sgy")} == {"red", "green", "blue"}
    hertz = json.loads((tmp_path / "out" / "summary.json").read_text())["frequency_hz"]
    assert 12 == hertz["red"] < hertz["green"] < hertz["blue"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [(["attribute=wobble"], "envelope"), (["window_ms=40"], "has no window"),
     (["attribute=spectral", "frequency_hz=200"], "125 Hz")],
)  # fmt: skip
def test_bad_settings_are_explained(project, cli, settings, message):
    add_volume(project, CUBE)
    outcome = cli("run", "attribute", project.path, *(f"--set={s}" for s in settings))
    assert outcome.code == 2
    assert message in " ".join(outcome.err.split())


def test_penobscot_agrees_with_scipy_from_file_to_file(project, cli, real_data, tmp_path):
    source = real_data / "seismic/penobscot/penobscot_xl1155.sgy"
    add(project, segy.read(source), "")
    found = {}
    for name in ("envelope", "instantaneous_phase"):
        cli("run", "attribute", project.path, "--set", f"attribute={name}", "--out", tmp_path)
        with segyio.open(tmp_path / "attribute.sgy", ignore_geometry=True) as file:
            found[name] = file.trace.raw[:][:, 50:-50]
    with segyio.open(source, ignore_geometry=True) as file:
        analytic = hilbert(file.trace.raw[:].astype(float))[:, 50:-50]
    envelope_error = np.linalg.norm(found["envelope"] - np.abs(analytic)) / np.linalg.norm(analytic)
    phase_error = np.median(
        np.abs(np.angle(analytic * np.exp(-1j * np.radians(found["instantaneous_phase"])), True))
    )
    print(f"envelope {envelope_error:.3%}, phase {phase_error:.3f} degrees")
    assert envelope_error < 0.005
    assert phase_error < 0.5
