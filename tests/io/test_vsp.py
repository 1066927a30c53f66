import numpy as np
import pytest

from analysis.io import vsp
from analysis.model.errors import UserError
from tests.attenuation.models import model_vsp, write_segy

DEPTH_M = np.arange(400.0, 1000, 30)
TRACES = model_vsp(depth_m=DEPTH_M, noise=0.005).gather.traces.astype(np.float32)


@pytest.fixture
def read(tmp_path):
    def read(traces=TRACES, headers=None, system=1, text="", **settings):
        path = write_segy(tmp_path / "survey.sgy", traces, headers or {}, system=system, text=text)
        (draft,) = vsp.read(path, well="W", settings=settings)
        return draft

    return read


def assert_planted(draft, rows=slice(None)):
    np.testing.assert_allclose(draft.data.gather.values, DEPTH_M[rows], atol=0.01)
    np.testing.assert_allclose(draft.data.read(0, 0), TRACES[rows], atol=1e-12)


def says(draft, words):
    return any(words in warning for warning in draft.warnings)


def test_a_plain_file_needs_no_warning(read):
    draft = read(headers={41: -100 * DEPTH_M, 69: -100, 37: 60, 49: 500})
    assert_planted(draft)
    assert (draft.kind, draft.well.name, draft.warnings) == ("vsp", "W", ())
    assert draft.data.survey.interval == 0.002
    assert set(draft.meta["offsets_m"]) == {60}
    assert draft.meta["source_elevation_m"] == -5


@pytest.mark.parametrize("byte", [37, 45, 49, 53, 65, 181, 233])
@pytest.mark.parametrize("sign", [1, -1])
def test_depth_is_found_in_any_byte_with_either_sign(read, byte, sign):
    draft = read(headers={byte: sign * 10 * DEPTH_M, 69: -10, 9: 1 + np.arange(20)})
    assert_planted(draft)
    assert says(draft, f"byte {byte}")
    assert "offsets_m" not in draft.meta
    assert "source_elevation_m" not in draft.meta


def test_bottom_up_order_and_a_scalar_that_changes(read):
    scalar = np.tile([-100, -10, 1, 10, 0], 4)
    stored = DEPTH_M * np.maximum(-scalar, 1) / np.maximum(scalar, 1)
    assert_planted(read(TRACES[::-1], {41: stored[::-1], 69: scalar[::-1]}))


def test_true_elevations_of_a_high_well(read):
    assert_planted(read(headers={41: 700 - DEPTH_M, 45: 700}))


@pytest.mark.parametrize(
    ("options", "warned"),
    [
        ({"system": 2}, False),
        ({"system": 0, "text": "RECEIVER DEPTH IN FEET"}, False),
        ({"system": 1, "depth_unit": "ft"}, False),
        ({"system": 0}, True),
    ],
)
def test_feet(read, options, warned):
    faster = 1.2
    draft = read(headers={41: faster * DEPTH_M / 0.3048 * 100, 69: -100}, **options)
    np.testing.assert_allclose(draft.data.gather.values, faster * DEPTH_M, atol=0.01)
    assert says(draft, "Feet were taken") == warned


def test_an_unstated_unit_is_never_assumed_in_silence(read):
    assert says(read(headers={41: DEPTH_M}, system=0), "Metres were taken")


def test_a_rival_header_is_named_and_can_be_chosen(read):
    headers = {41: 0.9 * DEPTH_M, 201: DEPTH_M}
    assert says(read(headers=headers), "Byte 201 could also")
    assert_planted(read(headers=headers, depth_byte="201"))


def test_a_missing_scalar_is_refused_and_can_be_given(read):
    with pytest.raises(UserError, match="deeper than any well"):
        read(headers={41: 100 * DEPTH_M})
    assert_planted(read(headers={41: 100 * DEPTH_M}, depth_scale="0.01"))


def test_dead_levels_are_left_out_and_repeats_stacked(read):
    traces = np.vstack([TRACES, TRACES[5:7]])
    traces[2], traces[3, 50] = 0, np.nan
    traces[-1] = np.random.default_rng(0).normal(size=traces.shape[1])
    code = np.where(np.arange(22) == 4, 2, 1)
    draft = read(traces, {41: np.append(DEPTH_M, DEPTH_M[5:7]), 29: code})
    assert_planted(draft, np.delete(np.arange(20), [2, 3, 4]))
    assert says(draft, "Left out 3 traces")
    assert says(draft, "repeated traces at 2")


def three_components():
    noise = np.random.default_rng(1).normal(size=(2, *TRACES.shape)) * 0.01 * TRACES.max()
    return np.stack([0.2 * TRACES + noise[0], TRACES, noise[1] - 0.1 * TRACES], axis=1)


@pytest.mark.parametrize("codes", [(14, 12, 13), (1, 1, 1), (1, 2, 3)])
@pytest.mark.parametrize("in_blocks", [False, True])
def test_the_vertical_of_three_components_is_kept(read, codes, in_blocks):
    parts = three_components(), np.repeat(DEPTH_M[:, None], 3, 1), np.tile(codes, (20, 1))
    traces, depth, code = (np.concatenate(p.swapaxes(0, 1) if in_blocks else p) for p in parts)
    draft = read(traces, {41: depth, 29: code})
    assert_planted(draft)
    assert says(draft, "vertical")


def test_a_level_whose_vertical_is_dead_is_left_out(read):
    traces = three_components()
    traces[7, 1] = 0
    headers = {41: np.repeat(DEPTH_M, 3), 29: np.tile((14, 12, 13), 20)}
    assert_planted(read(np.concatenate(traces), headers), np.arange(20) != 7)


def test_another_component_can_be_chosen(read):
    traces = three_components()
    draft = read(np.concatenate(traces), {41: np.repeat(DEPTH_M, 3)}, component="1")
    np.testing.assert_allclose(draft.data.read(0, 0), traces[:, 0], rtol=1e-5)


def test_depths_can_stand_in_for_headers(read, tmp_path):
    with pytest.raises(UserError, match="No trace header") as refusal:
        read()
    assert refusal.value.question.key == "depths"
    rows = "\n".join(f"{number},{depth}" for number, depth in enumerate(DEPTH_M))
    (tmp_path / "levels.csv").write_text(f"level,depth\n{rows}\n")
    assert_planted(read(depth_table="levels.csv"))
    assert_planted(read(depths="400:30"))
    assert_planted(read(np.concatenate(three_components()), depths=",".join(map(str, DEPTH_M))))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"depths": "1,2,3"}, "gives 3 depths, but survey.sgy has 20 traces"),
        ({"depths": "deep"}, "only depths"),
        ({"depth_table": "absent.csv"}, "cannot be read"),
        ({"depth_byte": "45"}, "Byte 45 is the same in every trace.*vary: 41"),
        ({"depth_byte": "400"}, "depth_byte=400"),
        ({"component": "3"}, "1 trace each"),
    ],
)
def test_bad_settings_are_explained(read, settings, message):
    with pytest.raises(UserError, match=message):
        read(headers={41: DEPTH_M}, **settings)


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ({41: -DEPTH_M}, True),
        ({41: 100 * DEPTH_M, 69: -100}, True),
        ({41: DEPTH_M, 81: 10 * DEPTH_M}, False),
        ({41: DEPTH_M, 181: DEPTH_M}, False),
        ({41: DEPTH_M, 189: np.arange(20) // 5}, False),
        ({41: np.random.default_rng(0).permutation(DEPTH_M)}, False),
    ],
    ids=["elevations", "depths", "a shot on a hillside", "a line", "a cube", "rough ground"],
)
def test_an_unlabelled_vsp_is_recognised_by_its_arrivals(tmp_path, headers, expected):
    assert vsp.is_vsp(write_segy(tmp_path / "a.sgy", TRACES, headers)) == expected


def test_a_vsp_is_recognised_by_its_header(tmp_path):
    for text, expected in (("ZERO OFFSET VSP", True), ("FINAL STACK", False)):
        assert vsp.is_vsp(write_segy(tmp_path / "a.sgy", TRACES, {}, text=text)) == expected
