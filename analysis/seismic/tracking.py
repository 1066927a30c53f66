"""Following a peak or trough outward from seeds, on a line or through a volume."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.seismic.resampling import sample_at

# The surest picks spread first, so that a weak path cannot reach a trace before a sound one.
_STAGES = (0.95, 0.88, 0.8, 0.7, 0.6)
TILE_SAMPLES = 30_000_000
# Each pick keeps this share of the waveform that led to it, which stops it drifting off the event.
_MEMORY = 0.8
# A neighbour's likeness counts for this much less at the largest jump allowed.
_JUMP_COST = 0.1

# Gives whole traces (rows, columns, samples) for slices of rows and columns.
Reader = Callable[[slice, slice], FloatArray]


@dataclass(frozen=True)
class Rules:
    """Lengths are in samples. ``sign`` is 1 for a peak and -1 for a trough."""

    sign: int = 1
    half_window: int = 5
    max_jump: float = 2.0
    min_correlation: float = 0.7
    min_amplitude: float = 0.0


@dataclass(frozen=True, eq=False)
class Picks:
    """Each (rows, columns), NaN where nothing is picked. ``sample`` is fractional."""

    sample: FloatArray
    amplitude: FloatArray
    confidence: FloatArray


def snap(trace: FloatArray, sample: float, sign: int, reach: float) -> float:
    """The nearest peak of ``sign * trace`` within reach, to a part of a sample; else NaN.

    >>> snap(np.array([0.0, 1, 3, 3, 1, 0]), 1.0, 1, 3)
    2.5
    """
    values = sign * trace
    is_peak = (values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:]) & (values[1:-1] > 0)
    peaks = np.flatnonzero(is_peak) + 1
    peaks = peaks[np.abs(peaks - sample) <= reach]
    if not peaks.size:
        return np.nan
    peak = peaks[np.abs(peaks - sample).argmin()]
    return float(peak + _vertex(values[peak - 1 : peak + 2]))


def _vertex(three: FloatArray) -> FloatArray:
    """Where a parabola through three values (..., 3) turns, from the middle one."""
    bend = three[..., 0] - 2 * three[..., 1] + three[..., 2]
    return np.asarray((three[..., 0] - three[..., 2]) / np.minimum(2 * bend, -1e-30)).clip(
        -0.5, 0.5
    )


def track(
    read: Reader,
    shape: tuple[int, int, int],
    seeds: Sequence[tuple[int, int, float]],
    rules: Rules,
    open_traces: BoolArray,
    progress: Callable[[float], None] = lambda fraction: None,
) -> Picks:
    """Grow a horizon from seeds of (row, column, sample) into the open traces.

    A neighbour is picked at the extremum whose waveform is most like the one carried from the
    seed, and the event is lost where none is alike or strong enough. The volume is read in tiles.
    """
    picks = Picks(*np.full((3, *shape[:2]), np.nan))
    offsets = np.arange(-rules.half_window, rules.half_window + 1)
    waveforms = np.zeros((*shape[:2], len(offsets)), np.float32)
    for row, column, sample in seeds:
        trace = rules.sign * read(slice(row, row + 1), slice(column, column + 1))[0, 0]
        window = sample_at(trace, sample + offsets)
        waveforms[row, column] = _unit(window)
        picks.sample[row, column], picks.confidence[row, column] = sample, 1.0
        picks.amplitude[row, column] = rules.sign * window[rules.half_window]
    tiles = _tiles(shape)
    only = rules.sign * np.nan_to_num(read(*tiles[0])) if len(tiles) == 1 else None
    stages = [level for level in _STAGES if level > rules.min_correlation] + [rules.min_correlation]
    for number, level in enumerate(stages):
        # A tile is worth reading again only if a neighbour has picked on their shared edge.
        settled = [0] * len(tiles)
        while due := [n for n, tile in enumerate(tiles) if _picked(picks, tile) > settled[n]]:
            for n in due:
                tile = tiles[n]
                free = open_traces[tile] & np.isnan(picks.sample[tile])
                if free.any():
                    data = rules.sign * np.nan_to_num(read(*tile)) if only is None else only
                    part = Picks(picks.sample[tile], picks.amplitude[tile], picks.confidence[tile])
                    _grow(data, part, waveforms[tile], free, rules, level)
                settled[n] = _picked(picks, tile)
                progress(max(number / len(stages), float(np.isfinite(picks.sample).mean())))
    return picks


def _picked(picks: Picks, tile: tuple[slice, slice]) -> int:
    return int(np.isfinite(picks.sample[tile]).sum())


def _tiles(shape: tuple[int, int, int]) -> list[tuple[slice, slice]]:
    """Tiles that overlap by one trace."""
    traces = max(4, TILE_SAMPLES // shape[2])
    down = min(shape[0], max(int(np.sqrt(traces)), traces // shape[1]))
    across = traces // down
    starts = product(range(0, shape[0], down), range(0, shape[1], across))
    return [
        (slice(row, row + down + 1), slice(column, column + across + 1)) for row, column in starts
    ]


def _unit(windows: FloatArray) -> FloatArray:
    return np.asarray(windows / np.maximum(np.linalg.norm(windows, axis=-1, keepdims=True), 1e-30))


def _grow(
    data: FloatArray,
    picks: Picks,
    waveforms: FloatArray,
    free: BoolArray,
    rules: Rules,
    level: float,
) -> None:
    steps = np.array([[1, 0], [-1, 0], [0, 1], [0, -1]])
    front = np.argwhere(np.isfinite(picks.sample))
    while len(front):
        parents, targets = np.repeat(front, 4, axis=0), (front[:, None] + steps).reshape(-1, 2)
        inside = ((targets >= 0) & (targets < free.shape)).all(axis=1)
        inside[inside] = free[tuple(targets[inside].T)]
        parent, targets = tuple(parents[inside].T), targets[inside]
        if not len(targets):
            return
        sample, windows, likeness = _best_match(
            data, targets, picks.sample[parent], waveforms[parent], rules
        )
        order = np.argsort(-likeness, kind="stable")
        order = order[likeness[order] >= level]
        # Where two picked traces reach for the same one, the likelier wins.
        won = order[np.unique(targets[order] @ [free.shape[1], 1], return_index=True)[1]]
        front = targets[won]
        new = tuple(front.T)
        picks.sample[new], picks.confidence[new] = sample[won], likeness[won]
        picks.amplitude[new] = rules.sign * windows[won, rules.half_window]
        waveforms[new] = _unit(
            _MEMORY * waveforms[parent][won] + (1 - _MEMORY) * _unit(windows[won])
        )
        free[new] = False


def _best_match(
    data: FloatArray, targets: IntArray, expected: FloatArray, waveforms: FloatArray, rules: Rules
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """On each target trace: the best peak's sample, its waveform, and its correlation."""
    reach = int(np.ceil(rules.max_jump)) + 1
    margin = reach + rules.half_window + 1
    centre = np.rint(expected).astype(int)
    index = (centre[:, None] + np.arange(-margin, margin + 1)).clip(0, data.shape[-1] - 1)
    near = data[targets[:, :1], targets[:, 1:], index]
    places = margin + np.arange(-reach, reach + 1)
    three = near[:, places[:, None] + [-1, 0, 1]]
    position = places + _vertex(three)
    samples = centre[:, None] + position - margin
    jump = np.abs(samples - expected[:, None])
    valid = (three[..., 1] > three[..., 0]) & (three[..., 1] >= three[..., 2])
    valid &= (three[..., 1] > rules.min_amplitude) & (jump <= rules.max_jump)
    valid &= (samples > 0.5) & (samples < data.shape[-1] - 1.5)
    offsets = np.arange(-rules.half_window, rules.half_window + 1)
    windows = sample_at(near[:, None], position[..., None] + offsets)
    likeness = np.where(valid, (_unit(windows) * waveforms[:, None]).sum(axis=-1), -np.inf)
    best = np.arange(len(targets)), (likeness - _JUMP_COST * jump / rules.max_jump).argmax(axis=1)
    return samples[best], windows[best], likeness[best]
