"""Predicted shear velocity beside the measured log."""

from collections.abc import Mapping
from typing import Any

from analysis.rockphysics.lithology import LITHOLOGIES
from analysis.workflows.common.rock_logs import velocity
from analysis.workflows.shear import FRACTIONS
from components.controls.curve_choice import curve_options
from components.controls.depth_plot import depth_plot, log_track
from components.controls.job_panel import save_button
from components.controls.score_card import score_card
from components.figures import rock_overlays
from components.figures.base import Axis
from components.figures.crossplot import Colouring
from components.figures.scales import round_limits
from components.figures.theme import BAD, INK
from components.figures.track_parts import Stack, Track
from components.page.controls import Controls
from components.page.page import Page
from components.page.view import View
from components.tabs.rock_physics import shared

HELP = (
    "Greenberg-Castagna: `Vs = a2 Vp² + a1 Vp + a0` for each lithology, and the mean of their "
    "arithmetic and harmonic averages. In pay it is iterated through Gassmann.\nShale comes from "
    "the gamma ray, and the rest is divided by the neutron-density separation. Coal, salt, "
    "anhydrite and kerogen have no trend here."
)


def _errors(panel: Controls, well: str, summary: Mapping[str, Any]) -> None:
    if not summary["count"]:
        panel.note(f"{well} has no shear log here, so its own error is unknown.")
        return
    errors = {"published trends": summary["uncalibrated_mae_percent"]}
    if "blind" in summary:
        errors = {"calibrated": summary["mae_percent"]} | errors
    errors["mudrock line"] = summary["mudrock_mae_percent"]
    listed = ", ".join(f"{name} {value:.1f} %" for name, value in errors.items())
    panel.note(f"Mean absolute error over {summary['count']:,} depths of {well}: {listed}.")


def draw(view: View, page: Page) -> None:
    well, settings = view.well, page.settings
    values: dict[str, Any] = {"well": well.name, "zone": page.toolbar.zone()}
    values |= settings.form("shear", "calibrate")
    if values["calibrate"]:
        logged = [other.name for other in view.project.wells() if velocity(other, "VS")]
        choices, hint = {"calibrate_on": logged}, {"calibrate_on": "All with shear"}
        values |= settings.form("shear", "calibrate_on", options=choices, placeholders=hint)
    values |= settings.form(
        "shear",
        "shale",
        options={"shale": curve_options(well)},
        placeholders={"shale": "From the gamma ray"},
    )
    values |= shared.fluid_form(settings)
    result = page.run("shear", values)
    save_button(settings, "Save predicted shear", "shear", values)
    settings.note("Once saved, it stands in wherever this well has no shear log.")
    table = result.tables["curves"]
    table = table.assign(
        RATIO=table["VP"] / table["VS_MEASURED"], GUESS=table["VP"] / table["VS_PREDICTED"]
    )
    measured = bool(result.summary["count"])
    vp, vs = table["VP"].to_numpy(), table["VS_MEASURED" if measured else "VS_PREDICTED"].to_numpy()
    axes = (
        Axis("Vp (m/s)", round_limits(vp)),
        Axis(f"{'Measured' if measured else 'Predicted'} Vs (m/s)", round_limits(vs)),
    )
    cloud = shared.Cloud(
        "vs-vp", "Vs against Vp", vp, vs, axes, rock_overlays.shear_trends(axes), HELP
    )
    selected = shared.lassoed(page, [cloud])
    names, colours = (
        [n.capitalize() for n in LITHOLOGIES],
        list(rock_overlays.LITHOLOGY_COLOURS.values()),
    )
    fractions = table[FRACTIONS].to_numpy()
    parts = list(zip(names, fractions.T, colours, strict=True))
    tracks = [
        log_track(well, "GR", width=0.8),
        Track(stack=Stack(table["depth_m"].to_numpy(), parts), title="Lithology", width=0.7),
        shared.compared(table, "m/s", ("VP", "Vp", "#7950f2")),
        shared.compared(
            table, "m/s", ("VS_MEASURED", "Vs", INK), ("VS_PREDICTED", "Predicted", BAD)
        ),
        shared.compared(table, "", ("RATIO", "Vp/Vs", INK), ("GUESS", "Predicted", BAD)),
        shared.mark_track(table, selected),
    ]
    depth_plot(
        page, "tracks", well.name, well, tracks, depths_m=shared.span_of(table, "VP"), help=HELP
    )
    main = Colouring("Lithology", fractions.argmax(axis=1), classes=names, colours=colours)
    shared.plot_cloud(page, cloud, main, selected)
    calibrated = "blind" in result.summary
    panel = (
        score_card(page, "scores", result.summary, "m/s")
        if calibrated
        else page.panel("scores", "Error")
    )
    _errors(panel, well.name, result.summary)
    page.layout(
        "tracks vs-vp",
        "tracks scores",
        columns="1.5fr 1fr",
        rows=f"1fr {230 if calibrated else 100}px",
    )
