"""What a column heading says: its name, its unit, and the part that the column plays."""

import re
import unicodedata
from functools import lru_cache

from analysis.model.families import family_of
from analysis.model.units import is_unit

_DEPTH = r"(depth|dept|dep|md|prof(undidade|ondeur)?|tiefe|dyp|глубина)"
_REFERENCE = r"( ?(md|r?kb|b?rt|rkb|df))*"
_AT_SURFACE = "(surface |surf |utm |well ?head )?"
# A heading plays the first role that it matches. Within a role, earlier spellings are preferred.
_SPELLINGS = {
    "well": (
        "well ?bore( name)?",
        "wel+ ?name",
        "wel+|borehole( name)?|hole( id)?|poço|pozo|puits|brønn|скважина",
        "well ?(id|identifier|no|number|label)",
    ),
    "uwi": ("uwi|unique well (id|identifier)|api( ?(no|num|number|1[024]))?",),
    "alias": ("well alias",),
    "tvdss": (
        "(depth )?(tvd ?(ss|msl|srd|sd)|sstvd|subsea( depth)?)|depth (below )?(msl|srd|datum|ss)",
        "z|z loc|tvdbtdd",
    ),
    "tvd": (f"(depth )?(tvd|true vertical depth|vertical depth){_REFERENCE}",),
    "top": (
        f"(top|from|start|upper)( ?{_DEPTH})?{_REFERENCE}|{_DEPTH} ?(top|from)|topt|coret",
        r".*\b(top|from) (depth|md)( md)?|(sample|interval|core|zone|geo) ?top",
    ),
    "base": (
        f"(base|bottom|bot|btm|to|end|stop|lower)( ?{_DEPTH})?{_REFERENCE}",
        f"{_DEPTH} ?(base|bottom|bot|to)|topb|coreb",
        r".*\b(base|bottom|to) (depth|md)( md)?|(sample|interval|core|zone|geo) ?(base|bottom)",
    ),
    "depth": (
        "(log|shifted|corrected) depth",
        f"{_DEPTH}{_REFERENCE}|measured depth( md)?|tdep",
        "(sample|core|plug|mid|mean|drillers?|hole|bit|pick|marker) ?(depth|md)|dmea",
        "depth (range|interval)|along hole depth|ahd|interval",
    ),
    "twt": (r".*\b(twt|twtt|two ?way)\b.*",),
    "owt": (r".*\b(owt|owtt|one ?way)\b.*",),
    "time": ("(vertical |travel |corrected )?time|etim|tcorr",),
    "inclination": ("inc|incl|inclination|dev|devi|deviation|hdev|(hole |drift )?angle",),
    "azimuth": (
        "azim gn|grid azimuth|azimuth grid",
        r"az|azi|azim|azm|hazi|azi\w*th|azim tn|direction",
    ),
    "x": (f"{_AT_SURFACE}(x|easting)( ?(loc|coord|coordinate|utm))?|utm ?e(ast)?|ew utm",),
    "y": (f"{_AT_SURFACE}(y|northing)( ?(loc|coord|coordinate|utm))?|utm ?n(orth)?|ns utm",),
    "east": ("dx|east|e ?w|x ?offset|east offset",),
    "north": ("dy|north|n ?s|y ?offset|north offset",),
    "kb": (
        "(e|r)?kb( elev(ation)?)?|kelly bushing( elevation)?",
        "(rt|datum|reference) elevation|well datum value",
    ),
    "ground": ("e?gl|ground( level)?( elevation)?",),
    "water_depth": ("water depth",),
    "name": (
        "topn|(top|formation|surface|marker|horizon|zone|pick|unit|fm) ?name",
        r"formation( tops?)?|surface|marker|horizon|pick|tops|(litho)?strat\w*( unit)?",
        "form|fm|zone|unit|member|name",
    ),
    "label": ("label|class|category|rock ?type",),
}
ROLES = tuple(_SPELLINGS)
_PATTERNS = [
    (role, rank, re.compile(spelling))
    for role, spellings in _SPELLINGS.items()
    for rank, spelling in enumerate(spellings)
]
_LENGTH_WITH_REFERENCE = re.compile(
    r"(m|ft|feet|metres|meters)[ _]?(tvdss|tvd|ss|msl|md|r?kb|b?rt|mdrt|mdkb|mdrkb|bsf|bdf|ah)",
    re.I,
)


@lru_cache(4096)
def role_of(name: str) -> tuple[str, int] | None:
    """The role that a heading names, with its place in the order of preference.

    >>> role_of("Lithostrat. unit"), role_of("Two Way Time"), role_of("GR")
    (('name', 1), ('twt', 0), None)
    """
    words = re.sub(r"[\W_]+", " ", re.sub(r":\d+$", "", name[:80])).strip().lower()
    return next(
        ((role, rank) for role, rank, pattern in _PATTERNS if pattern.fullmatch(words)), None
    )


def is_known(name: str) -> bool:
    return role_of(name) is not None or family_of(name) is not None


def split_heading(heading: str) -> tuple[str, str]:
    """A heading's name and unit.

    >>> [split_heading(h) for h in ("TOC (wt %)", "depth_ft", "Depth [m TVDSS]", "%Ro", "DT_LOG")]
    [('TOC', 'wt %'), ('depth', 'ft'), ('Depth TVDSS', 'm'), ('Ro', '%'), ('DT_LOG', '')]
    """
    heading = " ".join(unicodedata.normalize("NFKC", heading[:200]).split())
    if found := re.fullmatch(r"(.+?)[ ,_]*[(\[]([^\[\]]*)[)\]]", heading):
        name, unit = found[1], found[2].strip()
        if unit.isdigit() or (not is_unit(unit) and role_of(unit) and role_of(f"{name} {unit}")):
            return heading, ""
        if inner := re.fullmatch(r"([^()]*)\) ?\((.*)", unit):  # Total organic carbon (TOC) (wt%)
            name, unit = inner[1] if is_known(inner[1]) else name, inner[2]
        return with_reference(name, unit)
    if found := re.fullmatch(r"(wt ?%|%)[ _]?(.+)", heading, re.I):
        return found[2], found[1]
    if is_known(heading) and not re.search(r"[ _](m?s|m|ft)$", heading, re.I):
        return heading, ""
    for cut in re.finditer(r"( in |[ ,_.:/]+|(?=%))", heading):
        name, unit = heading[: cut.start()], heading[cut.end() :]
        if is_known(name) and (is_unit(unit) or _LENGTH_WITH_REFERENCE.fullmatch(unit)):
            return (heading, "") if family_of(heading) else with_reference(name, unit)
    return heading, ""


def with_reference(name: str, unit: str) -> tuple[str, str]:
    """A unit such as ``m TVDSS`` also says what the depth is measured from."""
    found = _LENGTH_WITH_REFERENCE.fullmatch(unit)
    if found is None:
        return name, unit
    vertical = found[2].lower() in ("tvdss", "tvd", "ss", "msl") and name.lower() == "depth"
    return f"{name} {found[2]}" if vertical else name, found[1]
