"""Every public data file loads with checked values, or is listed here with its message.

SEG-Y files are walked in tests/io/test_public_seismic.py.
"""

import io
import re

import lasio
import numpy as np
import pandas as pd
import pytest

from analysis.exchange.describing import inspect_file
from analysis.exchange.folders import is_document
from analysis.exchange.importing import import_files
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.model.units import find_unit
from tests.well_files import read_path

METRES, FEET = {"depth_unit": "m"}, {"depth_unit": "ft"}
# Files that ask a question when they come alone, with the answer.
ANSWERS = {
    "*.track": METRES,
    "*_markers.txt": METRES,
    "santos_*.csv": METRES,
    "15_9-F-11A_Labeled.csv": METRES,
    "15_9-19A-CORE.csv": METRES,
    "15_9-F-12_Survey_Data.csv": METRES,
    "15_9_19_SR_TOPS_NPD.csv": METRES,
    "L07-04_*.csv": METRES,
    "Well_A_wellpath.txt": METRES,
    "Torosa1_dev.txt": METRES,
    "volve_path_*.txt": METRES,
    "kgs_*/logs.csv": FEET,
    "kgs_*/tops.csv": FEET,
    "geologist_descriptions.csv": FEET,
    "wfmp_tops.csv": FEET,
    "issue-264-dot-delimiter.las": FEET,
    "issue83.las": {"match_columns": "in-order"},
    "issue92.las": {"match_columns": "in-order"},
    "sample_write_sect_widths_12.las": {"match_columns": "in-order"},
    "export_inline362.ascii": {"interval_ms": "4", "first_sample_ms": "0"},
    "PenobXL_1155.txt": {"interval_ms": "4", "first_sample_ms": "0"},
    "Ai_inline362_horizons.dat": {"interval_ms": "4", "first_sample_ms": "408"},
    "Penobscot_Seabed.txt": {
        "first_inline": "1000",
        "first_crossline": "1000",
        "z_unit": "samples",
        "interval_ms": "4",
    },
}
REFUSED = {
    "sample_2.0_based.las": "recorded against ETIM, which is not a depth",
    "cwls/3.0/sample_3.0.las": "no data rows",
    "blank_line.las": "no data rows",
    "header_only.las": "no data rows",
    "issue79.las": "no data rows",
    "missing_a_section.las": "no data rows",
    "barebones.las": "depths but no curves",
    "barebones2.las": "No ~Curve section",
    "not_a_las_file.las": "not a LAS file",
    "penalty_matrix.csv": "values do not show what it holds",
}
# Kind, rows, wells, and a column's least and greatest value, from the files and their notes.
TABLES = {
    "arbuckle_vug_intervals.csv": ("labels", 165, 1, "top_m", 4165.8 * 0.3048, None),
    "geologist_descriptions.csv": ("samples", 449, 1, "top_m", 2340 * 0.3048, 5200 * 0.3048),
    "kgs_*/logs.csv": ("logs", 9341, 1, "depth_m", 580 * 0.3048, 5247.5 * 0.3048),
    "kgs_*/tops.csv": ("tops", 17, 1, "top_m", 2406 * 0.3048, 5163.7 * 0.3048),
    "L07-04_*.csv": ("tops", 44, 1, "top_m", 0, None),
    "wellbore_core_subset.csv": ("samples", 73, 14, "top_m", 1353, 4355),
    "wellbore_dst_subset.csv": ("samples", 9, 6, "top_m", 1416, 4316),
    "wellbore_formation_top_subset.csv": ("tops", 383, 16, "top_m", 106, 4340),
    "ga_organic_*.csv": ("samples", 791, 35, "top_m", 30, 3096),
    "santos_*.csv": ("samples", 1386, 5, "COT", None, 13.83),
    "15_9-19.csv": ("logs", 4101, 1, "depth_m", 3500.0183, None),
    "15_9-19A-CORE.csv": ("samples", 728, 1, "depth_m", 3838.6, 3999.95),
    "15_9-F-11A_Labeled.csv": ("logs", 11201, 1, "depth_m", 2600, 3720),
    "15_9-F-12_Survey_Data.csv": ("path", 126, 1, "md_m", 0, 3438),
    "15_9_19_SR_TOPS_NPD.csv": ("tops", 23, 1, "top_m", 846, None),
    "wfmp_tops.csv": ("tops", 12, 3, "top_m", 6978.5 * 0.3048, 8028 * 0.3048),
    "Volve_tops.xlsx": ("tops", 400, 34, "top_m", None, None),
    "Well_Tops_Core.xlsx": ("tops", 594, 62, "top_m", None, None),
    "sample_Volve_tops_*.dat": ("tops", 400, 34, "top_m", None, None),
    "RokDocTops.csv": ("tops", 42, 4, "top_m", 408, None),
    "Petrel_checkshots.ascii": ("checkshots", 20, 2, "twt_s", 0, 1.9004),
    "Well_A_checkshot.txt": ("checkshots", 74, 1, "twt_s", 1.397, 1.9614),
    "Well_A_wellpath.txt": ("path", 69, 1, "tvd_m", 0, 2612.7),
    "penobscot/tops.txt": ("tops", 9, 1, "top_m", 867.156, 3964.534),
    "Torosa1_dev.txt": ("path", 129, 1, "md_m", 499.2, 4671.9),
    "volve_checkshot_*.txt": ("checkshots", 185, 1, "tvdss_m", 0, 3246.9),
    "volve_path_*.txt": ("path", 314, 1, "md_m", 0, 4131),
    "well_f12_deviation.asc": ("path", 470, 1, "tvd_m", 0, 3108.360271),
}


def entry(table, path, default=None):
    return next((value for pattern, value in table.items() if path.match(pattern)), default)


def walk(folder, *endings, others=False):
    """Yields each file that should load, with its answers, having checked each refusal."""
    for path in sorted(folder.rglob("*")):
        if not path.is_file() or is_document(path) or (path.suffix.lower() in endings) == others:
            continue
        if cause := entry(REFUSED, path):
            with pytest.raises(UserError, match=f"{re.escape(path.name)}.*{cause}"):
                inspect_file(path)
            continue
        if answers := entry(ANSWERS, path, {}):
            with pytest.raises(UserError, match="--set"):
                inspect_file(path)
        yield path, answers


def numbers_in_file(draft, column):
    values = draft.data[column.name].to_numpy()
    if not column.read_as:
        return values
    return find_unit(FAMILIES[column.family].quantity, column.read_as).from_internal(values)


def reference_curves(path):
    """By lasio; by pandas for large files, which are plain and would take lasio long."""
    if path.stat().st_size > 500_000:
        block = re.split(r"(?m)^~A.*\n", path.read_text("latin-1"))[-1]
        separator = "," if "," in block[-200:] else r"\s+"
        return pd.read_csv(io.StringIO(block), sep=separator, header=None, comment="#").T.to_numpy()
    return [curve.data for curve in lasio.read(path).curves]


# lasio cannot read these or misreads them, so their rows are counted in the text instead.
BEYOND_LASIO = (
    "sample_las3.0_spec.las", "3.0/*#*", "dodgy_param_sect.las", "encodings_utf16*", "issue92.las",
    "null_policy_ind.las", "sample_lastcolblanked.las",
)  # fmt: skip


def rows_of_each_block(path):
    encoding = {"be": "utf-16-be", "le": "utf-16-le"}.get(path.stem.partition("utf16")[2][:2])
    sections = re.split(r"(?m)^~", path.read_text(encoding or "latin-1"))
    blocks = [s.splitlines()[1:] for s in sections if re.match(r"(?i)a|\S*_data|\S* *\|", s)]
    return [sum(bool(re.match(r"\s*[^\s#]", line)) for line in block) for block in blocks]


def test_las_files(real_data):
    compared = 0
    for path, answers in walk(real_data, ".las"):
        draft = read_path(path, **answers).drafts[0]
        if any(map(path.match, BEYOND_LASIO)):
            assert len(draft.data) in rows_of_each_block(path), path
            continue
        for column, theirs in zip(draft.columns, reference_curves(path)[1:], strict=False):
            theirs = pd.to_numeric(pd.Series(theirs), errors="coerce").to_numpy(float)
            theirs = theirs[~np.isin(theirs, (-999.25, -999, -9999)) & np.isfinite(theirs)]
            ours = numbers_in_file(draft, column)
            if not column.categories or column.family:
                if column.read_as == "mS/m":
                    theirs = theirs[theirs != 0]
                np.testing.assert_allclose(
                    np.sort(ours[np.isfinite(ours)]),
                    np.sort(theirs),
                    atol=1e-9,
                    err_msg=f"{path} {column.name}",
                )
        compared += 1
    assert compared > 100


def test_dlis_files(real_data):
    rows = {
        path.name[:4]: [len(d.data) for d in read_path(path).drafts]
        for path, _ in walk(real_data, ".dlis")
    }
    assert rows == {"206_": [921, 2301], "DSDP": [2474, 1780]}


def test_all_other_files(real_data):
    for path, answers in walk(real_data, ".las", ".sgy", ".su", ".dlis", others=True):
        contents = read_path(path, **answers)
        if contents.heads:
            head = contents.heads[0]
            assert (len(contents.heads), head.x_m, head.kb_m, head.ground_m) == (
                16,
                437506.71,
                25,
                -85,
            )
        elif expected := entry(TABLES, path):
            check_table(path, contents.drafts, *expected)
        elif "f3/wells" in path.as_posix():
            check_opendtect(path, contents.drafts[0])
        else:  # Their values are checked in tests/io/test_public_seismic.py.
            assert {draft.kind for draft in contents.drafts} <= {"horizon", "map", "seismic"}, path


def check_table(path, drafts, kind, rows, wells, column, least, greatest):
    table = pd.concat([draft.data for draft in drafts])
    found = (
        drafts[0].kind,
        len(table),
        len({d.well.name for d in drafts}),
        table[column].min(),
        table[column].max(),
    )
    for ours, theirs in zip(found, (kind, rows, wells, least, greatest), strict=True):
        assert theirs is None or ours == pytest.approx(theirs, abs=1e-6), (path, found)


def check_opendtect(path, draft):
    lines = [line.split() for line in path.read_text().splitlines() if line.strip()]
    last = lines[-1] if draft.kind == "path" else max(lines, key=lambda line: float(line[0]))
    row = draft.data.iloc[-1]
    if draft.kind == "checkshots":
        in_seconds = path.parent.name == "Checkshot"
        assert row["md_m" if in_seconds else "tvdss_m"] == float(last[0]), path
        assert row["twt_s"] == pytest.approx(float(last[1]) / (1 if in_seconds else 1000)), path
    elif draft.kind == "path":
        assert (row["md_m"], draft.well.x_m) == (float(last[3]), float(last[0])), path
    else:
        assert (draft.kind, row["top_m"]) == ("tops", float(last[0])), path


def test_the_las_3_of_wellington_equals_its_csv_and_its_neutrons_agree(real_data):
    folder = real_data / "wells" / "kgs_wellington_1-32"
    logs, tops = read_path(next(folder.glob("*.las"))).drafts
    pd.testing.assert_frame_equal(logs.data, read_path(folder / "logs.csv", **FEET).drafts[0].data)
    assert (len(logs.data), len(tops.data)) == (9341, 17)
    for converted in ("NPHS", "NPHD"):
        assert (logs.data[converted] - logs.data["NPHL"]).abs().median() < 0.002


def test_the_two_volve_tops_files_agree(real_data):
    paths = ("wells/volve/Volve_tops.xlsx", "seismic/volve/sample_Volve_tops_Equinor_fmt.dat")
    one, other = (
        {d.well.name: d.data["top_m"].tolist() for d in read_path(real_data / p).drafts}
        for p in paths
    )
    assert one == other
    assert 3821.5 in one["NO 15/9-19 A"]


def test_files_from_different_sources_meet_in_their_wells(real_data, project):
    files = (
        "wolfcamp_university_lands", "bakken_nd", "force2020/16_2-11_A.las",
        "npd_factpages/wellbore_formation_top_subset.csv",
    )  # fmt: skip
    import_files(project, [real_data / "wells" / name for name in files])
    force, bakken, wolfcamp = project.wells()
    assert wolfcamp.zone("WFMPA")[0].top_m == pytest.approx(6978.5 * 0.3048)
    assert force.zones
    assert force.curve("LITH").categories[65000] == "Shale"
    zones = [bakken.zone(f"{part} Bakken")[0] for part in ("Upper", "Middle", "Lower")]
    medians = [np.nanmedian(bakken.curve("GR").between(z.top_m, z.base_m).values) for z in zones]
    assert medians == pytest.approx([391, 67, 606], rel=0.02)
    assert bakken.has("DTS", "DRHO")
