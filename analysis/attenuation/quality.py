"""An estimate of 1/Q, and the one rule for when it may be shown as a Q."""

import math
from dataclasses import dataclass

# 1/Q must stand this many standard errors above zero. Two would pass one lossless layer in forty.
LEAST_SIGNIFICANCE = 3.0
# Constant-Q theory assumes little loss in a cycle; below this it is not measuring rock.
LEAST_Q = 3.0
DEFAULT_MOST_Q = 500.0


@dataclass(frozen=True)
class Estimate:
    """1/Q with its standard error; ``margin`` is half its 95 % interval.

    ``reason`` says why Q is unresolved, and is empty where it is resolved.
    """

    inverse_q: float
    error: float
    margin: float
    reason: str = ""

    @property
    def resolved(self) -> bool:
        return not self.reason

    @property
    def q(self) -> float:
        return 1 / self.inverse_q if self.resolved else math.nan

    @property
    def q_low(self) -> float:
        return 1 / (self.inverse_q + self.margin) if self.resolved else math.nan

    @property
    def q_high(self) -> float:
        return 1 / (self.inverse_q - self.margin) if self.resolved else math.nan

    @property
    def status(self) -> str:
        return "resolved" if self.resolved else "unresolved"


def unresolved(reason: str) -> Estimate:
    return Estimate(math.nan, math.nan, math.nan, reason)


def judge(
    inverse_q: float,
    error: float,
    most_q: float = DEFAULT_MOST_Q,
    coverage_factor: float = 1.96,
    negative: str = "negative slope: high frequencies gain with depth",
) -> Estimate:
    """Decide whether 1/Q is resolved. ``coverage_factor`` turns the error into a 95 % margin.

    >>> judge(0.02, 0.001).q
    50.0
    >>> judge(0.002, 0.001).reason
    'no attenuation above the noise: Q is over 250'
    """
    margin = coverage_factor * error
    significant = max(LEAST_SIGNIFICANCE * error, 1.25 * margin)
    reason = ""
    if not (math.isfinite(inverse_q) and math.isfinite(error)):
        return unresolved("no usable data")
    if inverse_q < -max(significant, 1 / most_q):
        reason = negative
    elif inverse_q <= significant or inverse_q < 1 / most_q:
        floor = 1 / max(max(inverse_q, 0) + margin, 1 / most_q)
        reason = "too noisy for so short an interval"
        if floor >= 10:
            reason = f"no attenuation above the noise: Q is over {_rounded_down(floor):g}"
    elif inverse_q > 1 / LEAST_Q:
        reason = "the loss is too abrupt to be absorption"
    return Estimate(inverse_q, error, margin, reason)


def _rounded_down(value: float) -> float:
    step = 10.0 ** (math.floor(math.log10(value)) - 1)
    return step * math.floor(value / step + 1e-9)
