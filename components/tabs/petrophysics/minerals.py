"""The mineral column, with rebuilt logs, misfit and uncertainty."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.model.curve import Curve
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.petrophysics.assemblages import LOGS
from analysis.workflows.engine.workflow import Result
from analysis.workflows.minerals.running import POOR_MISFIT, UNITS, components_of
from components.controls.depth_plot import depth_plot
from components.controls.end_points import end_point_controls, end_point_table
from components.figures.rock_colours import SHALE
from components.figures.scales import number
from components.figures.theme import BAD, INK, class_colour, faded
from components.figures.track_parts import Classes, Line, Shade, Stack, Track
from components.figures.tracks import extent
from components.page.actions import Event, action
from components.page.page import Page, Table
from components.page.view import View
from components.tabs.petrophysics.keeping import keeping_controls

# In the order that they are stacked; the user's own minerals go before the fluids.
_SOLIDS = {
    "clay": SHALE,
    "kerogen": "#5b6270",
    "quartz": "#f3d34a",
    "feldspar": "#f5a36c",
    "calcite": "#4dabf7",
    "dolomite": "#9467d6",
    "anhydrite": "#e377c2",
    "gypsum": "#f7c6dc",
    "halite": "#63d9b5",
}
_FLUIDS = {"gas": "#e03131", "water": "#d5ecfb"}
_OTHER_SCALES = {"U": ((0.0, 20.0), "#d6336c"), "UGR": ((0.0, 200.0), "#ae3ec9")}
_ORIGINS = {"given": "set here", "zone": "saved for zone", "well": "saved for well"}
HELP = (
    "At each depth, minimises `Σ ((log − Σ V · end point) / σ)²` with `V ≥ 0` and `Σ V = 1`.\n"
    "Coloured curves are the logs as fitted; the thin ones are rebuilt from the volumes. Misfit "
    "is the RMS residual in σ: above 2, the minerals or end points are wrong, or the hole is bad."
    "\nWith as many minerals as logs the misfit can be zero and prove nothing. The uncertainty "
    "is one standard deviation, and takes the choice of minerals as right."
)


@action
def open_zone(view: View, event: Event) -> None:
    view.set("zone", event["row"]["zone"] or None)


def _column(result: Result) -> Track:
    present = result.summary["components"]
    own = [name for name in present if name not in _SOLIDS | _FLUIDS]
    colours = _SOLIDS | {name: class_colour(9 + n) for n, name in enumerate(own)} | _FLUIDS
    curves = {name: result.curve(f"V_{name.upper()}") for name in colours if name in present}
    parts = [(name, curve.values, colours[name]) for name, curve in curves.items()]
    return Track(stack=Stack(curves["water"].depth_m, parts), title="Volumes", width=1.8)


def _rebuilt(result: Result, log: str) -> Track:
    measured = replace(result.curve(log), unit=UNITS[log])
    if np.isnan(measured.values).all():
        return Track()
    scale, colour = _OTHER_SCALES.get(log) or (FAMILIES[log].scale, FAMILIES[log].colour)
    label = result.details[0].gamma_log if log == "GR" else log
    rebuilt = result.curve(f"{log}_REBUILT")
    rebuilt = replace(rebuilt, values=np.where(np.isnan(measured.values), np.nan, rebuilt.values))
    lines = [
        Line.of(rebuilt, "rebuilt", scale, INK, width=0.6),
        Line.of(measured, label, scale, colour, width=1.3),
    ]
    return Track(lines, width=0.6 if log == "UGR" else 0.85)


def _quality(result: Result, component: str) -> list[Track]:
    misfit = Line.of(result.curve("MISFIT"), "Misfit", (0, 2 * POOR_MISFIT), BAD)
    names = [component] if component else result.summary["components"]
    spreads = [result.curve(f"SD_{name.upper()}").values for name in names]
    spread = Curve("SD", misfit.curve.depth_m, np.max(spreads, axis=0), "v/v")
    uncertainty = Line.of(spread, f"± {component or 'largest'}", (0, 0.3), "#f08c00")
    hole = result.curve("BAD_HOLE")
    hole = replace(hole, values=np.where(hole.values > 0, 1, np.nan), categories={1: "bad hole"})
    return [
        Track(classes=Classes.of(hole, {"bad hole": "#f72585"}), width=0.08),
        Track([uncertainty], [Shade(0.0, uncertainty, faded("#f08c00", 0.25))], width=0.7),
        Track([misfit], [Shade(0.5, misfit, faded(BAD, 0.4))], width=0.9),
    ]


def _models(models: pd.DataFrame) -> Table:
    rows = models.assign(origin=models["origin"].replace(_ORIGINS))
    where = ["zone"] if (rows["zone"] != "").all() else ["zone", "top_m"]
    return Table(
        rows[
            [*where, "minerals", "misfit", *["origin"] * bool((rows["origin"] != "proposed").any())]
        ],
        {"origin": "From"},
        hidden=["zone"] if (rows["zone"] == "").all() else [],
        digits=2,
        on_click=open_zone,
    )


def draw(view: View, page: Page) -> None:
    well, zone, settings = view.well, page.toolbar.zone(), page.settings
    components = components_of(view.project)
    values = {"well": well.name, "zone": zone} | settings.form(
        "minerals",
        "minerals",
        per_well=True,
        options={"minerals": list(components)},
        placeholders={"minerals": "Saved or proposed"},
    )
    values |= settings.form(
        "minerals", "logs", "smoothing_m", options={"logs": LOGS}, placeholders={"logs": "All"}
    )
    component = settings.select(
        "spread", "Uncertainty of", {"": "Largest"} | {n: n for n in [*components, "water"]}
    )
    weights = settings.section("Log uncertainties", folded=True)
    for pair in zip(LOGS[::2], LOGS[1::2], strict=True):
        values |= weights.row().form("minerals", *(f"sigma_{log.lower()}" for log in pair))
    values |= weights.form("minerals", "mud", "gamma_log", "barite_pef")
    end_point_controls(settings.section("End points", folded=True))
    keeping_controls(page, "minerals", values)

    page.layout("tracks tracks", "models end-points", columns="1fr 1.05fr", rows="1fr 176px")
    end_point_table(page, "end-points", components)
    try:
        result = page.run("minerals", values)
    except UserError as error:
        page.message(str(error), "tracks", well.name)
        page.layout("tracks", "end-points")
        return
    column, summary = _column(result), result.summary
    quality = _quality(result, component if component in summary["components"] else "")
    depth_plot(
        page,
        "tracks",
        well.name,
        well,
        [column, *(_rebuilt(result, log) for log in LOGS), *quality],
        depths_m=None if zone else extent([column]),
        help=HELP,
        caption=f"{summary['samples']:,} depths · median misfit "
        f"{number(summary['median_misfit'], 2)} · {summary['poorly_rebuilt']:.0%} poorly rebuilt",
    )
    help = "What was solved for in each zone, besides water. Click a zone to change its minerals."
    page.table("models", "Minerals by zone", _models(result.tables["models"]), help=help)
