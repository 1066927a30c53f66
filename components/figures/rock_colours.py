"""Colours for classes of rock: the customary one where a name has one."""

import re
from collections.abc import Sequence

from analysis.model.families import FAMILIES
from components.figures.theme import CLASS_COLOURS

# Shale and clay have this colour on every tab.
SHALE = FAMILIES["VSH"].colour
# The first pattern that matches the whole of a name gives its colour.
_CUSTOMARY = {
    r"(not|no|non)[ -].*|other": "#a9b2c0",
    r"vug.*": "#e8590c",
    r"(shaly|silty) sand.*|sand.*/shale|silt.*": "#c9a15a",
    r".*(organic|black).*": "#5b6270",
    r".*sand(stone)?": "#f2cf3d",
    r".*(shale|claystone|mudstone)": SHALE,
    r".*lime(stone)?": "#4c8ee6",
    r"chalk": "#9adcf0",
    r"marl": "#22b8a6",
    r".*dolo(mite|stone)": "#9467d6",
    r"anhydrite": "#e377c2",
    r"halite|salt": "#ffb3b3",
    r"coal": "#3d424b",
    r"tuff": "#f28e2b",
}


def rock_colours(names: Sequence[str]) -> dict[str, str]:
    """A colour for each name. A customary colour is used once; other names take the usual ones.

    >>> list(rock_colours(["Type 1", "Sandstone", "Clean sand"]).values())
    ['#4c78dd', '#f2cf3d', '#2fa66a']
    """
    colours: dict[str, str] = {}
    for name in names:
        found = next((c for p, c in _CUSTOMARY.items() if re.fullmatch(p, name, re.I)), None)
        if found and found not in colours.values():
            colours[name] = found
    spare = [c for c in CLASS_COLOURS if c not in colours.values()]
    return {name: colours.get(name) or spare[n % len(spare)] for n, name in enumerate(names)}
