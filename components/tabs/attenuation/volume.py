"""Q through the volume, mapped at an offset from a horizon beside any imported map."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from analysis.attenuation.quality import DEFAULT_MOST_Q
from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.model.seismic import Survey, Volume
from analysis.seismic import grid
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.horizons import horizon_on_grid, on_grid
from analysis.workflows.common.q_layers import THIN_M
from analysis.workflows.engine import saving
from analysis.workflows.engine.workflow import Result, no_progress
from analysis.workflows.horizon_map import extract
from components.controls.job_panel import job_panel, save_button
from components.controls.score_card import score_card
from components.controls.section_plot import map_plot
from components.figures.base_map import MapWell, Surface, trace_near
from components.figures.colour_scales import colours_for
from components.figures.scores import predicted_against_measured
from components.page.page import Page
from components.page.view import View
from components.tabs.attenuation import inputs, q_charts

SOURCES = {"vsp-q": "VSP", "drift-q": "Drift"}
# Above this many samples the prediction waits for Run.
MOST_SAMPLES_UNASKED = 5_000_000
HELP = (
    "1000/Q at the wells is predicted from seismic attributes and impedance, and scored with each "
    "well hidden in turn. A second pass takes the first as one more attribute.\nLoss shows in the "
    "reflections below the rock that causes it, so the map tells where better than how "
    f"deep. Blank: no well sampled that layer, or Q is above {DEFAULT_MOST_Q:g} and unresolved."
)
ZONE_HELP = (
    "The scores then speak of that layer alone. The default is the layer whose Q "
    "differs most between the wells."
)


def draw(view: View, page: Page) -> None:
    project, settings = view.project, page.settings
    scale = q_charts.choose_scale(page.toolbar)
    stacks = [d for d in project.datasets("seismic", computed=False) if not d.well_id]
    horizons = [dataset.name for dataset in project.datasets("horizon")]
    if not (stacks and horizons):
        raise UserError(
            "A Q map needs a horizon. Import one, or track one in Sections."
            if stacks
            else "A Q map needs a stack. Import a SEG-Y file in the Data tab."
        )
    source = settings.segmented(
        "source", "Q logs from", SOURCES, "vsp-q" if project.datasets("vsp") else "drift-q"
    )
    target = f"INVQ@{source}"
    wells = [well for well in project.wells() if well.has(target)]
    if not wells:
        buttons = page.message(
            f"The map is trained on Q logs, and no {SOURCES[source]} Q is saved yet. Compute it in "
            "every well that has the data, and keep it in the project."
        )
        save_button(buttons, "Compute and save Q logs", source, inputs.log_values(page, source))
        return
    values: dict[str, Any] = {"target": target}
    if len(stacks) > 1:
        names = [dataset.name for dataset in stacks]
        values["seismic"] = settings.select("seismic", "Seismic", names)
    spread = _spread_by_zone(wells, target)
    zones = {"": "All layers"} | {zone: zone for zone in spread}
    varied = max(spread, key=lambda zone: spread[zone]) if any(spread.values()) else ""
    values["zone"] = settings.select("train", "Train in", zones, varied, help=ZONE_HELP)
    row = settings.row()
    values["passes"] = row.segmented("passes", "Passes", ["1", "2"])
    values |= row.form("predict-volume", "model")
    small = np.prod(stacks[0].shape) <= MOST_SAMPLES_UNASKED
    result = job_panel(
        page, settings, "predict-volume", values, auto=bool(small), save="Save volume", name="INVQ"
    )
    if any(saving.is_stale(project, well.sources(target)[0][0]) for well in wells):
        page.warn("The data behind the saved Q logs has changed. Save them again.")
    logs = settings.section("Q logs", folded=True)
    save_button(logs, "Save them again", source, inputs.log_values(page, source))
    if result is None:
        waiting = "Predicting" if small else "Press Run to predict"
        page.message(f"{waiting} Q through the volume from the logs of {len(wells)} wells.")
        return

    volume = result.volumes["prediction"]
    marks = _map_wells(view, volume.survey, wells)
    with page.guard("map", "Q map"):
        loss = _q_map(page, result, volume, horizons, marks, scale.inverse)
        _imported_map(page, volume.survey, loss, marks)
    score_card(page, "scores", result.summary, "1000/Q")
    compared = result.tables["comparison"]
    blind = predicted_against_measured(
        compared["target"].to_numpy(), compared["blind"].to_numpy(), "1000/Q", "", compared["well"]
    )
    page.plot("blind", "At hidden wells", blind, help=HELP)
    beside = "other" if any(panel.area == "other" for panel in page.panels) else "map"
    page.layout(f"map {beside}", "scores blind", rows="1.5fr 1fr")


def _spread_by_zone(wells: list[Well], target: str) -> dict[str, float]:
    """The standard deviation between wells of each zone's mean; 0 unless most wells have it."""
    means: dict[str, list[float]] = {}
    for well in wells:
        log = well.curve(target)
        for zone in well.zones:
            inside = log.between(zone.top_m, zone.base_m)
            known = inside.values[np.isfinite(inside.values)]
            thick = known.size * log.step_m >= THIN_M
            means.setdefault(zone.name, []).extend([float(known.mean())] if thick else [])
    least = max(3, 0.75 * len(wells))
    return {zone: float(np.std(own)) if len(own) >= least else 0.0 for zone, own in means.items()}


def _map_wells(view: View, survey: Survey, wells: list[Well]) -> list[MapWell]:
    chosen = view.well.name
    return [
        MapWell(header.name, np.array([header.x_m]), np.array([header.y_m]), header.name == chosen)
        for header in (well.header for well in wells)
        if header.x_m is not None and header.y_m is not None and grid.has_coordinates(survey)
    ]


def _lossiest(
    project: Project, compared: pd.DataFrame, survey: Survey, names: list[str], wells: list[MapWell]
) -> tuple[str, float]:
    """The nearest horizon to the middle of the wells' most lossy rock, and the offset to it."""
    lossy = compared[compared["target"] >= 0.8 * compared["target"].quantile(0.97)]
    lossy = lossy[lossy["well"] == lossy["well"].mode()[0]]
    row = lossy.iloc[len(lossy) // 2]
    place = [trace_near(survey, w.x[0], w.y[0]) for w in wells if w.name == row["well"]]
    offsets = {}
    for name in names:
        try:
            surface = horizon_on_grid(project, name, survey)
        except UserError:
            continue
        at_well = surface[place[0]] if place else np.nan
        time_s = at_well if np.isfinite(at_well) else np.nanmedian(surface)
        offsets[name] = row["twt_ms"] - 1000 * time_s
    name = min(offsets, key=lambda name: abs(offsets[name]), default=names[0])
    return name, float(round(offsets.get(name, 0.0), -1))


def _q_map(
    page: Page,
    result: Result,
    volume: Volume,
    horizons: list[str],
    wells: list[MapWell],
    inverse: bool,
) -> FloatArray:
    project, survey = page.view.project, volume.survey
    first, first_ms = _lossiest(project, result.tables["comparison"], survey, horizons, wells)
    name = page.toolbar.select("horizon", "Horizon", horizons, first, width=170)
    offset_ms = page.toolbar.number("offset", "Offset", first_ms * (name == first), "ms", width=90)
    times_s = horizon_on_grid(project, name, survey) + (offset_ms or 0.0) / 1000
    loss = extract(volume, times_s, None, "mean", no_progress)
    where = f"{name} {offset_ms:+g} ms" if offset_ms else name
    resolved = np.where(loss > 1000 / DEFAULT_MOST_Q, loss, np.nan)
    if not np.isfinite(resolved).any():
        raise UserError(f"There is no resolved Q at {where}. Move the offset into the logged rock.")
    values = loss.clip(0) if inverse else 1000 / resolved
    # Q has a long tail of high, poorly known values, which must not take up the colours.
    low, high = np.nanpercentile(values, [2, 98 if inverse else 85]).tolist()
    colours = colours_for(values, palette="Inferno", limits=(low, high))
    # High loss is bright on either scale.
    colours = colours if inverse else replace(colours, stops=colours.stops[::-1])
    label = "1000/Q" if inverse else "Q"
    surface = Surface(values, colours, label)
    map_plot(page, "map", f"{label} at {where}", survey, surface=surface, wells=wells, help=HELP)
    return loss


def _imported_map(page: Page, survey: Survey, loss: FloatArray, wells: list[MapWell]) -> None:
    project = page.view.project
    maps = {dataset.name: dataset for dataset in project.datasets("map")}
    if not maps:
        page.settings.note("Import a map, such as fracture density, to see it beside Q.")
        return
    dataset = maps[page.settings.select("beside", "Beside it", list(maps))]
    values = on_grid(project, dataset, survey)
    both = np.isfinite(values + loss)
    if both.sum() < 3 or not (np.ptp(values[both]) and np.ptp(loss[both])):
        page.message(
            f"{dataset.name} shares no varying part with the Q map.", "other", dataset.name
        )
        return
    r = np.corrcoef(values[both], loss[both])[0, 1]
    map_plot(
        page,
        "other",
        f"{dataset.name}: r {r:z.2f} with 1000/Q",
        survey,
        surface=Surface(values, colours_for(values), dataset.name, dataset.meta.get("unit", "")),
        wells=wells,
        help="r is Pearson's, trace by trace. Smooth maps correlate by chance more easily than "
        "their many traces suggest.",
    )
