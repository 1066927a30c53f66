"""Angles of incidence: from offsets and a velocity model, and stacked into ranges."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.errors import UserError

RANGE_WIDTH_DEG = 9.0
MOST_RANGES = 5


@dataclass(frozen=True)
class AngleRange:
    """Both ends are included."""

    low_deg: float
    high_deg: float

    @classmethod
    def parse(cls, text: str) -> "AngleRange":
        """``16-27``, or a single angle.

        >>> AngleRange.parse("16-27").centre_deg
        21.5
        """
        try:
            ends = [float(part) for part in text.split("-")]
        except ValueError:
            ends = []
        if len(ends) not in (1, 2) or not 0 <= ends[0] <= ends[-1] < 90:
            raise UserError(
                f"{text} is no range of angles. Write degrees from low to high, as in 0-15,16-27."
            )
        return cls(ends[0], ends[-1])

    @property
    def centre_deg(self) -> float:
        return (self.low_deg + self.high_deg) / 2

    @property
    def label(self) -> str:
        return "–".join(dict.fromkeys([f"{self.low_deg:g}", f"{self.high_deg:g}"])) + "°"

    def holds(self, angles_deg: FloatArray) -> BoolArray:
        return (angles_deg >= self.low_deg - 1e-6) & (angles_deg <= self.high_deg + 1e-6)


def even_ranges(angles_deg: FloatArray) -> list[AngleRange]:
    """Each of a few angles on its own, or many angles in three to five ranges."""
    count = np.clip(round(float(np.ptp(angles_deg)) / RANGE_WIDTH_DEG), 3, MOST_RANGES)
    parts = np.array_split(angles_deg, angles_deg.size if angles_deg.size <= MOST_RANGES else count)
    return [AngleRange(float(part[0]), float(part[-1])) for part in parts]


def unmuted(traces: FloatArray) -> BoolArray:
    """Samples from the first to the last of each trace that is not zero."""
    alive = np.isfinite(traces) & (traces != 0)
    first = alive.argmax(axis=-1)[..., None]
    last = traces.shape[-1] - alive[..., ::-1].argmax(axis=-1)[..., None]
    index = np.arange(traces.shape[-1])
    return np.asarray(
        (index >= first) & (index < last) & alive.any(axis=-1)[..., None] & np.isfinite(traces)
    )


def stack_ranges(
    gathers: FloatArray, angles_deg: FloatArray, ranges: tuple[AngleRange, ...]
) -> FloatArray:
    """(..., angles, samples) to (..., ranges, samples): the mean of what is not muted, else 0."""
    stacks = []
    for angles in ranges:
        traces = gathers[..., angles.holds(angles_deg), :]
        fold = unmuted(traces).sum(axis=-2, dtype=np.float32)
        stacks.append(np.nansum(traces, axis=-2) / np.maximum(fold, 1))
    return np.stack(stacks, axis=-2)


def rms_velocity(interval_m_s: FloatArray, time_s: FloatArray) -> FloatArray:
    """From interval velocity along the last axis. The first value is carried up to time zero."""
    steps = np.diff(time_s.clip(1e-9), prepend=0.0)
    return np.asarray(np.sqrt(np.cumsum(interval_m_s**2 * steps, axis=-1) / np.cumsum(steps)))


def interval_velocity(rms_m_s: FloatArray, time_s: FloatArray) -> FloatArray:
    """Dix's equation along the last axis; NaN where the RMS velocity falls impossibly fast."""
    squared = np.gradient(rms_m_s**2 * time_s, time_s, axis=-1)
    return np.asarray(np.sqrt(np.where(squared > 0, squared, np.nan)))


def offsets_of(
    angle_deg: float, time_s: FloatArray, interval_m_s: FloatArray, rms_m_s: FloatArray
) -> FloatArray:
    """The offset at which a reflection arrives at this angle; infinite if it never does.

    It inverts ``sin(angle) = x V_int / (V_rms^2 t_x)``, with ``t_x^2 = t^2 + x^2 / V_rms^2``.

    >>> offsets_of(45.0, np.array([1.0]), np.array([2e3]), np.array([2e3])).round()
    array([2000.])
    """
    sine = np.sin(np.radians(angle_deg)) * rms_m_s / interval_m_s
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.where(sine < 1, rms_m_s * time_s * sine / np.sqrt(1 - sine**2), np.inf)


def to_angle_gathers(
    gathers: FloatArray,
    offsets_m: FloatArray,
    angles_deg: FloatArray,
    time_s: FloatArray,
    interval_m_s: FloatArray,
    rms_m_s: FloatArray,
) -> FloatArray:
    """Moveout-corrected (..., offsets, samples) to (..., angles, samples).

    Each sample is interpolated between the two offsets on either side of its angle. Angles beyond
    the farthest offset, or beside a muted sample, are zero. Angles inside the nearest offset take
    its value as long as they lie within one offset step of it.
    """
    alive = unmuted(gathers)
    nearest = 2 * offsets_m[0] - offsets_m[1]
    shape = (*gathers.shape[:-2], gathers.shape[-1])
    out = np.zeros((*shape[:-1], angles_deg.size, shape[-1]), np.float32)
    for number, angle in enumerate(angles_deg):
        wanted = np.broadcast_to(offsets_of(angle, time_s, interval_m_s, rms_m_s), shape)
        place = np.interp(wanted, offsets_m, np.arange(offsets_m.size))[..., None, :]
        inner = np.minimum(place.astype(int), offsets_m.size - 2)
        near, far = (np.take_along_axis(gathers, inner + step, -2) for step in (0, 1))
        near_alive, far_alive = (np.take_along_axis(alive, inner + step, -2) for step in (0, 1))
        value = np.where(near_alive & far_alive, near + (place - inner) * (far - near), 0)
        out[..., number, :] = value[..., 0, :] * ((wanted >= nearest) & (wanted <= offsets_m[-1]))
    return out
