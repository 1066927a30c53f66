"""Mineral volumes from logs: weighted least squares with volumes non-negative and summing to one.

Once it is known which components are present, the answer is a fixed linear function of the logs.
There are few such sets, so each one's function is worked out once, and all depths search for
their set together by swapping components in and out. The result is the exact optimum.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analysis.model.arrays import FloatArray

_SWAP_ROUNDS = 8
_TOLERANCE = 1e-10
_ROWS_AT_ONCE = 8192


@dataclass(frozen=True, eq=False)
class Solution:
    """``volumes`` and their standard deviations are (depths, components); ``rebuilt`` is
    (depths, logs). ``misfit`` is the RMS of the residuals, each in units of its uncertainty.
    All are NaN at depths where too few logs are present."""

    volumes: FloatArray
    uncertainty: FloatArray
    rebuilt: FloatArray
    misfit: FloatArray


def resolves(responses: FloatArray, sigmas: FloatArray) -> bool:
    """Whether logs with these responses (logs, components) tell all the components apart."""
    system = np.vstack([responses / sigmas[:, None], np.ones(responses.shape[1])])
    return bool(np.linalg.matrix_rank(system, rtol=1e-6) == responses.shape[1])


def solve(
    logs: FloatArray, responses: FloatArray, sigmas: FloatArray, spread: bool = True
) -> Solution:
    """Fit ``logs`` (depths, logs), leaving out whichever are NaN at each depth.

    The uncertainty is the spread of the volumes when each rebuilt log in turn is moved up and
    down by its own uncertainty, widened where the misfit is above 1. It respects the bounds.
    Without ``spread`` it is left as NaN.

    >>> quartz_and_water = np.array([[2.65, 1.0]])
    >>> solve(np.array([[2.32]]), quartz_and_water, np.array([0.02])).volumes.round(3)
    array([[0.8, 0.2]])
    """
    volumes = np.full((len(logs), responses.shape[1]), np.nan)
    uncertainty, misfit = volumes.copy(), np.full(len(logs), np.nan)
    patterns = np.isfinite(logs) @ (1 << np.arange(logs.shape[1]))
    for pattern in np.unique(patterns[patterns > 0]):
        rows = np.flatnonzero(patterns == pattern)
        used = np.isfinite(logs[rows[0]])
        if not resolves(responses[used], sigmas[used]):
            continue
        mixture = _mixture(tuple(map(tuple, responses[used] / sigmas[used, None])))
        for part in np.array_split(rows, -(-rows.size // _ROWS_AT_ONCE)):
            scaled = logs[part][:, used] / sigmas[used]
            volumes[part] = best = mixture.fit(scaled)
            misfit[part] = np.sqrt(np.mean((best @ mixture.responses.T - scaled) ** 2, axis=1))
            if spread:
                uncertainty[part] = mixture.spread(best, np.maximum(misfit[part], 1))
    return Solution(volumes, uncertainty, volumes @ responses.T, misfit)


@lru_cache(maxsize=256)
def _mixture(responses: tuple[tuple[float, ...], ...]) -> "_Mixture":
    return _Mixture(np.array(responses))


class _Mixture:
    """The solver for one set of logs, each already divided by its uncertainty."""

    def __init__(self, responses: FloatArray) -> None:
        self.responses = responses
        self.bits = 1 << np.arange(responses.shape[1])
        self.maps = np.zeros((2 * self.bits[-1], self.bits.size, len(responses) + 1))
        for members in range(1, len(self.maps)):
            self.maps[members] = self._map(members)

    def _map(self, members: int) -> FloatArray:
        """From the logs and a one to a number for each component: its volume if it is a member,
        else the rate at which adding it would raise the misfit. None is negative at the optimum."""
        inside = (members & self.bits) > 0
        size, chosen = inside.sum(), self.responses[:, inside]
        system, sides = np.ones((size + 1, size + 1)), np.zeros((size + 1, len(chosen) + 1))
        system[:-1, :-1], system[-1, -1] = chosen.T @ chosen, 0
        sides[:-1, :-1], sides[-1, -1] = chosen.T, 1
        answer = np.linalg.solve(system, sides)
        residual = chosen @ answer[:-1] - np.eye(len(chosen), len(chosen) + 1)
        mapping: FloatArray = self.responses.T @ residual + answer[-1]
        mapping /= np.square(self.responses).sum(axis=0).max()
        mapping[inside] = answer[:-1]
        return mapping

    def fit(self, logs: FloatArray) -> FloatArray:
        data = np.column_stack([logs, np.ones(len(logs))])
        members = np.full(len(data), len(self.maps) - 1)
        values = data @ self.maps[-1].T
        rows = np.arange(len(data))
        for _ in range(_SWAP_ROUNDS):
            wrong = (values[rows] < -_TOLERANCE) @ self.bits
            rows = rows[wrong > 0]
            if rows.size == 0:
                break
            members[rows] ^= wrong[wrong > 0]
            values[rows] = np.einsum("dcl,dl->dc", self.maps[members[rows]], data[rows])
        # Swapping can go round in a circle, so the few depths left try every set.
        rows = rows[(values[rows] < -_TOLERANCE).any(axis=1)]
        trials = np.einsum("scl,dl->dsc", self.maps[1:], data[rows])
        best = trials.min(axis=2).argmax(axis=1)
        members[rows], values[rows] = best + 1, trials[np.arange(rows.size), best]
        return np.where(members[:, None] & self.bits, values.clip(0), 0.0)

    def spread(self, volumes: FloatArray, noise: FloatArray) -> FloatArray:
        """The unscented transform: exact where no bound is near."""
        count = len(self.responses)
        rebuilt = volumes @ self.responses.T
        moves = np.sqrt(count) * np.vstack([np.eye(count), -np.eye(count)])
        squares = [(self.fit(rebuilt + noise[:, None] * move) - volumes) ** 2 for move in moves]
        return np.asarray(np.sqrt(np.mean(squares, axis=0)))
