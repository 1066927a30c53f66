"""Dyadic wavelet bands of a log, and the choice of a mother wavelet."""

from collections.abc import Mapping, Sequence

import numpy as np
import pywt

from analysis.model.arrays import FloatArray
from analysis.model.curve import GAP_STEPS
from analysis.model.errors import UserError

FAMILIES = ("haar", "db", "sym", "coif", "bior", "rbio", "dmey")
# Longer filters match any spectrum, but ring for metres on each side of a bed boundary.
LONGEST_FILTER = 20
CANDIDATES: tuple[str, ...] = tuple(
    name
    for family in FAMILIES
    for name in pywt.wavelist(family)
    if name not in ("db1", "bior1.1", "rbio1.1", "sym2", "sym3")  # The same as haar, db2, db3.
    and (pywt.Wavelet(name).dec_len <= LONGEST_FILTER or name == "dmey")
)
# A mismatch up to this many times the least is a tie.
TIE_FACTOR = 2.0
SCORED_LEVELS = 4
SHORTEST_SCORED_RUN = 4 * 2**SCORED_LEVELS


def gap_free_runs(depth_m: FloatArray, values: FloatArray) -> list[slice]:
    """The stretches with no missing value and no jump in depth.

    >>> gap_free_runs(np.array([0.0, 1, 2, 3, 4, 50]), np.array([1, 1, np.nan, 1, 1, 1]))
    [slice(0, 2, None), slice(3, 5, None), slice(5, 6, None)]
    """
    valid = np.isfinite(values)
    steps = np.diff(depth_m)
    joined = valid[1:] & valid[:-1]
    if steps.size:
        joined &= steps <= GAP_STEPS * np.median(steps)
    starts = np.flatnonzero(valid & np.append(True, ~joined))
    ends = np.flatnonzero(valid & np.append(~joined, True)) + 1
    return [slice(int(start), int(end)) for start, end in zip(starts, ends, strict=True)]


def rebuild(values: FloatArray, wavelet: str, band: str) -> FloatArray:
    """One band of a gap-free series at full length: ``raw``, approximation ``An`` or detail ``Dn``.

    >>> rebuild(np.array([4.0, 6, 10, 12, 8, 6, 5, 5]), "haar", "A1").round(9).tolist()
    [5.0, 5.0, 11.0, 11.0, 7.0, 7.0, 5.0, 5.0]
    """
    if band == "raw":
        return values
    # The mean is carried apart because dmey's filters only nearly pass a constant.
    mean = values.mean()
    approximation, lengths = values - mean, []
    for _ in range(int(band[1:])):
        lengths.append(approximation.size)
        approximation, detail = pywt.dwt(approximation, wavelet, "symmetric")
    kept = (approximation, None) if band[0] == "A" else (None, detail)
    for length in reversed(lengths):
        rebuilt: FloatArray = pywt.idwt(*kept, wavelet, "symmetric")[:length]
        kept = (rebuilt, None)
    return rebuilt + mean if band[0] == "A" else rebuilt


def band_of_log(depth_m: FloatArray, values: FloatArray, wavelet: str, band: str) -> FloatArray:
    """One band of a whole log. Each gap-free run is decomposed alone, and gaps stay gaps."""
    rebuilt = np.full(values.shape, np.nan)
    for run in gap_free_runs(depth_m, values):
        rebuilt[run] = rebuild(values[run], wavelet, band)
    return rebuilt


def check_wavelet(name: str) -> str:
    if name.lower() not in pywt.wavelist(kind="discrete"):
        raise UserError(
            f"There is no wavelet called {name}. Use haar, dmey, or one such as db4, sym5, coif2, "
            "bior2.4 or rbio3.5; or leave it out to have one chosen for each log."
        )
    return name.lower()


def fourier_energy(values: FloatArray, levels: int = SCORED_LEVELS) -> FloatArray:
    """The energy about the mean in each octave, from the top one down, then all that is below."""
    mirrored = np.concatenate([values, values[::-1]]) - values.mean()  # As the transform pads.
    power = np.abs(np.fft.fft(mirrored)) ** 2 / (2 * mirrored.size)
    edges = 0.5 ** np.arange(2, levels + 2)
    octave = (np.abs(np.fft.fftfreq(mirrored.size))[:, None] <= edges).sum(axis=1)
    return np.bincount(octave, power, levels + 1).astype(float)


def wavelet_energy(values: FloatArray, wavelet: str, levels: int = SCORED_LEVELS) -> FloatArray:
    """The energy of D1 to Dn, then An. Measured on rebuilt bands, because biorthogonal
    coefficients do not conserve it."""
    bands = [*(f"D{level}" for level in range(1, levels + 1)), f"A{levels}"]
    return np.array([np.sum(rebuild(values - values.mean(), wavelet, b) ** 2) for b in bands])


def match_scores(runs: Sequence[FloatArray]) -> dict[str, float]:
    """How well each candidate's share of energy in each band matches the Fourier spectrum's.

    ``1 - sum |share - Fourier share| / 2``, so 1 is a perfect match. Best first; empty if no run
    is long enough or the log is constant.
    """
    runs = [run for run in runs if run.size >= SHORTEST_SCORED_RUN and np.ptp(run) > 0]
    if not runs:
        return {}
    wanted = np.sum([fourier_energy(run) for run in runs], axis=0)
    scores = {}
    for name in CANDIDATES:
        energy = np.sum([wavelet_energy(run, name) for run in runs], axis=0)
        scores[name] = float(1 - np.abs(energy / energy.sum() - wanted / wanted.sum()).sum() / 2)
    return dict(sorted(scores.items(), key=lambda item: -item[1]))


def best_wavelet(scores: Mapping[str, float]) -> str:
    """Of the wavelets that match about as well as any, the shortest: it rings least.

    >>> best_wavelet({"dmey": 0.998, "db4": 0.997, "haar": 0.9})
    'db4'
    """
    most = TIE_FACTOR * (1 - max(scores.values(), default=0))
    close = [name for name, score in scores.items() if 1 - score <= most]
    return min(close, key=lambda name: pywt.Wavelet(name).dec_len, default="haar")
