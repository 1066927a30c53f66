import io
import zipfile

import openpyxl
import pytest

from analysis.io import limits
from analysis.model.errors import UserError

ROWS = "1200.5,4.25,431\n1310,0.5,440\n"
CLEAN = "Depth (m),TOC (wt%),Tmax\n" + ROWS


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    return book


def saved(book):
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "Pyrolysis report 2024,,\nKB,25,\n,,\n" + CLEAN,
        "Depth,TOC,Tmax\n(m),wt %,deg C\n" + ROWS,
        "DEPTH_M,toc_pct,T max [°C]\n" + ROWS,
        '"Sample depth, m",Total Organic Carbon (%),TMAX\n' + ROWS,
        "Depths in metres\nMD,Leco TOC,Tmax\n" + ROWS,
        "# Depth(m)\tTOC\tTmax\t\n" + ROWS.replace(",", "\t").replace("\n", "\t\n"),
        CLEAN.replace("\n", "\n,,\n\n"),
        CLEAN + "\nMean,2.375,435.5\nAnalysed by the laboratory,,\n",
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\nDepth (m);TOC;Tmax\n1.200,5;4,25;431\n1.310;0,5;440\n",
        'Depth (m),TOC,Tmax\n"1,200.5",4.25,431\n"1,310",.5,440\n',
        "Depth (m);TOC;Tmax\n1\u00a0200,5;4,25;431\n１３１０;0,5;440\n",
        "Depth,TOC,Tmax\n1200.5 m,4.25%,431\n1310 m,0.5%,440\n",
        "Depth (m)  TOC (%)  Tmax\n" + ROWS.replace(",", "   "),
        "Depth (m) TOC Tmax\n1200,5 4,25 431\n1310,0 0,5 440\n",
        CLEAN.replace(",", "|"),
        "Depth,Leco,Rock-Eval\n(m),TOC,Tmax\n" + ROWS,
        "Depth,T.O.C.,Rock-Eval Tmax,Depth unit\n" + ROWS.replace("\n", ",m\n"),
        CLEAN.replace("431\n", "431\nDepth (m),TOC (wt%),Tmax\n"),
    ],
)
def test_layouts_give_the_same_samples(read_file, text):
    got = read_file(text)
    names = {column.family: name for name, column in got.curves.items()}
    assert (got.kind, got["depth_m"]) == ("samples", [1200.5, 1310])
    assert (got[names["TOC"]], got[names["TMAX"]]) == ([4.25, 0.5], [431, 440])


def test_a_comma_that_could_be_either_mark_is_asked(read_file):
    text = "Depth (m);TOC\n1,200;4\n1,310;5\n"
    with pytest.raises(UserError, match="--set decimal=point or --set decimal=comma"):
        read_file(text)
    assert read_file(text, decimal="point")["depth_m"] == [1200, 1310]
    assert read_file(text, decimal="comma")["depth_m"] == [1.2, 1.31]


@pytest.mark.parametrize(("rule", "value"), [("missing", None), ("half", 0.05), ("limit", 0.1)])
def test_values_below_detection(read_file, rule, value):
    text = "Depth (m),S1\n1,n.d.\n2,<0.1\n3,0.4\n"
    assert read_file(text, detection_limit=rule)["S1"] == [None, value, 0.4]
    assert "1 beyond a detection limit" in read_file(text).said


def test_a_measured_column_stays_numbers_however_many_words_it_holds(read_file):
    got = read_file("Depth (m),TOC\n1,trace\n2,lost\n5,1.2\n")
    assert (got.kind, got["TOC"]) == ("samples", [None, None, 1.2])


def test_depth_ranges(read_file):
    got = read_file("Depth (ft),TOC\n1000-1010,1\n2000,2\n")
    assert (got["depth_m"], got["base_m"]) == ([306.324, 609.6], [307.848, None])


def test_core_porosity_is_told_from_a_log(read_file):
    got = read_file("Depth (m),Porosity (%),Permeability (mD),Plug no\n10,18,150,1\n10.7,9,2,2\n")
    assert {n: c.family for n, c in got.curves.items()} == {
        "Porosity": "CPOR",
        "Permeability": "CPERM",
    }
    assert (got["Porosity"], got["Plug no"]) == ([0.18, 0.09], ["1", "2"])


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Depth (m),GR,TOC\n1,50,1\n1.5,60,2\n2,70,3\n", "logs"),
        ("Depth (m),GR,COT\n549,50,1\n567,60,2\n601,70,3\n", "samples"),
        ("Depth (m),Formation,TOC\n549,Draupne,1\n567,Heather,2\n", "samples"),
        ("Formation,Top (m),TWT (ms)\nA,500,520\nB,900,850\n", "tops"),
        ("Top (m),Base (m),Lithology\n1,2,sand\n2,3,shale\n", "labels"),
        ("From (m),To (m),Vugs\n1,2,yes\n2,3,no\n3,4,Yes\n4,5,no\n", "labels"),
        ("MD (m),OWT (ms)\n500,260\n900,425\n", "checkshots"),
        ("MD (m),Inc,Azi\n0,0,0\n900,12,80\n", "path"),
    ],
)
def test_the_kind_is_detected(read_file, text, kind):
    assert read_file(text).kind == kind


@pytest.mark.parametrize(
    "text",
    [
        "Upper Sand,100\nShale 2,150.5\nUpper Sand,220\n",
        "100\tUpper Sand\n150.5\tShale 2\n220\tUpper Sand\n",
        "Upper Sand 100\nShale 2 150.5\nUpper Sand 220\n",
        "Surface     MD\n----------- -----\nUpper Sand  100\nShale 2     150.5\nUpper Sand  220\n",
    ],
)
def test_tops_with_spaces_repeated_by_a_fault(read_file, text):
    got = read_file(text, depth_unit="m")
    assert (got["name"], got["top_m"]) == (
        ["Upper Sand", "Shale 2", "Upper Sand"],
        [100, 150.5, 220],
    )


def test_tops_with_a_column_each(read_file):
    got = read_file("Well,Ty,Hugin\nA-1,100,\nB-2,110,210\n", "tops.csv", depth_unit="m")
    assert [(d.well.name, d.data["top_m"].tolist()) for d in got.drafts] == [
        ("A-1", [100]),
        ("B-2", [110, 210]),
    ]


@pytest.mark.parametrize("rows", ["A-1,1,5\n,2,6\nB-2,3,7\n", "A-1,,\n,1,5\n,2,6\nB-2,,\n,3,7\n"])
def test_a_well_named_once_stands_for_the_rows_below(read_file, rows):
    got = read_file("Well,Depth (m),TOC\n" + rows)
    assert {d.well.name: d.data["TOC"].tolist() for d in got.drafts} == {"A-1": [5, 6], "B-2": [7]}


def test_unknown_columns_can_be_mapped(read_file):
    text = "Teufe,Kohlenstoff,Nr\n10,1.5,1\n25,2.5,2\n"
    with pytest.raises(UserError, match=r"Teufe, Kohlenstoff, Nr.*column.NAME=depth"):
        read_file(text)
    mapping = {"column.Teufe": "depth", "column.Kohlenstoff": "TOC", "column.Nr": "ignore"}
    got = read_file(text, depth_unit="m", **mapping)
    assert [(c.name, c.family) for c in got.draft.columns] == [("Kohlenstoff", "TOC")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Depth (m),TOC\n1,2\n2,3\n3,4,5\n", "Row 4 has 3 cells"),
        ('Depth (m),TOC,Note\n1,2,"open\n2,3,a\n3,4,b\n', "Line 2 .* not closed"),
        ("Depth,Depth unit,TOC\n1,m,2\n2,ft,3\n", "mixes depth units"),
        ("Dear all,\nhere are the tops.\n", "no table of numbers"),
        (b"\x00\x01\x02\x03" * 99, "not text"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "Save it as xlsx"),
        (b"PK\x03\x04 cut", "workbook is damaged"),
        (b"", "empty"),
    ],
)
def test_damage_is_named(read_file, text, cause):
    with pytest.raises(UserError, match=cause):
        read_file(text)


def test_a_workbook_gives_every_sheet_that_holds_data(read_file):
    book = workbook(
        Cover=[["Report"]],
        Core=[
            ["Core data"],
            [],
            [None, "Depth (m)", "Porosity"],
            [None, 1.234, 0.18],
            [None, "2,5", 0.2],
        ],
        Tops=[["Formation", "Top (ft)"], ["Ty", 100]],
        Costs=[["Item", "Price"], ["Rig", 5]],
    )
    for cell in ("C4", "C5"):
        book["Core"][cell].number_format = "0%"
    got = read_file(saved(book), "A-1.xlsx")
    assert [(d.kind, d.name) for d in got.drafts] == [("samples", "A-1 Core"), ("tops", "A-1 Tops")]
    assert (got["depth_m"], got["Porosity"]) == ([1.234, 2.5], [0.18, 0.2])
    assert "Sheet Costs was not imported" in got.said
    assert read_file(saved(book), "A-1.xlsx", sheet="tops")["top_m"] == [30.48]


@pytest.mark.parametrize(
    ("limit", "content", "what"),
    [
        ("TEXT_BYTES", CLEAN, "bytes"),
        ("ROWS", CLEAN, "lines"),
        ("COLUMNS", CLEAN, "columns"),
        ("COLUMNS", "~C\nDEPT.M :\nA. :\nB. :\n~A\n1 2 3", "curves"),
        ("WELLS", "Well,Depth (m),TOC\nA,1,1\nB,1,1\nC,1,1\n", "wells"),
        ("WORKBOOK_CELLS", saved(workbook(A=[["Depth (m)", "TOC"], [1, 2]])), "cells"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isalpha() else "",
)
def test_limits(read_file, monkeypatch, limit, content, what):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(UserError, match=f"{what}.*the limit is 2"):
        read_file(content)


def test_a_workbook_that_unpacks_too_far_is_refused_unopened(read_file, monkeypatch):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", bytes(2_000_000))
    monkeypatch.setattr(limits, "WORKBOOK_EXPANDED_BYTES", 1_000_000)
    with pytest.raises(UserError, match="2,000,000 bytes when unpacked"):
        read_file(content.getvalue())


def test_an_endless_line_is_refused(read_file):
    with pytest.raises(UserError, match="a line of over 1,000,000 characters"):
        read_file("1," * 600_000)


def test_empty_top_and_base_columns_are_not_curves(read_file):
    assert list(read_file("depth_m,top_m,base_m,TOC\n1000,,,2\n1010,,,3\n").curves) == ["TOC"]


def test_depths_whose_points_could_mark_thousands_get_a_warning(read_file):
    table = "Depth (m);TOC\n1.234;2\n1.240;3\n"
    assert "decimal=comma" in read_file(table).said
    assert read_file(table, decimal="comma")["depth_m"] == [1234, 1240]
    assert "decimal" not in read_file(table + "1.250;0.5\n").said
