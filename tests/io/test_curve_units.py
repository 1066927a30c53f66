import pytest

from analysis.model.errors import UserError
from tests.well_files import las


@pytest.mark.parametrize(
    ("curve", "value", "family", "internal", "said"),
    [
        ("NPHI.%", 18, "NPHI", 0.18, ""),
        ("TNPH.CFCF", 0.18, "NPHI", 0.18, ""),
        ("RHOZ.K/M3", 2450, "RHOB", 2.45, ""),
        ("AC.US/M", 250, "DT", 76.2, ""),
        ("HCAL.MM", 215.9, "CALI", 8.5, ""),
        ("NPHI.", 18, "NPHI", 0.18, "NPHI in %"),
        ("RHOB.", 2450, "RHOB", 2.45, "RHOB in kg/m3"),
        ("DT.", 300, "DT", 91.44, "DT in us/m"),
        ("DT.", 90, "DT", 90, "DT in us/ft"),
        ("NPHI.V/V", 18, "NPHI", 0.18, "marked V/V but has values around 18"),
        ("NPHI.%", 0.18, "NPHI", 0.18, "marked %"),
        ("NPHI.%", 0.9, "NPHI", 0.009, ""),
        ("PHIT.%", 0.6, "PHIT", 0.006, ""),
        ("NPHI_SAND.%", 19.5, "NPHI", 0.15, "sandstone units"),
        ("RHOB.G/CC", 2450, "RHOB", 2.45, "read as kg/m3"),
        ("DT.US/F", 300, "DT", 91.44, "read as us/m"),
        ("CILD.MMHO/M", 250, "RT", 4, "conductivity"),
        ("ILD.MS/M", 250, "RT", 4, "conductivity"),
        ("NPHS.%", 19.5, "NPHI", 0.15, "sandstone units"),
        ("NPHI.SPU", 24.8, "NPHI", 0.20, "sandstone units"),
        ("NPHD.V/V", 0.086, "NPHI", 0.10, "dolomite units"),
        ("RHOB.G/CC", 55, "RHOB", 55, "unusual"),
        ("VS.FT", 900, None, 900, "not taken as shear velocity"),
        ("NEUT.CPS", 900, None, 900, "its unit is CPS"),
        ("TOC.%", 0.02, "TOC", 0.02, ""),
    ],
)
def test_a_curve_reaches_its_internal_unit(read_file, curve, value, family, internal, said):
    got = read_file(las(f"1 {value}", f"DEPT.M {curve}"))
    name = curve.split(".")[0]
    assert (got.curves[name].family, got[name]) == (family, [internal])
    assert said in got.said
    assert bool(said) == bool(got.said)


def test_a_shear_sonic_with_no_unit_follows_the_compressional(read_file):
    assert read_file(las("1 330 180", "DEPT.M DTS. DT.US/M"))["DTS"] == [100.584]


def test_the_matrix_parameter_applies_unless_the_user_says_otherwise(read_file):
    text = las("1 0.195", "DEPT.M NPHI.V/V", more="~P\nMATR. SAND :")
    assert read_file(text)["NPHI"] == [0.15]
    assert read_file(text, neutron_matrix="limestone")["NPHI"] == [0.195]


def test_the_user_can_name_a_family_and_insist_on_a_unit(read_file):
    text = las("1 250 300", "DEPT.M XX. DT.US/F")
    got = read_file(text, **{"column.xx": "DTS", "unit.XX": "us/m", "unit.DT": "us/ft"})
    assert (got.curves["XX"].family, got["XX"], got["DT"]) == ("DTS", [76.2], [300])
    with pytest.raises(UserError, match=r"DT cannot be in kg\. Use one of: us/ft, us/m"):
        read_file(text, **{"unit.DT": "kg"})


def test_units_written_with_underscores_are_taken_off_a_heading(read_file):
    got = read_file("depth_m,s2_mg_hc_g,s3_mg_co2_per_g,dt_usec_m\n1000,6,1,250\n")
    assert [curve.family for curve in got.curves.values()] == ["S2", "S3", "DT"]
    assert got["dt"] == [76.2]


def test_an_implausible_tmax_stays_a_tmax_so_that_it_can_be_flagged(read_file):
    got = read_file("depth_m,TOC,Tmax\n1000,2,350\n")
    assert (got.curves["Tmax"].family, got["Tmax"]) == ("TMAX", [350])
    assert "unusual" in got.said
