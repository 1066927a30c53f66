import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.io import horizons
from analysis.model.errors import UserError

POINTS = [
    (il, xl, 600_000.5 + 25 * xl - il, 6_000_000.5 + 25 * il + xl, 1000 + 3.5 * il + xl**2 % 7)
    for il in (10, 11, 12)
    for xl in (200, 201, 202)
]
TRUTH = pd.DataFrame(POINTS, columns=["inline", "crossline", "x_m", "y_m", "z"])
TRUTH["z"] /= 1000
LINES, XY = ["inline", "crossline"], ["x_m", "y_m"]


def rows(pattern):
    return "".join(pattern.format(**dict(zip("ijxyz", p, strict=True))) + "\n" for p in POINTS)


CARD = "{x:16.8E}{y:16.8E}  0 14{z:9.2f}{j:10.2f}{j:10.2f}{j:5d} 3.4028235E+38 I{i:7d} XX"
ZMAP = """! A comment
@top HEADER, GRID, 4
 10, -99999.0, , 2, 1
 3, 2, 1000.0, 1100.0, 5000.0, 5100.0
 0.0, 0.0, 0.0
@
   1500.00   1510.00  -99999.0
1530.000001540.00000   1550.00
"""
FORMS = {
    "xyz": (rows("{x} {y} {z}"), XY),
    "line numbers": (rows("{i}\t{j}\t{z}"), LINES),
    "lines first": (rows("{i} {j} {x} {y} {z}"), LINES + XY),
    "coordinates first": (rows("{x} {y} {i} {j} {z}"), LINES + XY),
    "attributes after": (rows("{x} {y} {z} 17 {j}"), XY),
    "opendtect heading": ('# "Inline"\t"Crossline"\t"Z"\n# - - -\n' + rows("{i}\t{j}\t{z}"), LINES),
    "opendtect list": ("# 1: Y\n# 2: X\n# 3: Z\n# - - -\n" + rows("{y}\t{x}\t{z}"), XY),
    "csv": ("TWT [ms],XLine,InLine\n" + rows("{z},{j},{i}"), LINES),
    "decimal commas": ("X;Y;Z\n" + rows("{x};{y};{z}").replace(".", ","), XY),
    "spaces after commas": ("X, Y, Z\n" + rows("{x}, {y}, {z}"), XY),
    "thousands commas": ("X,Y,Z\n" + rows('"{x:,}","{y:,}","{z:,}"'), XY),
    "thousands points": (
        "X;Y;Z\n" + rows("{x:,};{y:,};{z:,}").translate(str.maketrans(",.", ".,")),
        XY,
    ),
    "thousands spaces": ("X;Y;Z\n" + rows("{x:,};{y:,};{z:,}").replace(",", " "), XY),
    "wide brackets": ("X （m）,Y （m）,TWT （ms）\n" + rows("{x},{y},{z}"), XY),
    "spreadsheet error": ("X,Y,Z\n600000,6000000,#DIV/0!\n" + rows("{x},{y},{z}"), XY),
    "elevations": (rows("{x} {y} -{z}"), XY),
    "charisma": (rows("INLINE :  {i} XLINE :  {j}  {x} {y} {z}"), LINES + XY),
    "iesx": (
        f"PROFILE Top A  TYPE 1  4  3d_ci7m.ifdf  m ms\nSNAPPING PARAMETERS 5\n{rows(CARD)}EOD\n",
        LINES + XY,
    ),
}


@pytest.fixture
def load(tmp_path):
    def read(text, file="top.dat", kind=None, **answers):
        (tmp_path / file).write_text(text)
        return horizons.read(tmp_path / file, kind=kind, settings=answers)

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_recognised_and_gives_the_same_points(tmp_path, form, encoding):
    text, given_columns = FORMS[form]
    (tmp_path / "top.dat").write_text(text, encoding, newline="\r\n")
    assert horizons.is_horizon(tmp_path / "top.dat")
    (draft,) = horizons.read(tmp_path / "top.dat")
    assert (draft.kind, draft.meta["domain"]) == ("horizon", "time")
    found = draft.data.dropna(axis=1)
    assert set(found) == {*given_columns, "z"}
    np.testing.assert_allclose(found, TRUTH[found.columns], rtol=1e-12)


def test_zmap_runs_down_each_column_from_the_north_west(load):
    table = load(ZMAP, z_unit="ft")[0].data
    assert table[XY].to_numpy().tolist() == [
        [1000, 5100], [1000, 5050], [1100, 5100], [1100, 5050], [1100, 5000]
    ]  # fmt: skip
    np.testing.assert_allclose(table["z"], 0.3048 * np.array([1500, 1510, 1530, 1540, 1550]))
    with pytest.raises(UserError, match="3 by 2 values and holds 5"):
        load(ZMAP.removesuffix("   1550.00\n"))


def test_several_horizons_in_one_file(load):
    drafts = load(rows('"Top A"\t{i}\t{j}\t{z}') + rows('"Base"\t{i}\t{j}\t2000'))
    assert [(d.name, len(d.data), d.data["z"][0]) for d in drafts] == [
        ("Top A", 9, 1.037),
        ("Base", 9, 2),
    ]


@pytest.mark.parametrize("null", ["1e30", "-999.25", "-9999", "nan"])
def test_nulls_are_left_out(load, null):
    (draft,) = load(rows("{i} {j} {z}") + f"13 200 {null}\n")
    assert len(draft.data) == 9
    assert "1 points lack a value" in " ".join(draft.warnings)


def test_an_elevation_of_minus_999_among_its_like_is_a_pick(load):
    (draft,) = load("1 1 -998\n1 2 -999\n1 3 -1001\n")
    assert draft.data["z"].tolist() == pytest.approx([0.998, 0.999, 1.001])


def test_units_are_stated_assumed_aloud_or_asked(load):
    assert not load(FORMS["csv"][0])[0].warnings
    (draft,) = load("1 1 1.5\n1 2 1.6\n")
    assert draft.data["z"].tolist() == [1.5, 1.6]
    assert "two-way time in s" in " ".join(draft.warnings)
    with pytest.raises(UserError, match="--set z_unit=m"):
        load("X,Y,Depth\n" + rows("{x},{y},{z}"))
    (draft,) = load("X (ft),Y (ft),Depth (ft)\n1000,2000,100\n")
    assert draft.meta["domain"] == "depth"
    assert draft.data.loc[0, ["x_m", "z"]].tolist() == pytest.approx([304.8, 30.48])


def test_a_map_keeps_its_values(load):
    (named,) = load("x,y,Fracture density (1/m)\n" + rows("{x},{y},-{i}"))
    assert (named.kind, named.meta["unit"], named.data["value"][0]) == ("map", "1/m", -10)
    assert load(ZMAP, kind="map")[0].data["value"][0] == 1500


def test_a_matrix_needs_its_origin_and_unit(load):
    text = "nan " + "10 " * 29 + "\n" + "20 " * 30 + "\n"
    with pytest.raises(UserError, match="--set first_inline="):
        load(text)
    answers = {"first_inline": 5, "first_crossline": 70, "z_unit": "samples", "interval_ms": 4}
    table = load(text, **answers)[0].data
    assert table[[*LINES, "z"]].iloc[[0, -1]].to_numpy().tolist() == [[5, 71, 0.04], [6, 99, 0.08]]


def test_columns_can_be_named(load):
    table = load(rows("{z} {j} {i}"), horizon_columns="z,crossline,inline")[0].data
    np.testing.assert_allclose(table[[*LINES, "z"]], TRUTH[[*LINES, "z"]])


def test_text_among_the_numbers_is_refused_with_its_place(load):
    with pytest.raises(UserError, match=r"Point 10 of top\.dat has 'oops'"):
        load(rows("{i} {j} {z}") + "13 200 oops\n")


@pytest.mark.parametrize(
    "text",
    [
        "".join(f"{606554 + n} 6080126 {100 * n} {100 * n + 30}\n" for n in range(9)),
        "".join(f"{100 * n} {n // 4} 45\n" for n in range(2)),
        "".join(f"{100 * n} 0 0\n" for n in range(12)),
        "".join(f"{100 * n} {98 * n} {90 * n}\n" for n in range(12)),
        "Well,X,Y,TVD\n" + rows("A{i},{x},{y},{z}"),
    ],
    ids=["track", "short path", "vertical path", "checkshots", "tops"],
)
def test_well_tables_are_not_taken_for_horizons(tmp_path, text):
    (tmp_path / "well.txt").write_text(text)
    assert not horizons.is_horizon(tmp_path / "well.txt")


@settings(max_examples=40)
@given(
    st.lists(st.floats(0.001, 9), min_size=9, max_size=9),
    st.sampled_from([LINES, XY, LINES + XY]),
    st.sampled_from(["time", "depth", "map"]),
    st.sampled_from(["dat", "csv", "xyz"]),
)
def test_write_then_read(tmp_path, values, position, what, ending):
    column = "value" if what == "map" else "z"
    table = TRUTH[position].reindex(columns=LINES + XY).assign(**{column: values})
    horizons.write(table, {"domain": what}, tmp_path / f"out.{ending}")
    (back,) = horizons.read(tmp_path / f"out.{ending}")
    kept = [*(position[-2:] if ending == "xyz" else position), column]
    np.testing.assert_allclose(back.data[kept], table[kept], rtol=1e-10)
    assert back.meta.get("domain", back.kind) == what


@settings(max_examples=250)
@given(
    st.sampled_from([ZMAP, *(text for text, _ in FORMS.values())]),
    st.lists(
        st.tuples(st.floats(0, 0.999), st.sampled_from(b'\0\n\r ,;"-.e9@#\xff\t')), max_size=8
    ),
    st.none() | st.integers(0, 400),
)
def test_damage_gives_points_or_a_user_error(tmp_path, text, changes, length):
    content = bytearray(text.encode())
    for place, value in changes:
        content[int(place * len(content))] = value
    (tmp_path / "damaged.dat").write_bytes(content[:length])
    horizons.is_horizon(tmp_path / "damaged.dat")
    try:
        drafts = horizons.read(tmp_path / "damaged.dat")
    except UserError as error:
        assert "damaged.dat" in str(error)  # noqa: PT017
    else:
        assert all(np.isfinite(draft.data.iloc[:, -1]).all() for draft in drafts)
