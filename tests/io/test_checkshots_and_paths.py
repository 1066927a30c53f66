import pytest

from analysis.model.errors import UserError

PETREL = """# Petrel checkshots format
# Unit in depth: ft
VERSION 1
BEGIN HEADER
X
Y
Z
TWT picked
MD
Well
END HEADER
5000.0 6000.0 -1000.0 -400.0 1100.0 "A 1"
5000.0 6000.0 -2000.0 -700.0 2100.0 "A 1"
"""


@pytest.mark.parametrize(
    "text",
    [
        "MD (m),TWT (s)\n500,0.52\n900,0.85\n",
        "MD (m),One-way time (ms)\n900,425\n500,260\n",
        "MD (m),TWT\n500,520\n900,850\n",
        "MD,Time\n500,0.52\n900,0.85\n",
        "# Column 1 depth MD (m)\n# Column 2 oneway time (ms)\n500 260\n900 425\n",
        "MD (m),TWT (ms)\n500,519\n500,521\n600,5000\n900,850\n",
    ],
)
def test_checkshots_come_out_as_two_way_seconds(read_file, text):
    got = read_file(text)
    assert (got["md_m"], got["twt_s"]) == ([500, 900], [0.52, 0.85])


def test_petrel_checkshots_are_negative_downward(read_file):
    got = read_file(PETREL)
    assert (got.well.name, got["tvdss_m"], got["twt_s"]) == ("A 1", [304.8, 609.6], [0.4, 0.7])


@pytest.mark.parametrize(
    ("text", "answer", "column", "values"),
    [
        ("MD (m),Time (ms)\n1000,500\n2000,900\n", {"time": "one-way"}, "twt_s", [1, 1.8]),
        ("MD,TWT (s)\n2500,1\n5000,1.9\n", {"depth_unit": "ft"}, "md_m", [762, 1524]),
        ("500 0.52\n900 0.85\n", {"datum": "tvdss"}, "tvdss_m", [500, 900]),
    ],
)
def test_what_is_truly_open_is_asked(read_file, text, answer, column, values):
    with pytest.raises(UserError, match=f"--set {min(answer)}=") as refusal:
        read_file(text)
    assert refusal.value.question.key == min(answer)
    assert read_file(text, **answer)[column] == values


def test_tvd_is_kept_as_it_is_unless_the_rig_floor_has_a_height(read_file):
    text = "TVD (m),TWT (s)\n525,0.52\n925,0.85\n"
    assert read_file(text)["tvd_m"] == [525, 925]
    assert read_file(text, kb_m="25")["tvdss_m"] == [500, 900]


@pytest.mark.parametrize(("first", "column"), [("30 0", "md_m"), ("0 0", "tvdss_m")])
def test_the_depth_at_zero_time_shows_the_datum(read_file, first, column):
    assert read_file(f"{first}\n500 0.52\n900 0.85\n")[column][1:] == [500, 900]


@pytest.mark.parametrize(
    "text",
    [
        "0 0 0\n100 2 350\n200 5 10\n300 9 20\n",
        "#\tDepth\tDev (deg)\tAziuth (deg)\tDepth\tDev (deg)\tAziuth (deg)\n"
        "#\t0\t0\t0\t100\t2\t350\n#\t200\t5\t10\t300\t9\t20\n",
        "MD,Azimuth,Inclination\n0,0,0\n100,-10,2\n200,10,5\n300,20,9\n",
    ],
)
def test_paths_from_angles(read_file, text):
    got = read_file(text, depth_unit="m")
    assert (got["md_m"], got["azimuth_deg"]) == ([0, 100, 200, 300], [0, 350, 10, 20])


def test_an_opendtect_track_places_the_well(read_file):
    got = read_file("606000\t6080000 -30 0\n606300\t6080000\t370\t500\n", depth_unit="m")
    assert (got["tvd_m"], got["east_m"]) == ([0, 400], [0, 300])
    assert (got.well.x_m, got.well.y_m, got.well.kb_m) == (606000, 6080000, 30)


def test_a_petrel_trace_names_and_places_the_well(read_file):
    got = read_file(
        "# WELL NAME: F-12\n# WELL HEAD X-COORDINATE: 435050.2 (m)\n"
        "# WELL HEAD Y-COORDINATE: 6478566.2 (m)\n# WELL DATUM (KB, from MSL): 54.9 (m)\n"
        "# DEPTH (Z) GIVEN IN m-UNITS\nMD AZIM_TN INCL AZIM_GN\n0 359 0 0\n100 44 3 45\n"
    )
    assert (got.well.name, got.well.x_m, got.well.kb_m) == ("F-12", 435050.2, 54.9)
    assert got["azimuth_deg"] == [0, 45]


def test_swapped_angles_are_refused(read_file):
    with pytest.raises(UserError, match="not swapped"):
        read_file("MD (m),Inc,Azi\n0,0,0\n100,270,3\n")
