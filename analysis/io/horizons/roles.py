"""Telling which column is which, from the names in a header or from the numbers alone."""

import re

import numpy as np

from analysis.model.arrays import FloatArray

ROLES = ("name", "x", "y", "inline", "crossline", "z", "skip")
LARGEST_LINE_NUMBER = 100_000
# Whole numbers this far apart in both directions are metres on a local grid.
SMALLEST_BIN_M = 10

_NAMES = {
    "x": r"(utm|cdp|map|world)?x(coord\w*|utm)?|east(ing)?",
    "y": r"(utm|cdp|map|world)?y(coord\w*|utm)?|north(ing)?",
    "inline": r"i(n)?line|il|inl|line",
    "crossline": r"(cross|x)line|xl|crl|xln|trace|cdp",
    "z": r"z(value)?|(twt|twoway)(time)?|time|t|depth|tvd(ss)?|elevation|pick",
    "name": r"(horizon|surface)(name)?|name",
    "well": r"well\w*|uwi|api|md|measureddepth|incl?(ination)?|azim?(uth)?|dls",
}
_UNIT = re.compile(r"[(\[]\s*([^)\]]*?)\s*[)\]]\s*$|[_ ](ms|s|m|ft)$", re.I)
_SPELLINGS = {"msec": "ms", "sec": "s", "meters": "m", "metres": "m", "feet": "ft"}


def split_unit(label: str) -> tuple[str, str]:
    """
    >>> split_unit("TWT [msec]"), split_unit("x_m")
    (('TWT', 'ms'), ('x', 'm'))
    """
    found = _UNIT.search(label)
    if found is None:
        return label.strip(), ""
    return label[: found.start()].strip(), spelt_unit(found[1] or found[2] or "")


def spelt_unit(unit: str) -> str:
    word = _SPELLINGS.get(unit.lower(), unit.lower())
    return word if word in _SPELLINGS.values() else unit


def role_of(label: str) -> str:
    key = re.sub(r"[\W_]", "", split_unit(label)[0].lower())
    return next((role for role, names in _NAMES.items() if re.fullmatch(names, key)), "skip")


def has_position(roles: list[str]) -> bool:
    return {"x", "y"} <= set(roles) or {"inline", "crossline"} <= set(roles)


def guess_roles(values: FloatArray) -> list[str]:
    """For bare columns: one or two pairs that give a position, then the pick."""
    pair = ["inline", "crossline"] if _line_numbers(values[:, :2]) else ["x", "y"]
    if values.shape[1] >= 5 and _same_places(values[:, :2], values[:, 2:4]):
        first, second = np.nanmax(np.abs(values[:, :4]).reshape(-1, 2, 2), axis=(0, 2))
        lines_first = _whole(values[:, :2]) and (not _whole(values[:, 2:4]) or first < second)
        if lines_first:
            pair = ["inline", "crossline", "x", "y"]
        elif _whole(values[:, 2:4]):
            pair = ["x", "y", "inline", "crossline"]
    return [*pair, "z", *["skip"] * (values.shape[1] - len(pair) - 1)]


def _whole(pair: FloatArray) -> bool:
    return bool(((pair == np.rint(pair)) & (np.abs(pair) < LARGEST_LINE_NUMBER)).mean() > 0.9)


def _line_numbers(pair: FloatArray) -> bool:
    steps = [np.diff(np.unique(column)) for column in pair.T]
    return _whole(pair) and not all(s.size and s.min() > SMALLEST_BIN_M for s in steps)


def _same_places(one: FloatArray, other: FloatArray) -> bool:
    """Whether the second pair is the first turned, scaled and shifted, as a survey's grid is."""
    known = (np.abs(np.hstack([one, other])) < 1e12).all(axis=1)
    if not known.any():
        return False
    one, other = (pair[known] - pair[known].mean(axis=0) for pair in (one, other))
    misfit = np.abs(other - one @ np.linalg.lstsq(one, other)[0])
    return bool((np.median(misfit, axis=0) <= 0.02 * np.ptp(other, axis=0) + 1e-6).all())


def looks_like_surface(values: FloatArray, roles: list[str]) -> bool:
    """Whether bare columns are a surface rather than, say, a well path or checkshots."""
    if "inline" in roles:
        pair = values[:, [roles.index("inline"), roles.index("crossline")]]
        in_runs = (np.diff(pair, axis=0) == 0).any(axis=1).mean() > 0.5
        distinct = len(np.unique(pair, axis=0)) > 0.3 * len(pair)
        # A vertical well's path is depths beside zeros, which no horizon's picks are.
        return bool(
            in_runs and distinct and pair.any(axis=0).all() and values[:, roles.index("z")].any()
        )
    pair = values[:, [roles.index("x"), roles.index("y")]]
    return bool(np.abs(pair).min() > 10_000) and not follows_a_well(values, roles)


def follows_a_well(values: FloatArray, roles: list[str]) -> bool:
    """A well's track only ever descends, and at first more steeply than any horizon."""
    x, y, z = (np.diff(values[:, roles.index(role)]) for role in ("x", "y", "z"))
    steep = np.abs(z) >= np.hypot(x, y)
    return bool(steep.mean() > 0.25 and abs(np.sign(z).mean()) > 0.5)
