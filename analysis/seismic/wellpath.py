"""Where a borehole goes: minimum curvature between survey stations."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray

_DOWN = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class WellPath:
    """Stations from the depth reference down. ``positions_m`` is (stations, 3): east, north, TVD.

    With ``tangents`` the hole follows circular arcs between stations, and without them straight
    lines. Beyond the last station it goes straight on.
    """

    md_m: FloatArray
    positions_m: FloatArray
    tangents: FloatArray | None = None

    def position(self, md_m: FloatArray) -> FloatArray:
        """East, north and TVD at each measured depth: (depths, 3)."""
        md = np.asarray(md_m, dtype=float)
        leg = (np.searchsorted(self.md_m, md, "right") - 1).clip(0, len(self.md_m) - 2)
        length = np.diff(self.md_m)[leg]
        share = ((md - self.md_m[leg]) / length)[..., None]
        chord = self.positions_m[leg + 1] - self.positions_m[leg]
        if self.tangents is None:
            return np.asarray(self.positions_m[leg] + share * chord)
        inside = share.clip(0, 1)
        start = self.tangents[leg]
        reached = _turned(start, self.tangents[leg + 1], inside)
        along = _arc(start, reached) * inside + reached * (share - inside)
        return np.asarray(self.positions_m[leg] + along * length[..., None])

    def tvd(self, md_m: FloatArray) -> FloatArray:
        """True vertical depth below the depth reference."""
        return self.position(md_m)[..., 2]

    def md(self, tvd_m: FloatArray) -> FloatArray:
        """Where the hole first reaches each TVD; NaN if it never does."""
        deepest = max(self.md_m[-1], 3 * float(np.nanmax(tvd_m, initial=0.0))) + 1.0
        md = np.union1d(self.md_m, np.arange(-1000.0, deepest + 5.0, 5.0))
        tvd = self.tvd(md)
        first = descending(tvd)
        return np.asarray(np.interp(tvd_m, tvd[first], md[first], left=np.nan, right=np.nan))

    @property
    def reach_m(self) -> float:
        """The greatest horizontal distance from the wellhead."""
        return float(np.hypot(*self.positions_m[:, :2].T).max())


def descending(values: FloatArray) -> np.ndarray:
    """The indices of the values that exceed all before them."""
    return np.flatnonzero(values > np.r_[-np.inf, np.maximum.accumulate(values)[:-1]])


def vertical() -> WellPath:
    return WellPath(np.array([0.0, 1.0]), np.array([np.zeros(3), _DOWN]))


def minimum_curvature(
    md_m: FloatArray, inclination_deg: FloatArray, azimuth_deg: FloatArray
) -> WellPath:
    """The path through stations of increasing depth, tied in vertically at depth zero.

    Each leg is ``dMD (t1 + t2) tan(b / 2) / b``, with unit tangents t and dogleg angle b.

    >>> quarter = minimum_curvature(np.array([0, 50 * np.pi]), np.array([0, 90]), np.zeros(2))
    >>> quarter.positions_m[-1].round(6).tolist()
    [0.0, 100.0, 100.0]
    """
    tilt, bearing = np.radians(inclination_deg), np.radians(azimuth_deg)
    tangents = np.column_stack(
        [np.sin(tilt) * np.sin(bearing), np.sin(tilt) * np.cos(bearing), np.cos(tilt)]
    )
    md = np.asarray(md_m, dtype=float)
    if md[0] > 0:
        md, tangents = np.r_[0.0, md], np.vstack([_DOWN, tangents])
    legs = _arc(tangents[:-1], tangents[1:]) * np.diff(md)[:, None]
    return WellPath(md, np.vstack([np.zeros(3), np.cumsum(legs, axis=0)]) + md[0] * _DOWN, tangents)


def _dogleg(first: FloatArray, second: FloatArray) -> FloatArray:
    half_chord = np.linalg.norm(second - first, axis=-1, keepdims=True) / 2
    return np.asarray(np.maximum(2 * np.arcsin(half_chord.clip(0, 1)), 1e-9))


def _arc(first: FloatArray, second: FloatArray) -> FloatArray:
    """The displacement along a unit length of arc between two tangents."""
    angle = _dogleg(first, second)
    return np.asarray((first + second) * np.tan(angle / 2) / angle)


def _turned(first: FloatArray, second: FloatArray, share: FloatArray) -> FloatArray:
    angle = _dogleg(first, second)
    mixed = np.sin((1 - share) * angle) * first + np.sin(share * angle) * second
    return np.asarray(mixed / np.sin(angle))
