"""Checks on the samples themselves, from traces spread through the file."""

import numpy as np

from analysis.io.segy.fields import IBM_FLOAT, IEEE_FLOAT
from analysis.io.segy.file import SegyFile
from analysis.model.arrays import IntArray
from analysis.model.errors import Question, UserError

PROBED_FOR_NULLS = 8_000_000
PROBED_FOR_FORMAT = 100_000
LEAST_DISTINCT = 1000
# Of IEEE floats, about one in twelve looks like an IBM float with a leading zero digit.
IEEE_LIKE = (0.03, 0.25)


def _spread(file: SegyFile, samples: int) -> IntArray:
    count = min(file.count, max(1, samples // file.samples))
    return np.linspace(0, file.count - 1, count).round().astype(int)


def warn_of_nulls(file: SegyFile, warnings: list[str]) -> None:
    if np.isnan(file.layout.read(_spread(file, PROBED_FOR_NULLS))).any():
        warnings.append("Some samples are NaN, infinite or 1e30 and more. They count as missing.")


def check_float_format(file: SegyFile) -> None:
    """IBM and IEEE floats read as each other give plausible wiggles with wrong amplitudes."""
    layout = file.layout
    if layout.format not in (IBM_FLOAT, IEEE_FLOAT):
        return
    records = layout.raw(_spread(file, PROBED_FOR_FORMAT))
    words = np.unique(records[:, layout.header_bytes :].view(f"{layout.order}u4"))
    if len(words) < LEAST_DISTINCT:
        return
    leading_zero = (words[(words & 0xFFFFFF) != 0] & 0xF00000) == 0
    if layout.format == IBM_FLOAT:
        wrong = IEEE_LIKE[0] < leading_zero.mean() < IEEE_LIKE[1]
    else:
        # Values that swing through zero span every power of two, so some would have one.
        powers = np.unique((words >> 23) & 0xFF)
        swings = 0.2 < (words >> 31).mean() < 0.8 and len(powers) > 4
        wrong = swings and not leading_zero.any()
    if wrong:
        stated, likely = ("IBM", "IEEE") if layout.format == IBM_FLOAT else ("IEEE", "IBM")
        raise UserError(
            f"The header of {file.path.name} says {stated} floats, but its samples look like "
            f"{likely} floats. Say which with --set sample_format={likely.lower()} or "
            f"{stated.lower()}.",
            Question(
                "sample_format", "Which floats are the samples?", (likely.lower(), stated.lower())
            ),
        )
