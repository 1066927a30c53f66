"""Overlays for rock physics crossplots: the template, bounds, trends and the shale diagram."""

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.rockphysics import shear, template
from analysis.rockphysics.elastic import Elastic
from analysis.rockphysics.model import RockModel
from analysis.rockphysics.template import RockClass
from analysis.rockphysics.thomas_stieber import EndPoints, ShaleType
from components.figures.base import Axis
from components.figures.crossplot import Guide, Label, Overlay
from components.figures.rock_colours import SHALE
from components.figures.scales import round_limits
from components.figures.theme import BAD, INK, MUTED

SAND, BRINE, CARBONATE = "#e6c229", "#1c7ed6", "#9467d6"
ROCK_COLOURS = dict(zip(RockClass, (SHALE, BRINE, BAD, CARBONATE, "#adb5bd"), strict=True))
TYPE_COLOURS = dict(zip(ShaleType, (SAND, "#2fa66a", "#e15759", "#4c78dd", SHALE), strict=True))
LITHOLOGY_COLOURS = {"sandstone": SAND, "limestone": BRINE, "dolomite": CARBONATE, "shale": SHALE}
_DARK_SAND = "#c79100"


def template_axes(zp: FloatArray, vp_vs: FloatArray) -> tuple[Axis, Axis]:
    """Wide enough for the data and for the gas line, and holding still as the model changes."""
    low, high = round_limits(zp, trim=0.5)
    top = round_limits(vp_vs, trim=1)[1]
    return (
        Axis("Zp (m/s·g/cm3)", (min(low, 3000), max(high, 13000))),
        Axis("Vp/Vs", (1.4, float(np.clip(top, 2.4, 4)))),
    )


def _named(
    x: FloatArray, y: FloatArray, axes: tuple[Axis, Axis], text: str, colour: str, at: float = 0.5
) -> list[Overlay]:
    """A line's name, a share ``at`` of the way along the part of it that is in view."""
    (left, right), (low, high) = (axis.limits or (-np.inf, np.inf) for axis in axes)
    seen = np.flatnonzero((x > left) & (x < right) & (y > low) & (y < high))
    return [
        Label(x[i], y[i], text, colour, "top right", size=11)
        for i in seen[int(at * seen.size) :][:1]
    ]


def rock_template(model: RockModel, axes: tuple[Axis, Axis], hydrocarbon: str) -> list[Overlay]:
    names = {
        RockClass.SHALE: "Shale",
        RockClass.BRINE_SAND: "Brine sand",
        RockClass.CARBONATE: "Dolomite" if model.carbonate.density > 2.8 else "Limestone",
        RockClass.HYDROCARBON_SAND: f"{hydrocarbon.capitalize()} sand",
    }
    overlays: list[Overlay] = []
    lines = template.lines(model)
    for share in (0.25, 0.5, 0.75):
        rock = model.clastic(lines[0].porosity, share)
        overlays.append(Guide(rock.zp, rock.vp_vs, MUTED, 0.7, "dot"))
    for line in lines:
        x, y, colour = line.elastic.zp, line.elastic.vp_vs, ROCK_COLOURS[line.rock]
        if np.ptp(line.water):
            overlays.append(Guide(x, y, colour, 0.7))
            continue
        place = {RockClass.HYDROCARBON_SAND: 0.6, RockClass.CARBONATE: 0.95}.get(line.rock, 0.3)
        overlays += [Guide(x, y, colour, 1.8), *_named(x, y, axes, names[line.rock], colour, place)]
        if line.rock != RockClass.HYDROCARBON_SAND:
            overlays += [
                Label(x[i], y[i], f"{line.porosity[i]:.0%}", colour, "bottom right", True, size=9)
                for i in range(10, x.size, 10)
            ]
    return overlays


def _sands(model: RockModel, porosity: FloatArray) -> dict[str, tuple[Elastic, str, str]]:
    return {
        "Soft sand": (model.adjusted(stiffness=0).clastic(porosity, 0.0), _DARK_SAND, "dash"),
        "Stiff sand": (model.adjusted(stiffness=1).clastic(porosity, 0.0), _DARK_SAND, "solid"),
    }


def velocity_bounds(model: RockModel, axes: tuple[Axis, Axis]) -> list[Overlay]:
    """For Vp against porosity."""
    porosity = np.linspace(0, model.pack.critical_porosity, 81)
    curves = {
        "Upper bound": (model.bound(porosity, upper=True), INK, "dot"),
        "Lower bound": (model.bound(porosity, upper=False), INK, "dot"),
        "Shale": (model.clastic(porosity, 1.0), SHALE, "solid"),
    } | _sands(model, porosity)
    overlays: list[Overlay] = []
    for (name, (rock, colour, dash)), at in zip(
        curves.items(), (0.6, 0.3, 0.1, 0.15, 0.75), strict=True
    ):
        overlays += [Guide(porosity, rock.vp, colour, 1.4, dash)]
        overlays += _named(porosity, rock.vp, axes, name, colour, at)
    return overlays


def shear_trends(axes: tuple[Axis, Axis], model: RockModel | None = None) -> list[Overlay]:
    """For Vs against Vp: Greenberg and Castagna's trends, and a model's soft and stiff sand."""
    vp = np.linspace(shear.SLOWEST_VP_M_S, 7500, 120)
    colours = LITHOLOGY_COLOURS | {"sandstone": _DARK_SAND}
    overlays: list[Overlay] = []
    for (name, colour), at in zip(colours.items(), (0.55, 0.72, 0.05, 0.3), strict=True):
        vs = shear.trend(name, vp)
        overlays += [Guide(vp, vs, colour), *_named(vp, vs, axes, name.capitalize(), colour, at)]
    if model:
        sands = _sands(model, np.linspace(0, model.pack.critical_porosity, 41)).values()
        overlays += [Guide(rock.vp, rock.vs, INK, 1, dash) for rock, _, dash in sands]
    return overlays


def diagram_axes(porosity: FloatArray) -> tuple[Axis, Axis]:
    top = max(round_limits(porosity)[1], 0.45)
    return Axis("Shale volume (v/v)", (-0.04, 1.04)), Axis(
        "Total porosity (v/v)", (0, min(top, 0.7))
    )


def shale_diagram(ends: EndPoints) -> list[Overlay]:
    """The Thomas-Stieber diagram, with lines of equal laminar shale every 20 %."""
    sand, structural, shale, dispersed = (np.array(c) for c in ends.corners.values())
    laminar, pores, grains = (TYPE_COLOURS[ShaleType(n)] for n in (1, 2, 3))

    def through(*points: FloatArray) -> list[FloatArray]:
        return list(np.array(points).T)

    overlays: list[Overlay] = []
    for share in (0.2, 0.4, 0.6, 0.8):
        x, y = through(*(p + share * (shale - p) for p in (dispersed, sand, structural)))
        overlays += [Guide(x, y, MUTED, 0.7, "dot")]
        overlays += [Label(x[0], y[0], f"{share:.0%}", MUTED, "bottom center", size=9)]
    sides = ((dispersed, shale, MUTED), (structural, shale, MUTED), (sand, shale, laminar))
    for first, last, colour in (*sides, (sand, dispersed, pores), (sand, structural, grains)):
        x, y = through(first, last)
        overlays.append(Guide(x, y, colour, 1.0 if colour == MUTED else 2.0))
    names = (
        (dispersed, "Dispersed", pores, "bottom left"),
        (structural, "Structural", grains, "top center"),
        ((sand + 3 * shale) / 4, "Laminar", laminar, "top right"),
    )
    return overlays + [Label(p[0], p[1], text, c, where, size=11) for p, text, c, where in names]
