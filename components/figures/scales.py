"""Choosing the ends of a scale, and writing numbers."""

import math

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.curve import Curve
from analysis.model.families import FAMILIES


def number(value: float | None, digits: int = 3) -> str:
    """A number with sensible digits and no exponent.

    >>> [number(v) for v in (0.012345, 2.5, 1234.56, float("nan"))]
    ['0.0123', '2.5', '1235', '–']
    """
    if value is None or not math.isfinite(value):
        return "–"
    if abs(value) >= 10 ** (digits - 1):
        return f"{value:.0f}"
    return np.format_float_positional(round(value, 12) + 0.0, digits, fractional=False, trim="-")


def common_decimals(values: FloatArray, digits: int = 3) -> int | None:
    """Decimals that line a column of numbers up; None if they span too many decades for that.

    >>> [common_decimals(np.array(v)) for v in ([0.99, 1, 0.4], [3, 12], [0.002, 40, 900])]
    [2, 0, None]
    """
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    if sizes.size == 0:
        return 0
    most = max(0, digits - 1 - math.floor(math.log10(np.median(sizes))))
    if sizes.min() * 10**most < 1 or (most and sizes.max() * 10**most >= 10 ** (digits + 2)):
        return None
    return next(n for n in range(most + 1) if np.array_equal(sizes.round(n), sizes.round(most)))


def round_limits(values: FloatArray, log: bool = False, trim: float = 0.5) -> tuple[float, float]:
    """Round ends that hold all but ``trim`` percent of the values on each side.

    >>> round_limits(np.linspace(3, 47, 100))
    (0.0, 50.0)
    """
    values = values[:: max(1, values.size // 50_000)]
    values = values[np.isfinite(values) & ((values > 0) | (not log))]
    if values.size == 0:
        return (1.0, 10.0) if log else (0.0, 1.0)
    low, high = map(float, np.percentile(values, [trim, 100 - trim]))
    if log:
        first = math.floor(math.log10(low))
        return 10.0**first, 10.0 ** max(math.ceil(math.log10(high)), first + 1)
    step = _round_step(low, high)
    first = math.floor(low / step)
    return round(first * step, 10), round(max(math.ceil(high / step), first + 1) * step, 10)


def round_ticks(low: float, high: float) -> list[float]:
    """
    >>> round_ticks(1540, 1810)
    [1600.0, 1700.0, 1800.0]
    """
    step = _round_step(low, high)
    return [round(n * step, 10) for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _round_step(low: float, high: float) -> float:
    """The least of 1, 2, 5, 10, ... that crosses a range in five steps."""
    rough = (high - low or abs(high) or 1.0) / 5
    power = 10.0 ** math.floor(math.log10(rough))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)


def usual_scale(curve: Curve) -> tuple[tuple[float, float], bool]:
    """A curve's left and right ends and whether it is logarithmic: its family's, or its own."""
    family = FAMILIES.get(curve.family or "")
    if family and not family.discrete:
        return family.scale, family.logarithmic
    return round_limits(curve.values), False
