"""Whatever is written reads back, and whatever is damaged gives only the user-facing error."""

import contextlib

import lasio
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.exchange.describing import inspect_file
from analysis.io.las import writing
from analysis.io.tables.writing import write_csv, write_workbook
from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.model.units import QUANTITIES
from analysis.model.well import WellHeader
from tests.well_files import las, read_path, write

VALUES = st.one_of(st.floats(-900, 900), st.floats(1e6, 1e12), st.just(np.nan))
ROWS = st.lists(st.tuples(st.floats(0.01, 50), VALUES, VALUES), min_size=1, max_size=12)
WORDS = st.text("abcXYZ øÅ,;\"'=+@", min_size=1, max_size=8).map(
    lambda t: " ".join(f"{t}q".lstrip("' ").split())
)

SOUND = [
    las(
        "100.0 45.5 0.2\n100.5 -999.25 0.3\n101.0 60.0 0.1",
        "DEPT.M GR.GAPI NPHS.V/V",
        "STRT.M 100 :\nSTOP.M 101 :\nEKB.M 20 :\nWELL. A :",
    ),
    las("1\n2 3\n2\n4 5", "DEPT.F TWT.MS DT.", version="VERS. 1.2 :\nWRAP. YES :"),
    las(
        "1,sand\n2,shale",
        "DEPT.M LITH.",
        version="DLM. COMMA :",
        more="~Tops_Definition\nTOPT.M :\nTOPN. :\n~Tops_Data\n1,A",
    ),
    "Report\nWell;Depth (m);TOC;S2\nA-1;1.200,5;4,2;<0,1\n;1300-1310;n.d.;3\nB-2;1400;1;2\n",
    'Well,Formation,Top (ft),Base (ft)\nA-1,"Ty, upper",100,120\nA-1,Hod,120,200\n',
    "30 0\n500 0.52\n900 0.85\n",
    "MD (m)\tInc\tAzi\tTVD\tX\tY\n0\t0\t0\t0\t5000\t6000\n100\t2\t45\t99\t5001\t6001\n",
    "Name,X,Y,KB (m)\nA-1,435000,6478000,25\nB-2,436000,6479000,30\n",
    "Top (m)  Facies\n-------  ------\n1        sand\n5        shale\n",
]
SCRAPS = st.sampled_from(
    [
        "",
        " ",
        "\n",
        ",",
        ";",
        "\t",
        ".",
        ":",
        "~",
        "#",
        '"',
        "-",
        "0",
        "nan",
        "1e999",
        "-999.25",
        "x",
        "é",
        "\x00",
    ]
)
EDITS = st.lists(st.tuples(st.floats(0, 1), st.integers(0, 25), SCRAPS), min_size=1, max_size=4)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("properties")


@settings(max_examples=40)
@given(rows=ROWS, feet=st.booleans())
def test_las_reads_back_through_both_readers(folder, rows, feet):
    steps, *curves = np.array(rows).T
    depth, unit = np.cumsum(steps), QUANTITIES["length"][feet]
    columns = [(Column(name=f"K{n}"), values) for n, values in enumerate(curves)]
    writing.write(folder / "a.las", WellHeader(name="A-1"), depth, columns, unit)
    ours = read_path(folder / "a.las").drafts[0].data.to_numpy()
    np.testing.assert_allclose(ours, np.column_stack([depth, *curves]), rtol=1e-9)
    np.testing.assert_allclose(lasio.read(folder / "a.las").data[:, 1:], ours[:, 1:], rtol=1e-12)


@settings(max_examples=40)
@given(names=st.lists(WORDS, min_size=1, max_size=6), ending=st.sampled_from(["csv", "xlsx"]))
def test_tops_read_back(folder, names, ending):
    table = pd.DataFrame(
        {"well": "A-1", "name": names, "top_m": 1.125 * np.arange(1, len(names) + 1)}
    )
    path = folder / f"tops.{ending}"
    write_csv(table, path) if ending == "csv" else write_workbook({"tops": table}, path)
    back = read_path(path).drafts[0].data
    assert (back["name"].tolist(), back["top_m"].tolist()) == (names, table["top_m"].tolist())


def loads_or_explains(path, kind=None):
    with contextlib.suppress(UserError):
        assert inspect_file(path, kind=kind)["rows"] > 0


@pytest.mark.filterwarnings("error")
@settings(max_examples=250)
@given(
    text=st.sampled_from(SOUND),
    edits=EDITS,
    kind=st.sampled_from(
        [None] * 6 + ["logs", "samples", "tops", "labels", "checkshots", "path", "wells"]
    ),
)
def test_damaged_text(folder, text, edits, kind):
    for place, length, scrap in edits:
        at = int(place * len(text))
        text = text[:at] + scrap + text[at + length :]
    loads_or_explains(write(folder, text), kind)


@settings(max_examples=40)
@given(place=st.floats(0, 1), scrap=st.binary(max_size=20), length=st.integers(0, 20))
def test_damaged_workbooks(folder, place, scrap, length):
    path = folder / "A-1.xlsx"
    write_workbook({"a": pd.DataFrame({"depth_m": [1.0], "TOC": [2.0]})}, path)
    content = path.read_bytes()
    at = int(place * len(content))
    loads_or_explains(write(folder, content[:at] + scrap + content[at + length :], path.name))
