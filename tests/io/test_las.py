import pytest

from analysis.model.errors import UserError
from tests.well_files import las

THREE = "DEPT.M GR.GAPI SP.MV"
CLEAN = "100.0 45.5 -20.25\n100.5 -999.25 -21.5\n101.0 60.0 -22.0"


@pytest.mark.parametrize(
    ("data", "version"),
    [
        (CLEAN, ""),
        (CLEAN.replace(" ", "\t"), ""),
        (CLEAN.replace(" ", ","), ""),
        (CLEAN.replace(" ", ", "), "VERS. 3.0 :\nDLM. COMMA :"),
        (CLEAN.replace(" ", ",").replace("-999.25", ""), "VERS. 3.0 :\nDLM. COMMA :"),
        (CLEAN.replace(".", ","), ""),
        (CLEAN.replace(".", ",").replace(" ", ";"), ""),
        (CLEAN.replace(" -", "-"), ""),
        (CLEAN.replace("\n", "\n# checked\n\n"), ""),
        (CLEAN.replace("-999.25", "-1.#IND"), ""),
        (CLEAN.replace("-999.25", "*******"), ""),
        (CLEAN.replace("45.5", "4.55D+01") + "\n\x1a", ""),
        ("\n".join(reversed(CLEAN.split("\n"))), ""),
        (
            "100.0\n45.5 -20.25\n100.5\n-999.25\n-21.5\n101.0\n60.0 -22.0",
            "VERS. 2.0 :\nWRAP. YES :",
        ),
        ("100.0\n45.5 -20.25\n100.5\n-999.25 -21.5\n101.0\n60.0 -22.0", ""),
    ],
)
def test_layouts_of_the_data_give_the_same_values(read_file, data, version):
    got = read_file(las(data, THREE, version=version))
    assert got["depth_m"] == [100, 100.5, 101]
    assert got["GR"] == [45.5, None, 60]
    assert got["SP"] == [-20.25, -21.5, -22]
    assert got.said == ""


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((e, "Bjørn 1") for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        ("cp1251", "Скважина 1"),
    ],
)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings_and_line_ends(read_file, encoding, name, line_end):
    text = las(CLEAN, THREE, f"WELL. {name} : WELL").replace("\n", line_end)
    got = read_file(text.encode(encoding))
    assert (got.well.name, got["SP"]) == (name, [-20.25, -21.5, -22])
    assert ("--set encoding" in got.said) == encoding.startswith("cp")


def test_one_stray_byte_does_not_garble_utf8(read_file):
    text = las(CLEAN, THREE, "WELL. Bjørn Åsen : WELL\nLOC. X : Y").encode()
    assert read_file(text.replace(b"LOC. X", b"LOC. \xb0")).well.name == "Bjørn Åsen"


def test_version_1_2_has_its_values_after_the_colon(read_file):
    well = "NULL. -999.25 :\nWELL. WELL: OLD 7\nUWI. UNIQUE WELL ID: 0512345678"
    got = read_file(las(CLEAN, THREE, well, "VERS. 1.20 :"))
    assert (got.well.name, got.well.uwi) == ("OLD 7", "0512345678")


@pytest.mark.parametrize(("unit", "metres"), [("M", 1200), ("F", 365.76), (".1IN", 3.048)])
def test_depth_units(read_file, unit, metres):
    assert read_file(las("1200 50", f"DEPT.{unit} GR.GAPI"))["depth_m"] == [metres]


@pytest.mark.parametrize(("curve", "start"), [("DEPT.", ""), ("DEPT.FT", "STRT.M 100 :")])
def test_a_missing_or_contradicted_depth_unit_is_asked(read_file, curve, start):
    text = las("100 50\n101 51", f"{curve} GR.GAPI", f"{start}\nWELL. A-1 :")
    with pytest.raises(UserError, match="--set depth_unit=m or --set depth_unit=ft"):
        read_file(text)
    assert read_file(text, depth_unit="ft")["depth_m"] == [30.48, 30.7848]


def test_a_metric_step_marked_as_feet_is_pointed_out_and_can_be_overruled(read_file):
    text = las("100 1\n100.1524 2\n100.3048 3", "DEPT.FT GR.GAPI")
    assert "a step of 0.1524 is a metric one" in read_file(text).said
    assert read_file(text, depth_unit="m")["depth_m"][0] == 100


def test_irregular_and_repeated_depths_are_all_kept(read_file):
    got = read_file(las("10 1\n12 3\n10.3 2\n12 4", well="STEP.M 0 :\nWELL. A-1 :"))
    assert (got["depth_m"], got["GR"]) == ([10, 10.3, 12, 12], [1, 2, 3, 4])
    assert "repeat an earlier depth: 1" in got.said


def test_a_depth_equal_to_the_null_is_real(read_file):
    got = read_file(las("999.0 999.25\n999.25 50\n999.5 60", well="NULL. 999.25 :\nWELL. A :"))
    assert (got["depth_m"], got["GR"]) == ([999, 999.25, 999.5], [None, 50, 60])


def test_a_subsea_depth_that_passes_the_null_still_loses_its_nulls(read_file):
    got = read_file(las("1 -999.25\n2 -999.25\n3 -500\n4 -999\n5 -1000", "DEPT.M TVDSS.M"))
    assert got["TVDSS"] == [None, None, -500, -999, -1000]


def test_a_null_that_was_not_declared(read_file):
    got = read_file(las("1 -9999\n2 50\n-999.25 60"))
    assert (got["depth_m"], got["GR"]) == ([1, 2], [None, 50])
    assert "-9999 was read as missing in GR" in got.said


def test_a_curve_that_runs_through_a_usual_null_keeps_it(read_file):
    got = read_file(las("1 -998\n2 -999\n3 -1000", "DEPT.M ELEV.M"))
    assert got["ELEV"] == [-998, -999, -1000]


def test_a_time_index_needs_a_depth_curve(read_file):
    assert read_file(las("0.5 1500 50\n1.0 1501 60", "ETIM.S DEPT.M GR."))["depth_m"] == [
        1500,
        1501,
    ]
    with pytest.raises(UserError, match="recorded against ETIM, which is not a depth"):
        read_file(las("0.5 50\n1.0 60", "ETIM.S GR.GAPI"))


def test_text_columns_become_classes_and_repeated_mnemonics_are_kept(read_file):
    got = read_file(las('1 50 51 shale\n2 60 61 "oil sand"', "DEPT.M GR.GAPI GR.GAPI LITH."))
    assert (got["GR"], got["GR:2"], got.curves["GR:2"].family) == ([50, 60], [51, 61], "GR")
    assert [got.curves["LITH"].categories[code] for code in got["LITH"]] == ["shale", "oil sand"]


def test_numbers_that_ran_together_without_a_sign_are_missing(read_file):
    got = read_file(las("1 2.5 3.5\n2 7.020101130.188", THREE))
    assert (got["GR"], got["SP"]) == ([2.5, None], [3.5, None])


def test_a_file_cut_short_says_so(read_file):
    got = read_file(las(CLEAN + "\n101.5 6", THREE, "STRT.M 100 :\nSTOP.M 200 :\nWELL. A :"))
    assert got["depth_m"] == [100, 100.5, 101]
    assert "Line 17 has 2 values where 3 curves" in got.said
    assert "cut short" in got.said


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (las("1 2\n2 3", THREE), "lists 3 curves but the data has 2 columns"),
        (las("1 2 3\n2 3\n3 4\n4 5 6", THREE), "Line 14 has 2 values"),
        (las("1\n2 3\n2\n4\n3\n5 6", THREE, version="WRAP. YES :"), "out of step at line 17"),
        (las(""), "no data rows"),
        ("~A\n1 2\n", "No ~Curve section"),
    ],
)
def test_damage_is_named(read_file, text, cause):
    with pytest.raises(UserError, match=cause):
        read_file(text)


def test_the_header_places_the_well(read_file):
    well = "WELL. 15/9-19 :\nWBN. 15/9-19 SR :\nLOC. X = 606554.0 Y = 6080126.5 :\nGL. -100 :"
    got = read_file(las("1 2", "DEPT.F GR.", well, more="~P\nEPD.F 10 :\nAPD.F 90 :")).well
    assert (got.name, got.x_m, got.y_m) == ("15/9-19 SR", 606554, 6080126.5)
    assert (got.kb_m, got.ground_m) == (30.48, -30.48)


def test_version_3_holds_tops_and_a_survey_too(read_file):
    more = (
        "~Tops_Definition\nTOPT.FT : {F}\nTOPN. : {S}\n"
        '~Tops_Data | Tops_Definition\n100,"Sand, upper"\n200,Shale\n'
        "~Test_Definition\nP.PSI :\n~Test_Data | Test_Definition\n5\n"
        "~Inclinometry_Definition\nMD.M :\nDEVI.DEG :\nAZIM.DEG :\n"
        "~Inclinometry_Data | Inclinometry_Definition\n0,0,0\n100,2,45"
    )
    got = read_file(las("1,50\n2,60", version="VERS. 3.0 :\nDLM. COMMA :", more=more))
    _, tops, path = (draft.data for draft in got.drafts)
    assert got["GR"] == [50, 60]
    assert dict(zip(tops["name"], tops["top_m"], strict=True)) == {
        "Sand, upper": 30.48,
        "Shale": 60.96,
    }
    assert path["azimuth_deg"].tolist() == [0, 45]
    assert "not imported: Test" in got.said


def test_a_travel_time_curve_gives_checkshots(read_file):
    curves = ["MD.M :", "TVD.M : TVD from MSL", "TIME.MS : Two-way time", "DT.US/F :"]
    logs, shots = read_file(las("25 0 0 200\n1025 990 1000 100", curves)).drafts
    assert (logs.kind, shots.kind, shots.well.kb_m) == ("logs", "checkshots", 25)
    assert shots.data.to_numpy().tolist() == [[25, 0, 0], [1025, 990, 1]]


@pytest.mark.parametrize("name", ["C", "D", "M", "X"])
def test_a_well_whose_name_looks_like_a_unit_keeps_its_name(read_file, name):
    assert read_file(las("1 50", well=f"WELL. {name} : WELL")).well.name == name


def test_a_description_is_not_taken_for_the_name_in_version_1_2(read_file):
    text = las("1 50", well="WELL. ANY 12 : Name of well", version="VERS. 1.2 :\nWRAP. NO :")
    assert read_file(text).well.name == "ANY 12"
