"""Parameters that are several numbers in one text, such as a pin or a seed."""

import math
import re

from analysis.model.errors import UserError


def numbers(text: str, what: str, form: str, counts: tuple[int, ...]) -> tuple[float, ...]:
    """The numbers of a text like ``2450:2210.5``, which must be one of ``counts`` in number.

    >>> numbers("2450:2210.5", "pin", "MD:TIME", (2,))
    (2450.0, 2210.5)
    """
    try:
        values = tuple(float(part) for part in re.split(r"[:/;\s]+", text.strip()))
    except ValueError:
        values = ()
    if len(values) not in counts or not all(map(math.isfinite, values)):
        raise UserError(f"The {what} {text} cannot be read. Write it as {form}.")
    return values
