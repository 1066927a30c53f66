"""Layer Q from the VSP: t* down the well, Q by layer, and all wells together."""

import numpy as np
import pandas as pd

from analysis.store.well import Well
from analysis.workflows.engine.workflow import Result
from analysis.workflows.vsp_q.measuring import Measured
from components.controls.job_panel import save_button
from components.figures.base import Axis, Figure, chart, dots, line
from components.figures.depth import DepthUnit
from components.figures.theme import GOOD, INK, MUTED, WARNING, class_colour
from components.page.controls import Controls
from components.page.page import Page
from components.page.view import View
from components.tabs.attenuation import inputs, q_charts
from components.tabs.attenuation.q_charts import ERROR_HELP, VSP_COLOUR, QScale

T_STAR_HELP = (
    "t* is the attenuation time `∫ dt / Q`, counted from the reference level. One broken line is "
    "fitted to it against travel time, and its slope in each layer is 1/Q.\nThis is effective Q: "
    "it includes the loss that thin beds cause by scattering."
)
Q_HELP = (
    "Layer Q is the slope of t* between tops. Cumulative Q is `(T − Tref) / t*`. Interval Q is "
    "between adjacent levels, and seldom resolved. The centroid shift is a cross-check from the "
    f"same spectra.\n{ERROR_HELP}"
)
_SOURCES = {"tops": "between tops", "given": "as given", "changes of slope": "found from the data"}


def draw(view: View, page: Page) -> None:
    well = inputs.vsp_well(page)
    scale = q_charts.choose_scale(page.toolbar)
    inputs.layer_values(page.settings, "vsp-q")
    reference = page.settings.form(
        "vsp-q", "reference_m", per_well=True, placeholders={"reference_m": "Shallowest"}
    )
    inputs.spectral_values(page.settings)
    picking = inputs.pick_values(page.settings, well)
    values = inputs.vsp_q_values(page, well)
    if inputs.processed(page, well, picking) is None:
        return
    result = page.run("vsp-q", values | reference)
    _save_buttons(page.settings.section("Save Q logs"), values)
    measured: Measured = result.details[well.name]
    levels, layers = result.tables["levels"], result.tables["layers"]
    depths = q_charts.depth_axis(levels["depth_m"], view.depth)

    page.plot(
        "t-star",
        f"{well.name}: attenuation time",
        _t_star(levels, layers, depths, view.depth),
        help=T_STAR_HELP,
        data=lambda: levels,
    )
    page.plot("q", "Q", _q(levels, layers, depths, scale), help=Q_HELP, data=lambda: layers)
    _all_wells(page, well, values, result)
    more = {"Centroid": q_charts.whole(layers["q_centroid"])}
    page.table(
        "table",
        f"Layers, {_SOURCES[measured.layering.source]}. "
        f"Over all levels: {q_charts.in_words(measured.layering.overall)}",
        q_charts.layer_rows(layers, more),
        help=Q_HELP,
    )
    page.layout("t-star q wells", "table table table", rows="1.55fr 1fr")


def _save_buttons(section: Controls, values: dict[str, object]) -> None:
    row = section.row()
    save_button(row, "This well", "vsp-q", values)
    save_button(row, "All wells", "vsp-q", inputs.for_all_wells(values))


def _t_star(levels: pd.DataFrame, layers: pd.DataFrame, depths: Axis, unit: DepthUnit) -> Figure:
    def points(rows: pd.Series, column: str = "t_star_s") -> tuple[np.ndarray, np.ndarray]:
        return 1000 * levels[column][rows].to_numpy(), unit.show(levels["depth_m"][rows].to_numpy())

    used = levels["used"]
    traces = [
        dots(*points(used), "Levels", VSP_COLOUR, 4),
        line(*points(used, "t_star_fit_s"), "Layers", INK, 1.3),
    ]
    if (dropped := ~used & levels["t_star_s"].notna()).any():
        marker = {"color": WARNING, "symbol": "x", "size": 6}
        traces.append(dots(*points(dropped), "Left out", marker=marker))
    figure = chart(traces, Axis("t* (ms)"), depths)
    q_charts.mark_layers(figure, layers, unit)
    return figure


def _q(levels: pd.DataFrame, layers: pd.DataFrame, depths: Axis, scale: QScale) -> Figure:
    used = levels[levels["used"]]
    depth = scale.unit.show(used["depth_m"].to_numpy())
    middle = scale.unit.show((0.7 * layers["top_m"] + 0.3 * layers["base_m"]).to_numpy())
    centroid = layers["q_centroid"].to_numpy()
    hollow = {"color": GOOD, "symbol": "diamond-open", "size": 7}
    traces = [
        dots(scale.values(used, "_interval"), depth, "Interval", MUTED, 3),
        line(scale.values(used, "_cumulative"), depth, "Cumulative", WARNING, 1.2),
        *q_charts.layer_traces(layers, "Layer", VSP_COLOUR, scale),
        dots(1000 / centroid if scale.inverse else centroid, middle, "Centroid", marker=hollow),
    ]
    return q_charts.q_chart(traces, layers, depths, scale)


def _all_wells(page: Page, well: Well, values: dict[str, object], own: Result) -> None:
    levels, caption = own.tables["levels"], ""
    if sum(bool(other.datasets("vsp")) for other in page.view.project.wells()) > 1:
        everyone = inputs.in_background(page, "vsp-q", inputs.for_all_wells(values))
        levels = everyone.tables["levels"] if everyone else levels
        caption = "" if everyone else "The other wells are being computed."
    levels, unit = levels[levels["used"]], page.view.depth
    traces = [
        line(
            1000 * rows["t_star_s"].to_numpy(),
            unit.show(rows["depth_m"].to_numpy()),
            str(name),
            class_colour(number),
            2.5 if name == well.name else 1,
        )
        for number, (name, rows) in enumerate(levels.groupby("well", sort=False))
    ]
    figure = chart(traces, Axis("t* (ms)"), q_charts.depth_axis(levels["depth_m"], unit))
    inside = {"orientation": "v", "x": 1, "xanchor": "right", "yanchor": "top"}
    figure["layout"] |= {
        "legend": inside | {"bgcolor": "rgba(0,0,0,0)"},
        "margin": {"t": q_charts.LEGEND_PX},
    }
    page.plot("wells", "Cumulative attenuation", figure, help=T_STAR_HELP, caption=caption)
