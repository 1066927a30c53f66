"""Turning a file's picks into seconds or metres, positive down."""

import re

import numpy as np

from analysis.io.horizons.options import Options
from analysis.io.horizons.picks import Picks
from analysis.model.arrays import FloatArray
from analysis.model.errors import Question, UserError
from analysis.model.units import METRES_PER_FOOT

NULL_FROM = 1e29
CUSTOMARY_NULLS = (-999.25, -999.0, -9999.0, -99999.0, -999999.0, 9999999.0, 999999.0, 99999.0)
# No record is longer in seconds, and no horizon is this shallow everywhere in milliseconds.
LONGEST_RECORD_S = 20.0
_SCALES = {"ms": 1e-3, "s": 1.0, "m": 1.0, "ft": METRES_PER_FOOT}


def without_nulls(z: FloatArray, options: Options, warnings: list[str]) -> FloatArray:
    """A customary null counts as one only where it lies apart from the other values."""
    z = np.where((np.abs(z) < NULL_FROM) & (z != options.z_null), z, np.nan)
    others = z[np.isfinite(z) & ~np.isin(z, CUSTOMARY_NULLS)]
    for null in CUSTOMARY_NULLS:
        count = np.count_nonzero(z == null)
        if count and not (others.size and np.abs(others - null).min() < 0.02 * abs(null)):
            warnings.append(f"{count:,} values of {null:.10g} were read as missing.")
            z[z == null] = np.nan
    return z


def to_internal(
    z: FloatArray, picks: Picks, source: str, options: Options, warnings: list[str]
) -> tuple[FloatArray, str]:
    """The picks, and whether they are in ``time`` or ``depth``."""
    unit = options.z_unit or _unit(z, picks, source, options, warnings)
    if options.z_positive is None and np.nanmedian(z) < 0:
        warnings.append(
            "The values are negative and were read as elevations, growing upward. "
            "To keep their sign, use --set z_positive=down."
        )
        z = -z
    elif options.z_positive == "up":
        z = -z
    if unit != "samples":
        return z * _SCALES[unit], "time" if unit in ("ms", "s") else "depth"
    if options.interval_ms is None:
        raise UserError(
            f"The picks of {source} are in samples. Give their interval with --set interval_ms=4.",
            Question("interval_ms", "What is the sample interval, in ms?"),
        )
    return (options.first_sample_ms + z * options.interval_ms) / 1000, "time"


def _unit(z: FloatArray, picks: Picks, source: str, options: Options, warnings: list[str]) -> str:
    if picks.z_unit in _SCALES:
        return picks.z_unit
    domain = options.domain or picks.domain
    if domain == "depth" and options.depth_unit:
        return options.depth_unit
    if domain == "depth" or (not domain and re.search("depth|tvd", source, re.I)):
        raise UserError(
            f"{source} seems to be in depth and gives no unit. Say which with --set z_unit=m or "
            "ft, or ms if it is in time.",
            Question("z_unit", "What is the unit of the picks?", ("m", "ft", "ms", "s")),
        )
    unit = "s" if np.nanmax(np.abs(z)) <= LONGEST_RECORD_S else "ms"
    warnings.append(
        f"The picks ({np.nanmin(z):.4g} to {np.nanmax(z):.4g}) have no unit and were read as "
        f"two-way time in {unit}. If not, set z_unit to ms, s, m or ft, or import it as a map."
    )
    return unit
