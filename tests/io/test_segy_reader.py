import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analysis.io import segy
from analysis.model.errors import UserError
from analysis.store.adding import add
from tests.segy_files import COLUMNS, CUBE, DTYPES, LINES, ROWS, pack

EXPECTED = CUBE.reshape(3, 4, 5)
XY = {71: -10, 181: 5_000_000 + 250 * COLUMNS, 185: 60_000_000 + 125 * ROWS}


@pytest.fixture
def file(tmp_path):
    return tmp_path / "survey.sgy"


def volume(path, **answers):
    return segy.read(path, settings=answers)[0].data


def warned(path, **answers):
    return " ".join(segy.read(path, settings=answers)[0].warnings)


def question(path, **answers):
    with pytest.raises(UserError, match=path.name) as refused:
        segy.read(path, settings=answers)
    assert f"--set {refused.value.question.key}=" in str(refused.value)
    return refused.value.question


@pytest.mark.parametrize("order", "><")
@pytest.mark.parametrize("code", [1, *DTYPES])
def test_every_sample_format_in_either_byte_order(file, code, order):
    read = volume(pack(file, code=code, order=order))
    np.testing.assert_array_equal(read.read(), EXPECTED)
    assert read.survey.inlines.tolist() == [100, 102, 104]
    assert read.survey.crosslines.tolist() == [20, 21, 22, 23]
    assert read.survey.interval == 0.004


def test_ibm_floats_keep_sign_and_scale(file):
    values = [[-118.625, 0.0, 0.15625, 3e-9, 2.5e12]]
    np.testing.assert_allclose(volume(pack(file, values, {}, code=1)).read(0), values, rtol=1e-6)


@pytest.mark.parametrize(("code", "name"), [(4, "fixed point"), (7, "3-byte"), (15, "3-byte")])
def test_other_formats_are_refused_by_name(file, code, name):
    with pytest.raises(UserError, match=f"format {code} .*{name}"):
        segy.read(pack(file, code=code))


@pytest.mark.parametrize("count", [2, -1])
def test_extended_text_headers(file, count):
    pack(file, extended=["((Notes)) first", "((SEG: EndText))"], binary={3505: count})
    np.testing.assert_array_equal(volume(file).read(), EXPECTED)
    assert "((Notes)) first" in segy.SegyFile(file).text


def test_an_old_file_may_hold_anything_where_extended_headers_are_now_counted(file):
    np.testing.assert_array_equal(volume(pack(file, binary={3505: 700})).read(), EXPECTED)


@pytest.mark.parametrize(
    ("fields", "start"), [({109: 200}, 0.2), ({109: 1005, 215: -10}, 0.1005), ({109: -8}, -0.008)]
)
def test_delay(file, fields, start):
    assert volume(pack(file, fields=LINES | fields)).survey.start == pytest.approx(start)


def test_traces_with_different_delays_share_one_axis(file):
    read = volume(pack(file, fields=LINES | {109: 100 + 4 * ROWS}))
    assert (read.survey.start, read.survey.samples) == (0.1, 7)
    assert read.read(1, 0).tolist() == [0, 31, 32, 33, 34, 35, 0]


@pytest.mark.parametrize(("scalar", "x"), [(-10, 500_025.0), (0, 5_000_250), (2, 10_000_500)])
def test_coordinate_scalars(file, scalar, x):
    assert volume(pack(file, fields=LINES | XY | {71: scalar})).survey.x_m[0, 1] == x


def test_coordinates_in_feet_in_source_bytes_and_in_degrees(file):
    pack(file, fields=LINES | {73: 1000 + COLUMNS, 77: 2000 + ROWS}, binary={3255: 2})
    assert volume(file).survey.x_m[0, 0] == pytest.approx(304.8)
    pack(file, fields=LINES | XY | {89: 2})
    assert volume(file).survey.x_m is None
    assert "latitude" in warned(file)


def test_constant_fields_are_not_taken_for_coordinates(file):
    assert volume(pack(file, fields=LINES | {181: 6000, 185: 65536})).survey.x_m is None


@pytest.mark.parametrize(
    "pick",
    [
        np.arange(12).reshape(3, 4).T.ravel(),
        range(11, -1, -1),
        [5, 0, 11, 3, 8, 1, 9, 2, 10, 4, 7, 6],
    ],
)
def test_any_sort_order(file, pick):
    np.testing.assert_array_equal(volume(pack(file, pick=pick)).read(), EXPECTED)


def test_a_missing_trace_is_empty_and_still_has_a_position(file):
    read = volume(pack(file, fields=LINES | XY, pick=[n for n in range(12) if n != 6]))
    assert np.argwhere(~read.survey.live).tolist() == [[1, 2]]
    assert not read.read(1, 2).any()
    np.testing.assert_array_equal(read.read(1, 3), EXPECTED[1, 3])
    assert read.survey.x_m[1, 2] == pytest.approx(500_050)


def test_a_missing_line_keeps_its_place(file):
    read = volume(pack(file, pick=np.flatnonzero(COLUMNS != 2)))
    assert read.survey.live.all(axis=0).tolist() == [True, True, False, True]


def test_dead_traces_are_zeros_whatever_they_hold(file):
    pack(file, fields=LINES | {29: np.where(np.arange(12) == 5, 2, 1)})
    assert np.argwhere(~volume(file).read().any(axis=2)).tolist() == [[1, 1]]
    assert "1 traces are flagged dead" in warned(file)


def test_padding_traces_with_empty_headers_make_no_line_zero(file):
    real = ~np.isin(np.arange(12), (0, 7))
    fields = {189: LINES[189] * real, 193: LINES[193] * real, 109: 40 * real, 29: 2 - real}
    read = volume(pack(file, fields=fields))
    np.testing.assert_array_equal(read.read(), EXPECTED * real.reshape(3, 4, 1))
    assert read.survey.start == 0.04


@pytest.mark.parametrize(("held", "stated", "answer"), [(5, 1, "ieee"), (1, 5, "ibm")])
def test_floats_under_the_wrong_format_code_are_a_question(file, held, stated, answer):
    values = np.random.default_rng(0).normal(0, 900, (12, 200))
    np.testing.assert_allclose(volume(pack(file, values, code=held)).read(0), values[:4], 1e-5)
    assert question(pack(file, values, code=held, binary={3225: stated})).choices[0] == answer
    np.testing.assert_allclose(volume(file, sample_format=answer).read(0), values[:4], 1e-5)


def test_a_duplicate_is_dropped_with_a_warning_and_many_are_a_question(file):
    pack(file, fields={189: LINES[189], 193: np.where(np.arange(12) == 1, 20, LINES[193])})
    assert volume(file).read(0, 0)[0] == 1
    assert volume(file, duplicates="last").read(0, 0)[0] == 8
    assert "duplicate" in warned(file)
    assert question(pack(file, pick=[*range(12), *range(12)])).key == "duplicates"


def test_line_numbers_in_customary_bytes_or_named_in_the_text(file):
    pack(file, fields={9: LINES[189], 21: LINES[193]})
    np.testing.assert_array_equal(volume(file).read(), EXPECTED)
    assert "bytes 9 (inline) and 21" in warned(file)
    pack(file, fields={17: LINES[189], 13: LINES[193]}, text="INLINE: BYTES 17-20 XLINE BYTE 13")
    np.testing.assert_array_equal(volume(file).read(), EXPECTED)


def test_a_grid_in_other_bytes_is_a_question(file):
    pack(file, fields={17: LINES[189], 25: LINES[193]})
    assert question(file).choices == ("17", "0")
    assert question(file, inline_byte="17").choices == ("25",)
    np.testing.assert_array_equal(volume(file, inline_byte=17, crossline_byte=25).read(), EXPECTED)
    assert volume(file, inline_byte=0).survey.shape == (1, 12, 5)


def test_without_line_numbers_it_is_a_line_by_cdp_or_by_count(file):
    survey = volume(pack(file, fields={21: 101 + np.arange(12)})).survey
    assert (survey.numbered, survey.shape, survey.crosslines[0]) == (False, (1, 12, 5), 101)
    assert volume(pack(file, fields={})).survey.crosslines.tolist() == list(range(1, 13))


def test_a_cube_without_line_numbers_is_noticed_from_its_coordinates(file):
    pack(file, fields=XY)
    assert "--set traces_per_line=4" in warned(file)
    np.testing.assert_array_equal(volume(file, traces_per_line=4).read(), EXPECTED)


def test_an_arbitrary_line_through_a_cube_is_2d(file):
    pack(file, fields={189: 100 + np.arange(12) // 2, 193: 20 + (1 + np.arange(12)) // 2})
    np.testing.assert_array_equal(volume(file).read(0), CUBE)


def test_the_interval_is_never_guessed(file):
    assert question(pack(file, fields=LINES | {117: 2000})).choices == ("2", "4")
    assert volume(file, interval_ms="2").survey.interval == 0.002
    assert question(pack(file, binary={3217: 0})).key == "interval_ms"
    assert volume(pack(file, fields=LINES | {117: 2000}, binary={3217: 0})).survey.interval == 0.002


def test_a_wrong_sample_count_in_the_binary_header(file):
    np.testing.assert_array_equal(volume(pack(file, binary={3221: 70})).read(), EXPECTED)


def test_depth_volumes(file, tmp_path):
    pack(file, text="DEPTH DOMAIN", binary={3217: 10_000, 3255: 2})
    assert (volume(file).survey.domain, volume(file).survey.interval) == ("depth", 3.048)
    assert question(pack(file), domain="depth").key == "depth_unit"
    assert volume(file, domain="depth", depth_unit="m").survey.interval == 4
    assert question(pack(tmp_path / "in_depth.sgy")).key == "domain"
    assert volume(pack(file, text="WATER DEPTH 120 M"), depth_unit="ft").survey.domain == "time"


def test_a_truncated_file_is_kept_only_on_request(file):
    file.write_bytes(pack(file).read_bytes()[:-9])
    assert question(file).key == "truncated"
    assert volume(file, truncated="keep").survey.live.sum() == 11


def test_null_samples_are_missing(file):
    pack(file, [[1, 1e30, np.inf, 2]], {})
    np.testing.assert_array_equal(volume(file).read(0, 0), [1, np.nan, np.nan, 2])


def test_seismic_unix(file, tmp_path):
    path = tmp_path / "line.su"
    path.write_bytes(pack(file, fields=LINES | {117: 2000}, order="<").read_bytes()[3600:])
    np.testing.assert_array_equal(volume(path).read(), EXPECTED)


def test_recognised_by_content(tmp_path):
    assert segy.is_segy(pack(tmp_path / "tape.001"))
    (tmp_path / "notes.txt").write_text("1 2 3\n" * 2000)
    assert not segy.is_segy(tmp_path / "notes.txt")


def test_only_a_single_position_belongs_to_a_well(file):
    assert segy.read(pack(file, CUBE[:1], {}), well="A-1")[0].well.name == "A-1"
    (survey,) = segy.read(pack(file), well="A-1")
    assert survey.well is None
    assert "does not belong to A-1" in survey.warnings[-1]


@pytest.mark.parametrize(("step", "kind"), [(10, "angle_deg"), (500, "offset_m")])
def test_gathers_by_cdp(file, step, kind):
    (draft,) = segy.read(pack(file, fields={21: 7 + ROWS, 37: step * (3 - COLUMNS)}))
    assert (draft.kind, draft.data.gather.kind) == ("gathers", kind)
    assert draft.data.gather.values.tolist() == [0, step, 2 * step, 3 * step]
    np.testing.assert_array_equal(draft.data.read(0), EXPECTED[:, ::-1])


def test_irregular_offsets_are_binned(file):
    read = volume(pack(file, fields={21: 7 + ROWS, 37: 200 + 100 * COLUMNS + 7 * ROWS}))
    assert read.gather.values.tolist() == [200, 300, 400, 500]
    np.testing.assert_array_equal(read.read(0), EXPECTED)


def test_partial_stacks_join_in_order_of_angle(tmp_path, project):
    paths = [pack(tmp_path / "north_far.sgy", -CUBE), pack(tmp_path / "north_near.sgy")]
    with pytest.raises(UserError, match="--set angles_deg="):
        segy.read_angle_stacks(paths)
    (dataset,) = add(project, segy.read_angle_stacks(paths, settings={"angles_deg": "30,8"}), "")
    stored = project.volume(dataset)
    assert (dataset.name, stored.gather.values.tolist()) == ("north", [8, 30])
    np.testing.assert_array_equal(stored.read(), np.stack([EXPECTED, -EXPECTED], axis=2))
    pack(paths[0], text="ANGLE RANGE: 25-35 DEGREES")
    assert segy.read(paths[0], kind="gathers")[0].data.gather.values.tolist() == [30]
    with pytest.raises(UserError, match="one grid"):
        segy.read_angle_stacks(
            [paths[0], pack(paths[1], CUBE[:, :4])], settings={"angles_deg": "1,2"}
        )


def test_a_bad_setting_is_named(file):
    with pytest.raises(UserError, match="inline_byte=300"):
        volume(pack(file), inline_byte="300")


@settings(max_examples=300)
@given(
    st.lists(
        st.tuples(st.integers(3200, 3290) | st.integers(3500, 4380), st.integers(0, 255)),
        max_size=25,
    ),
    st.none() | st.integers(0, 6720),
    st.sampled_from([{}, {"truncated": "keep", "interval_ms": 4, "duplicates": "first"}]),
)
def test_damage_gives_data_or_a_user_error(tmp_path, changes, length, answers):
    path = pack(tmp_path / "damaged.sgy", fields=LINES | XY, binary={3501: 512})
    content = bytearray(path.read_bytes())
    for at, value in changes:
        content[at] = value
    path.write_bytes(content[:length])
    try:
        read = volume(path, **answers)
    except UserError as error:
        assert path.name in str(error)  # noqa: PT017
    else:
        assert read.read().shape[:2] == read.survey.live.shape
        assert read.survey.interval > 0
