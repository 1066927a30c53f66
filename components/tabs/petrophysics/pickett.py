"""The Pickett plot, where Rw and m are picked."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.petrophysics.interpretation import Interpretation
from analysis.petrophysics.saturation import Archie, water_line
from analysis.workflows.engine.runner import Request
from analysis.workflows.engine.workflow import Result
from analysis.workflows.petrophysics.settling import main_zone
from components.controls.lasso import Lasso
from components.figures.base import Axis, add_handle
from components.figures.crossplot import Colouring, Guide, Label, Overlay, crossplot
from components.figures.scales import number, round_limits
from components.figures.theme import MUTED
from components.page.actions import Event, action
from components.page.page import Page
from components.page.view import View
from components.tabs.petrophysics.keeping import set_parameter

# The porosities at which the water line is held.
HANDLES = {"rw": 0.4, "m": 0.02}
POROSITY_LIMITS = (0.01, 1.0)
PLAUSIBLE_M = (1.2, 3.5)
# Points spanning less than this ratio of porosity do not fix a slope.
LEAST_SPREAD = 1.5
_WATER = "#1c7ed6"
HELP = (
    "`log RT = log(a Rw) − m log φ − n log Sw`\nWater-bearing rock lies on the blue line, and "
    "hydrocarbon to its right. Drag the upper dot to set Rw and the lower one to set m, or lasso "
    "wet points to fit the line to them.\nOnly rock within the VSH cut-off is shown. The lines are "
    "Archie's, so they hold for clean rock with one salinity."
)


@dataclass(frozen=True, eq=False)
class _Points:
    resistivity: FloatArray
    porosity: FloatArray
    shale: FloatArray
    used: Interpretation


def _points(view: View, result: Result) -> _Points:
    used = main_zone(result.details).values
    porosity = result.curve(used.wetted_porosity)
    resistivity = view.well.curve("RT").at(porosity.depth_m)
    return _Points(resistivity, porosity.values, result.curve("VSH").values, used)


def _resistivity(used: Interpretation, porosity: FloatArray, water: float = 1.0) -> FloatArray:
    rock = Archie(used.rw, used.a, used.m, used.n)
    return np.asarray(1 / (rock.wet_conductivity(porosity) * water**used.n))


def _set_line(
    view: View, resistivity: FloatArray, porosity: FloatArray, a: float, m: float
) -> None:
    rw = float(np.median(resistivity * porosity**m)) / a
    set_parameter(view, "petrophysics", "rw", float(f"{min(rw, 100):.3g}"))
    set_parameter(view, "petrophysics", "m", m)


@action
def drag_line(view: View, event: Event) -> None:
    used = _points(view, Request(view.project, "petrophysics", event["values"]).run()).used
    resistivity, porosity, m = np.array([event["x"]]), np.array([event["y"]]), used.m
    if event["key"] == "m":
        pivot = np.array([HANDLES["rw"]])
        if event["y"] * LEAST_SPREAD > pivot[0]:
            raise UserError("Keep the lower dot well below the upper one: it sets the slope.")
        held = _resistivity(used, pivot)
        slope = water_line(np.r_[resistivity, held], np.r_[porosity, pivot])[1]
        resistivity, porosity, m = held, pivot, round(min(max(slope, 1), 5), 2)
    _set_line(view, resistivity, porosity, used.a, m)


@action
def fit_line(view: View, event: Event) -> None:
    if len(event.get("x") or ()) < 3:
        return
    points = _points(view, Request(view.project, "petrophysics", event["values"]).run())
    used, lasso = points.used, Lasso("pickett", event["x"], event["y"])
    wet = lasso.holds(points.resistivity, points.porosity, True, True)
    wet &= ~(points.shale > used.vsh_cutoff)
    if not wet.any():
        raise UserError("The lasso holds no points. Draw it round water-bearing rock.")
    resistivity, porosity = points.resistivity[wet], points.porosity[wet]
    low, high = np.percentile(porosity, [5, 95])
    m = round(water_line(resistivity, porosity)[1], 2) if high >= LEAST_SPREAD * low else np.nan
    fixed = PLAUSIBLE_M[0] <= m <= PLAUSIBLE_M[1]
    _set_line(view, resistivity, porosity, used.a, m if fixed else used.m)
    what = "Rw and m" if fixed else "Rw"
    view.notify(f"Fitted {what} to {wet.sum():,} points." + " They do not fix m." * (not fixed))


def draw_pickett(page: Page, result: Result, values: dict[str, object]) -> None:
    points = _points(page.view, result)
    used, ends = points.used, np.array(POROSITY_LIMITS)
    kept = ~(points.shale > used.vsh_cutoff)
    held = _resistivity(used, np.array(list(HANDLES.values())))
    first, last = round_limits(
        np.r_[held, round_limits(points.resistivity[kept], True, 1)], True, 0
    )
    overlays: list[Overlay] = [Guide(_resistivity(used, ends), ends, _WATER, 1.8)]
    for water in (0.5, 0.2):
        overlays.append(Guide(_resistivity(used, ends, water), ends, MUTED, 1, "dot"))
        height = np.array([0.9 * water + 0.25])
        place = float(_resistivity(used, height, water)[0])
        overlays.append(Label(place, height[0], f"Sw {water:g}", MUTED, "top right"))
    plot = crossplot(
        points.resistivity,
        points.porosity,
        Axis("RT (ohm.m)", (first, last), log=True),
        Axis(f"{used.wetted_porosity} (v/v)", POROSITY_LIMITS, log=True),
        Colouring("VSH", points.shale, (0, used.vsh_cutoff or 1)),
        overlays,
        kept=kept,
        most=3000,
    )
    for (key, porosity), x in zip(HANDLES.items(), held.tolist(), strict=True):
        add_handle(plot.figure, key, x=x, y=porosity, colour=_WATER, label=key.replace("rw", "Rw"))
    page.plot(
        "pickett",
        f"Pickett plot: Rw {number(used.rw)} ohm.m, m {number(used.m)}",
        plot.figure,
        help=HELP,
        caption=plot.counts,
        on_drag=drag_line.using(values=values),
        on_select=fit_line.using(values=values),
    )
