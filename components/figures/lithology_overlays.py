"""Mineral lines, points and arrows for the lithology crossplots, from the data's own end points."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from analysis.petrophysics import lithology
from analysis.petrophysics.endpoints import EndPoint
from analysis.petrophysics.neutron import NeutronTool
from components.figures.crossplot import Guide, Label, Overlay
from components.figures.theme import BAD, INK, MUTED

Point = tuple[float, float]
TRIANGLE = ("quartz", "calcite", "dolomite")
_POROSITY_TICKS = np.arange(0, 0.41, 0.05)


@dataclass(frozen=True)
class Rocks:
    """What the overlays are drawn from, and which of them are wanted."""

    minerals: Mapping[str, EndPoint]
    fluid: EndPoint
    tool: NeutronTool
    arrows: bool = True
    mean_porosity: bool = False


def _arrows(rocks: Rocks, *arrows: tuple[str, Point, Point, str]) -> list[Overlay]:
    """Each shows the way in which something pulls the samples, not how far."""
    labels = [
        Label(*head, text, BAD, where, tail=tail, size=9) for text, tail, head, where in arrows
    ]
    return [*labels] if rocks.arrows else []


def _minerals(
    rocks: Rocks, place: Callable[[EndPoint], Point], sides: Mapping[str, str]
) -> list[Overlay]:
    corners = np.array([place(rocks.minerals[name]) for name in (*TRIANGLE, TRIANGLE[0])])
    points = [
        Label(*place(rocks.minerals[name]), name.capitalize(), where=side, dot=True)
        for name, side in sides.items()
    ]
    return [Guide(corners[:, 0], corners[:, 1]), *points]


def _as_read(rocks: Rocks, reading: Callable[[EndPoint], float]) -> list[Overlay]:
    """Where pure minerals land when the mean porosity, which assumes limestone, is taken out."""
    if not rocks.mean_porosity:
        return []
    corners = [rocks.minerals[name] for name in (*TRIANGLE, TRIANGLE[0], "anhydrite")]
    density, neutron, other = np.array(
        [(m.density_g_cm3, m.neutron, reading(m)) for m in corners]
    ).T
    porosity = lithology.mean_porosity(density, neutron, rocks.minerals["calcite"], rocks.fluid)
    x = lithology.apparent_matrix(other, porosity, reading(rocks.fluid))
    y = lithology.apparent_matrix(density, porosity, rocks.fluid.density_g_cm3)
    # The last stroke leads from the anhydrite point to where anhydrite is read.
    x, y = np.r_[x[:-1], np.nan, other[-1], x[-1]], np.r_[y[:-1], np.nan, density[-1], y[-1]]
    return [Guide(x, y, INK, 0.9, "3px,3px")]


def neutron_density(rocks: Rocks) -> list[Overlay]:
    overlays: list[Overlay] = []
    for matrix, mineral in lithology.MATRIX_MINERALS.items():
        x, y = lithology.matrix_line(
            _POROSITY_TICKS, matrix, rocks.minerals[mineral], rocks.fluid, rocks.tool
        )
        tick = np.array([-1, 1, np.nan])
        ticks = (x[:, None] + 0.003 * tick).ravel(), (y[:, None] + 0.007 * tick).ravel()
        overlays.append(Guide(np.r_[x, np.nan, ticks[0]], np.r_[y, np.nan, ticks[1]], INK, 1.1))
        side = "bottom right" if matrix == "dolomite" else "top left"
        overlays += [
            Label(x[n], y[n], f"{100 * _POROSITY_TICKS[n]:.0f}", INK, side, size=9)
            for n in (0, 2, 4, 6)
        ]
        end = {"sandstone": "top left", "limestone": "top center", "dolomite": "bottom center"}
        overlays.append(Label(x[-1], y[-1], matrix.capitalize(), INK, end[matrix]))
    for name, side in (("anhydrite", "middle right"), ("halite", "middle right")):
        point = rocks.minerals[name]
        overlays.append(
            Label(point.neutron, point.density_g_cm3, name.capitalize(), where=side, dot=True)
        )
    return overlays + _arrows(
        rocks,
        ("Gas", (0.12, 2.25), (0.04, 2.19), "top left"),
        ("Shale", (0.30, 2.68), (0.40, 2.70), "middle right"),
    )


def rhomaa_umaa(rocks: Rocks) -> list[Overlay]:
    def place(mineral: EndPoint) -> Point:
        return mineral.u, mineral.density_g_cm3

    corners = np.array([place(rocks.minerals[name]) for name in TRIANGLE])
    grid, labels = [], []
    for number in range(3):
        own, following, other = np.roll(corners, -number, axis=0)
        for share in (0.2, 0.4, 0.6, 0.8):
            ends = [share * own + (1 - share) * corner for corner in (following, other)]
            grid += [*ends, np.full(2, np.nan)]
            side = ("top center", "bottom right", "bottom left")[number]
            labels.append(Label(ends[0][0], ends[0][1], f"{100 * share:.0f}", MUTED, side, size=8))
    sides = {"quartz": "top center", "calcite": "top right", "dolomite": "bottom center"}
    sides |= {"anhydrite": "middle left", "feldspar": "top center", "clay": "top center"}
    x, y = np.transpose(grid)
    return [
        Guide(x, y, INK, 0.4),
        *labels,
        *_as_read(rocks, lambda mineral: mineral.u),
        *_minerals(rocks, place, sides),
        *_arrows(
            rocks,
            ("Gas", (3.2, 2.66), (3.0, 2.58), "top center"),
            ("Barite", (13.6, 2.58), (15.6, 2.58), "top center"),
        ),
    ]


def m_n(rocks: Rocks) -> list[Overlay]:
    def place(mineral: EndPoint) -> Point:
        density = np.array(mineral.density_g_cm3)
        return (
            float(lithology.n_value(np.array(mineral.neutron), density, rocks.fluid)),
            float(lithology.m_value(np.array(mineral.slowness_us_ft), density, rocks.fluid)),
        )

    sides = {"quartz": "middle right", "calcite": "top center", "dolomite": "middle left"}
    sides |= {"anhydrite": "middle left", "gypsum": "middle right", "clay": "middle left"}
    return _minerals(rocks, place, sides) + _arrows(
        rocks,
        ("Gas", (0.67, 0.88), (0.73, 0.97), "top right"),
        ("Secondary porosity", (0.53, 0.89), (0.53, 1.0), "top center"),
        ("Shale", (0.60, 0.64), (0.55, 0.54), "bottom left"),
    )


def mid(rocks: Rocks) -> list[Overlay]:
    sides = {"quartz": "top center", "calcite": "top left", "dolomite": "bottom center"}
    sides |= {"anhydrite": "middle right", "feldspar": "top left"}
    points = _minerals(rocks, lambda m: (m.slowness_us_ft, m.density_g_cm3), sides)
    points += _as_read(rocks, lambda mineral: mineral.slowness_us_ft)
    return points + _arrows(
        rocks,
        ("Gas", (57.0, 2.60), (60.0, 2.52), "top left"),
        ("Secondary porosity", (40.0, 2.57), (32.0, 2.57), "top right"),
        ("Shale", (59.0, 2.88), (67.0, 2.93), "bottom center"),
    )
