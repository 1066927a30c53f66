"""Colours. Builders use the ``$`` names below, and the theme is filled in when a figure is sent."""

import re
from functools import lru_cache
from typing import Any

INK, MUTED, GRID, PAPER, ACCENT = "$ink", "$muted", "$grid", "$paper", "$accent"
# A text shadow in the paper colour, which keeps a label readable over data.
HALO = "$halo"
_HALO_PX = (-1.6, -0.6, 0.6, 1.6)
GOOD, WARNING, BAD, HIGHLIGHT = "#2f9e44", "#f08c00", "#e03131", "#f72585"
FONT = "Inter, system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif"

# Distinct on light and dark backgrounds alike.
CLASS_COLOURS = (
    "#4c78dd", "#f28e2b", "#2fa66a", "#e15759", "#9467d6", "#e6c229", "#22b8cf", "#e377c2",
    "#9c755f", "#8bc34a", "#7a869a", "#b5395f", "#0b7285", "#ffb38a", "#5f3dc4", "#b2a200",
)  # fmt: skip

_LIGHT = {INK: "#1f2733", MUTED: "#677284", GRID: "#e4e8ee", PAPER: "#ffffff", ACCENT: "#0b7285"}
_DARK = {INK: "#dfe4ec", MUTED: "#97a1b2", GRID: "#2c3441", PAPER: "#1a1f28", ACCENT: "#3bc9db"}
# The weights of red, green and blue in brightness (Rec. 709); and limits, out of 255.
_LUMA, _LEAST_LUMA, _GREY_SPREAD = (0.2126, 0.7152, 0.0722), 145, 60


def class_colour(number: int) -> str:
    return CLASS_COLOURS[number % len(CLASS_COLOURS)]


def faded(colour: str, opacity: float) -> str:
    """A ``#rrggbb`` colour made see-through.

    >>> faded("#ff8000", 0.5)
    'rgba(255,128,0,0.5)'
    """
    red, green, blue = (int(colour[start : start + 2], 16) for start in (1, 3, 5))
    return f"rgba({red},{green},{blue},{opacity})"


@lru_cache(256)
def lightened(colour: str) -> str:
    """A hue mixed with white until thin lines and small text in it show on the dark paper.

    Greys, which may be meant for a light picture, and other notations stay as they are.

    >>> lightened("#7048e8"), lightened("#e6c229"), lightened("#111111")
    ('#9e83ef', '#e6c229', '#111111')
    """
    if not re.fullmatch("#[0-9a-fA-F]{6}", colour):
        return colour
    channels = bytes.fromhex(colour[1:])
    luma = sum(weight * channel for weight, channel in zip(_LUMA, channels, strict=True))
    if luma >= _LEAST_LUMA or max(channels) - min(channels) < _GREY_SPREAD:
        return colour
    white = (_LEAST_LUMA - luma) / (255 - luma)
    return "#" + bytes(round(channel + white * (255 - channel)) for channel in channels).hex()


def palette(dark: bool) -> dict[str, str]:
    colours = _DARK if dark else _LIGHT
    halo = ", ".join(f"{x}px {y}px 1.5px {colours[PAPER]}" for x in _HALO_PX for y in _HALO_PX)
    return colours | {HALO: halo}


_AXIS = {
    "gridcolor": GRID,
    "linecolor": MUTED,
    "showline": True,
    "mirror": True,
    "zeroline": False,
    "ticks": "outside",
    "ticklen": 3,
    "tickcolor": MUTED,
    "tickfont": {"size": 10, "color": MUTED},
    "title": {"font": {"size": 11}, "standoff": 6},
    "automargin": True,
    "exponentformat": "none",
    "separatethousands": False,
}
TEMPLATE: dict[str, Any] = {
    "layout": {
        "font": {"family": FONT, "size": 11, "color": INK},
        "paper_bgcolor": PAPER,
        "plot_bgcolor": PAPER,
        "colorway": list(CLASS_COLOURS),
        "separators": ".",
        "margin": {"l": 48, "r": 12, "t": 8, "b": 38},
        "xaxis": _AXIS,
        "yaxis": _AXIS,
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": PAPER, "bordercolor": MUTED, "font": {"size": 11, "color": INK}},
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1,
            "yanchor": "bottom",
            "font": {"size": 10},
            "bgcolor": "rgba(0,0,0,0)",
        },
        "modebar": {"bgcolor": PAPER, "color": MUTED, "activecolor": ACCENT},
        "newselection": {"line": {"color": HIGHLIGHT, "width": 1.5}},
        "annotationdefaults": {"showarrow": False, "font": {"size": 10}},
    }
}
