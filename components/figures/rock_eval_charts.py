"""The Rock-Eval charts and their fields, drawn from the same class limits as the table."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis.geochemistry import rock_eval as science
from components.figures.base import Axis
from components.figures.crossplot import Guide, Label, Overlay
from components.figures.theme import MUTED, faded

_OIL_WINDOW = faded("#2f9e44", 0.09)
_SCHEMATIC = "The kerogen pathways are schematic. "


@dataclass(frozen=True)
class Chart:
    title: str
    x: str
    y: str
    x_axis: Axis
    y_axis: Axis
    fields: Sequence[Overlay]
    help: str


def _line(x: Sequence[float], y: Sequence[float]) -> Guide:
    return Guide(x, y, MUTED, 0.8, "dot")


def _label(x: float, y: float, text: str, where: str = "middle center") -> Label:
    return Label(x, y, text, MUTED, where, size=9)


def _bands(scale: science.Scale, along: Axis, other: Axis, upright: bool) -> list[Overlay]:
    """Class limits across a chart, with each class named at its edge."""
    (low, high), (first, last) = along.limits or (0, 1), other.limits or (0, 1)
    starts = [start for start in scale.starts[1:] if low < start < high]
    overlays: list[Overlay] = [
        _line([start] * 2, [first, last]) if upright else _line([first, last], [start] * 2)
        for start in starts
    ]
    for number, (name, ends) in enumerate(
        zip(scale.names, pairwise([low, *starts, high]), strict=False)
    ):
        middle = float(np.sqrt(ends[0] * ends[1]) if along.log else np.mean(ends))
        if upright:
            # Neighbours are staggered, since the classes are narrow.
            edge = other.place(last) - 0.055 * (number % 2) * (
                other.place(last) - other.place(first)
            )
            overlays.append(_label(middle, 10**edge if other.log else edge, name, "bottom center"))
        else:
            overlays.append(_label(last, middle, name, "middle left"))
    return overlays


def _pathway(name: str, x: Sequence[float], y: Sequence[float]) -> list[Overlay]:
    """A smooth curve near some points, by cutting its corners, named at its immature end."""
    points = np.column_stack([x, y]).astype(float)
    for _ in range(3):
        cut = np.stack(
            [0.75 * points[:-1] + 0.25 * points[1:], 0.25 * points[:-1] + 0.75 * points[1:]], 1
        )
        points = np.vstack([points[:1], cut.reshape(-1, 2), points[-1:]])
    return [
        Guide(points[:, 0], points[:, 1], MUTED, 1.3),
        Label(x[0], y[0], name, where="top center"),
    ]


def _oil_window(top: float) -> Guide:
    start, end = science.MATURITY_BY_TMAX.starts[1], science.MATURITY_BY_TMAX.starts[-1]
    return Guide([start, end, end, start], [0, 0, top, top], MUTED, 0, fill=_OIL_WINDOW)


def _kerogen_rays() -> list[Overlay]:
    overlays: list[Overlay] = [
        _line([0.1, 100], [hi / 1000, hi]) for hi in science.KEROGEN_BY_HI.starts[1:]
    ]
    middles = zip(science.KEROGEN, (25, 105, 245, 425, 900), strict=True)
    return overlays + [_label(55, 0.55 * hi, name) for name, hi in middles]


_TOC = Axis("TOC (wt%)", (0.1, 100), log=True)
_HI = Axis("HI (mg HC/g TOC)", (0, 1000))
_TMAX = Axis("Tmax (°C)", (400, 500))
_POTENTIAL = Axis("S1 + S2 (mg/g)", (0.05, 1000), log=True)
_S2_S3 = Axis("S2 / S3", (0.1, 200), log=True)
_PI = Axis("PI", (0, 0.8))
_POTENTIAL_CLASSES = science.Scale(
    science.RICHNESS, tuple(np.add(science.RICHNESS_BY_S1.starts, science.RICHNESS_BY_S2.starts))
)

CHARTS = {
    "hi-oi": Chart(
        "HI-OI", "OI", "HI", Axis("OI (mg CO2/g TOC)", (0, 200)), _HI,
        [
            *_pathway("I", [28, 10, 5, 3], [930, 830, 450, 20]),
            *_pathway("II", [62, 25, 12, 6], [650, 590, 300, 20]),
            *_pathway("III", [180, 70, 25, 10], [150, 135, 90, 15]),
            *_pathway("IV", [150, 80, 30], [35, 28, 10]),
        ],
        "`HI = 100 S2 / TOC`, `OI = 100 S3 / TOC`\n" + _SCHEMATIC + "Maturity moves every type "
        "toward the origin. Both indices are unreliable below 0.5 wt% TOC.",
    ),
    "hi-tmax": Chart(
        "HI-Tmax", "TMAX", "HI", _TMAX, _HI,
        [
            _oil_window(1000),
            *_bands(science.MATURITY_BY_TMAX, _TMAX, _HI, upright=True),
            *_pathway("I", [408, 440, 450, 456, 475], [860, 850, 450, 90, 20]),
            *_pathway("II", [408, 432, 446, 458, 485], [600, 580, 280, 70, 15]),
            *_pathway("III", [408, 440, 465, 498], [150, 145, 60, 15]),
        ],
        _SCHEMATIC + "Green is the oil window, 435 to 470 °C. `Ro ≈ 0.018 Tmax − 7.16`\n"
        "Tmax is unreliable where S2 is below 0.2 mg/g.",
    ),
    "s2-toc": Chart(
        "S2-TOC", "TOC", "S2", _TOC, Axis("S2 (mg/g)", (0.05, 1000), log=True),
        _kerogen_rays(),
        "Each dotted line is one hydrogen index: 50, 200, 300 and 600. They part the kerogen "
        "types of Peters and Cassa (1994), which hold for immature rock.",
    ),
    "s1-toc": Chart(
        "S1-TOC", "TOC", "S1", _TOC, Axis("S1 (mg/g)", (0.01, 100), log=True),
        [
            Guide([0.1, 100], [toc * science.MIGRATED_S1_TOC for toc in (0.1, 100)], MUTED),
            _label(0.12, 30, "migrated oil or contamination", "middle right"),
            _label(80, 0.02, "indigenous", "middle left"),
        ],
        "Above `S1 / TOC = 1.5` the rock holds more free oil than it is likely to have made.",
    ),
    "potential-toc": Chart(
        "(S1+S2)-TOC", "TOC", "POTENTIAL", _TOC, _POTENTIAL,
        [
            *_bands(science.RICHNESS_BY_TOC, _TOC, _POTENTIAL, upright=True),
            *_bands(_POTENTIAL_CLASSES, _POTENTIAL, _TOC, upright=False),
        ],
        "Richness by TOC along the top, and by generative potential on the right, whose limits "
        "are the sums of those for S1 and S2 in Peters and Cassa (1994).",
    ),
    "s2s3-toc": Chart(
        "S2/S3-TOC", "TOC", "S2_S3", _TOC, _S2_S3,
        [
            *_bands(science.RICHNESS_BY_TOC, _TOC, _S2_S3, upright=True),
            *_bands(science.KEROGEN_BY_S2_S3, _S2_S3, _TOC, upright=False),
        ],
        "Kerogen type by S2/S3, on the right: IV gives nothing, III gas, II/III oil and gas, II "
        "and I oil. Carbonates and weathering raise S3.",
    ),
    "pi-tmax": Chart(
        "PI-Tmax", "TMAX", "PI", _TMAX, _PI,
        [
            _oil_window(0.8),
            *_bands(science.MATURITY_BY_TMAX, _TMAX, _PI, upright=True),
            _line([400, 500], [0.1, 0.1]),
            _line([400, 500], [0.4, 0.4]),
            _label(401, 0.55, "stained or contaminated", "middle right"),
            _label(499, 0.05, "little conversion", "middle left"),
            _label(499, 0.25, "generating", "middle left"),
        ],
        "`PI = S1 / (S1 + S2)`. It rises from about 0.1 to 0.4 through the oil window. A high PI "
        "at a low Tmax is oil from elsewhere, or from the mud.",
    ),
}  # fmt: skip
