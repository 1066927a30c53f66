"""What identifies a well, and the named depth ranges in it."""

import re
import unicodedata
from dataclasses import dataclass

from pydantic import BaseModel, ConfigDict

# "16/2-11 A Johan Sverdrup Appr": the words after a North Sea wellbore name only describe it.
_BLOCK_NAME_AND_PROSPECT = re.compile(
    r"(\d+/\d+-\S+(?: [A-Z]{1,2}\d?\b)*) (?!(?i:side|bypass|pilot|re-?entry))[^\W\d_]{3,}"
)
_API_NUMBER = re.compile(r"(\d\d)-?(\d{3})-?(\d{5})(?:-?(\d\d)(?:-?\d\d)?)?")


class WellHeader(BaseModel):
    """A well's names and position. Elevations are above the seismic datum, usually sea level."""

    model_config = ConfigDict(frozen=True)

    name: str
    uwi: str = ""
    aliases: tuple[str, ...] = ()
    x_m: float | None = None
    y_m: float | None = None
    kb_m: float | None = None
    ground_m: float | None = None  # negative for a sea floor

    @property
    def keys(self) -> set[str]:
        """Two headers that share a key describe the same wellbore."""
        names = [self.name, self.uwi, *self.aliases]
        names += [found[1] for name in names if (found := _BLOCK_NAME_AND_PROSPECT.match(name))]
        return {key for name in names if (key := well_key(name))}


def well_key(name: str) -> str:
    """A spelling-proof form of a well name that keeps sidetracks apart.

    >>> well_key("NO 15/9-F-11 A") == well_key("15_9-F-11A") != well_key("15/9-F-11 B")
    True
    >>> well_key("42-383-34746") == well_key("42383347460000") != well_key("42383347460100")
    True
    """
    if api := _API_NUMBER.fullmatch(name.strip()):
        return "".join(api.groups("00"))
    parts = re.findall(r"\d+|[^\W\d_]+", unicodedata.normalize("NFKC", name).upper())
    if len(parts) > 2 and parts[0] == "NO" and parts[1].isdigit():
        parts = parts[1:]
    return "-".join(part.lstrip("0") or "0" for part in parts)


@dataclass(frozen=True)
class Interval:
    """A named depth range, top included and base left out: a zone or a labelled bed."""

    name: str
    top_m: float
    base_m: float
