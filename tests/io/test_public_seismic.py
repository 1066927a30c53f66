"""Every public SEG-Y and horizon file, against segyio or the figures published with it."""

import re
from collections import Counter

import numpy as np
import pytest
import segyio

from analysis.io import horizons, segy, text_traces
from analysis.model.errors import UserError

REFUSED = {
    r"Format(4|7|15)[lm]sb": "which is not supported",
    r"(in|de)crement(-lsb)?": "truncated|damaged",  # Every header field holds a counter.
    "text": "headers but no traces",
}
ASKED = {
    r"interval-neg-bin-neg-trace\.sgy|.*\.su": {"interval_ms": 4},
    r"shot-gather\.sgy": {"inline_byte": 0},
}
# Files that segyio cannot open or misreads, and a file known to hold the same traces.
TWINS = {
    "rotated-small-rev2": "small",
    "stanzas-unknown-count": "tiny",
    "trace-header-extension1": "tiny",
    "trace-header-extensions": "tiny",
}


def lookup(table, name):
    return next((value for key, value in table.items() if re.fullmatch(key, name)), None)


def reference(path):
    opener = segyio.su.open if path.suffix == ".su" else segyio.open
    endian = "little" if "lsb" in path.name else "big"
    with opener(
        path.with_stem(TWINS.get(path.stem, path.stem)), ignore_geometry=True, endian=endian
    ) as file:
        keys = [file.attributes(byte)[:] for byte in (189, 193, 37)]
        return file.trace.raw[:].astype(np.float32), keys, file.samples


def check(path, draft):
    traces, (inline, crossline, offset), samples = reference(path)
    volume, survey, count = draft.data, draft.data.survey, draft.meta["traces"]
    assert count == len(traces) or path.stem == "trace-header-extensions"
    if survey.numbered:
        place = [
            np.searchsorted(survey.inlines, inline),
            np.searchsorted(survey.crosslines, crossline),
        ]
        place += [np.searchsorted(volume.gather.values, offset)] if volume.gather else []
        found = volume.read()[tuple(part[:count] for part in place)]
    else:
        found = volume.read().reshape(count, -1)
    np.testing.assert_allclose(found, traces[:count], rtol=1e-6, err_msg=path.name)
    if path.suffix != ".su":
        scale = 1000 if survey.domain == "time" else 1
        np.testing.assert_allclose(survey.z * scale, samples, atol=1e-3, err_msg=path.name)


def test_every_segy_file_loads_right_or_says_why_not(real_data):
    counts = Counter()
    for path in sorted(real_data.rglob("*")):
        if path.suffix.lower() not in (".sgy", ".segy", ".su"):
            continue
        if message := lookup(REFUSED, path.stem):
            with pytest.raises(UserError, match=message):
                segy.read(path)
        elif answers := lookup(ASKED, path.name):
            with pytest.raises(UserError, match=f"--set {next(iter(answers))}="):
                segy.read(path)
            check(path, segy.read(path, settings=answers)[0])
        else:
            check(path, segy.read(path)[0])
        counts["refused" if message else "asked" if answers else "loaded"] += 1
    assert counts == {"loaded": 78, "asked": 4, "refused": 11}


def test_published_geometry(real_data):
    def survey(name):
        return segy.read(real_data / "seismic" / name)[0].data.survey

    cube = survey("f3_cube/f3_cube_uncalibratedZ_DERIVED.sgy")
    assert (cube.shape, cube.inlines[0], cube.crosslines[0]) == ((100, 260, 255), 320, 300)
    assert cube.x_m[42, 36] == pytest.approx(598408.242 - 0.698017 * 362 + 24.990254 * 336, abs=0.1)
    alaska = survey("npra_31_81/31_81_PR.SGY")
    assert (alaska.crosslines[[0, -1]].tolist(), alaska.x_m) == ([101, 634], None)
    velocity = survey("volve/segysak/volve10-migvel-depth-sub3d.sgy")
    assert (velocity.domain, velocity.interval, velocity.shape) == ("depth", 20, (18, 52, 226))
    gather = segy.read(real_data / "seismic/volve/15_9-19A/volve_15_9_19A_gather.sgy")[
        0
    ].data.gather
    assert (gather.kind, gather.values.tolist()) == ("angle_deg", list(range(41)))


# Points and first pick, counted and read from the text of each file.
SURFACES = {
    r"Nimitz_H1.*": [(88, 0.148437)],
    r"Nimitz_Salmon.*": [(1830, 0.531372)],
    r"Segment.*NULLs": [(825, 0.648618)],
    r"Segment.*": [(829, 0.648618)],
    r"Test_Multi.*": [(10, 1.290054), (10, 1.290054)],
    r"IESX2D.*": [(373, 2.74285)],
    r"ijxyz1": [(2578, 5874.8022)],
    r"zmap_example": [(17, 0.0418596)],
    r"F3_Demo_0_FS4": [(67_500, 1.069591)],
    r"F3_Multi.*": [(3019, 0.865398), (13_498, 0.998137)],
}


def test_every_horizon_file_and_no_other_is_read_as_one(real_data):
    found = [path for path in real_data.rglob("*") if path.is_file() and horizons.is_horizon(path)]
    filed = [p for p in real_data.glob("*/**/horizons/**/*.*") if p.suffix != ".md"]
    assert set(found) == {*filed, real_data / "seismic/penobscot/Penobscot_Seabed.txt"}
    for path in filed:
        surfaces = [(len(draft.data), draft.data["z"][0]) for draft in horizons.read(path)]
        np.testing.assert_allclose(surfaces, lookup(SURFACES, path.stem), rtol=1e-5)


def test_the_penobscot_seabed_matrix_lies_on_the_seabed(real_data):
    answers = {"first_inline": 1000, "first_crossline": 1000, "z_unit": "samples", "interval_ms": 4}
    folder = real_data / "seismic/penobscot"
    picks = horizons.read(folder / "Penobscot_Seabed.txt", settings=answers)[0].data
    picks = picks[picks["crossline"] == 1155]
    line = segy.read(folder / "penobscot_xl1155.sgy")[0].data.read(slice(None), 0)
    under = line[picks["inline"].astype(int) - 1000, np.rint(picks["z"] / 0.004).astype(int)]
    assert (under > 0).mean() > 0.95


@pytest.mark.parametrize(
    ("text", "binary", "part"),
    [
        ("f3/export_inline362.ascii", "f3/derived/f3_il362_DERIVED.sgy", np.s_[:, :]),
        ("penobscot/PenobXL_1155.txt", "penobscot/penobscot_xl1155.sgy", np.s_[100:501, :, :1001]),
    ],
)
def test_traces_as_text_equal_their_segy(real_data, text, binary, part):
    path = real_data / "seismic" / text
    assert text_traces.is_text_traces(path)
    volume = text_traces.read(path, settings={"interval_ms": 4, "first_sample_ms": 0})[0].data
    expected = segy.read(real_data / "seismic" / binary)[0].data.read(*part)
    np.testing.assert_allclose(volume.read(), expected, atol=0.5)
