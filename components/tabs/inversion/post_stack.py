"""Post-stack inversion: a preview on any line, the residual, and the wells that it never saw."""

from typing import Any

import numpy as np

from analysis.store.records import Dataset
from analysis.workflows.engine.workflow import Result
from analysis.workflows.invert.inverter import Inverter
from components.controls.job_panel import job_panel, save_button
from components.controls.line_picker import pick_seismic
from components.controls.score_card import score_card
from components.controls.section_plot import section_plot
from components.controls.survey_overlays import wells_on
from components.controls.survey_preview import Preview, stacks, well_options
from components.figures.base import Axis, chart, line
from components.figures.colour_scales import colours_for, volume_colours
from components.figures.time_tracks import INVERSION_SERIES, wells_side_by_side
from components.page.page import Page, Table
from components.page.view import View

WORKFLOW = "invert"
METHOD_HELP = {
    "model-based": "With m = ln Z, minimises |d − W D m / 2|² + a |m − m₀|² + b |∇(m − m₀)|², "
    "solved directly. m₀ is the wells' impedance, spread along horizons and low-passed.",
    "sparse-spike": "Minimises |d − W D m / 2|² + a |m − m₀|² / 2 + λ |D m|₁ on each trace. "
    "It favours few reflectors, so layers come out blocky.",
    "coloured": "One filter gives the seismic the spectrum of the wells' impedance and turns it by "
    "−90°. The result is added to the starting model.",
}
BLIND_HELP = (
    "Each well is hidden in turn, and the starting model, wavelet and damping are made again "
    "without it. With one well, depth blocks are hidden instead. The log is cut to the seismic's "
    "band."
)
_BY_METHOD = {"model-based": ["damping", "smoothing"], "sparse-spike": ["damping", "sparsity"]}
_MOST_WELLS_SHOWN = 12


def draw(view: View, page: Page) -> None:
    showing = page.toolbar.segmented("show", "", {"section": "Section", "wells": "Blind wells"})
    dataset = pick_seismic(page.toolbar, stacks(view.project))
    preview = Preview.pick(page, dataset) if showing == "section" else None
    result = _settings(page, dataset)
    if result is None:
        page.message(
            "Preview ties the wells, scores the inversion blind, and inverts the line in view."
        )
        return
    summary = result.summary
    rivals = {"baseline": summary["starting_model"], "training": summary["fit"]}
    score_card(page, "score", summary | rivals | {"baseline_name": "starting model"})
    if preview:
        _sections(page, preview, result)
    else:
        _wells(page, result)


def _settings(page: Page, dataset: Dataset) -> Result | None:
    controls, options = page.settings, well_options(page, dataset)
    hints = {
        "wells": "All",
        "horizons": "All",
        "damping": "Best at wells",
        "start_ms": "Top",
        "end_ms": "Base",
    }
    values: dict[str, Any] = {"seismic": dataset.name}
    values |= controls.form(WORKFLOW, "method")
    values |= controls.row().form(
        WORKFLOW, *_BY_METHOD.get(values["method"], []), placeholders=hints
    )
    values |= controls.form(WORKFLOW, "wells", "horizons", options=options, placeholders=hints)
    values |= controls.row().form(
        WORKFLOW, "start_ms", "end_ms", placeholders=hints, defaults=_usual_window(page, dataset)
    )
    values |= controls.section("Wavelet and starting model", folded=True).form(
        WORKFLOW, "wavelet", "wavelet_ms", "cut_hz", "untied"
    )
    result = job_panel(
        page, controls, WORKFLOW, values | {"volume": False}, label="Preview", auto=True
    )
    if result:
        name = controls.text("name", "Save as", "impedance")
        save_button(controls, "Run the volume and save", WORKFLOW, values, name or None)
    return result


def _usual_window(page: Page, dataset: Dataset) -> dict[str, float]:
    """Where the record runs far below the wells, stop a little under the deepest."""
    wells = wells_on(page.view.project, dataset)
    located = [well.located for well in wells] if len(wells) <= _MOST_WELLS_SHOWN else []
    deepest = max((found[0].twt_s[-1] for found in located if found), default=np.inf)
    end = np.ceil(deepest * 10 + 1) / 10
    times = page.view.project.volume(dataset).survey.z
    return {"end_ms": round(end * 1e3)} if times[0] + 0.3 < end < 0.75 * times[-1] else {}


def _sections(page: Page, preview: Preview, result: Result) -> None:
    inverter: Inverter = result.details
    summary, table, shown = result.summary, result.tables["comparison"], preview.line
    z = inverter.survey.z
    page.layout(
        "section score",
        "section well",
        "lower well",
        columns="minmax(0, 1fr) clamp(250px, 28%, 400px)",
        rows="auto 1fr 38%",
    )
    colours = colours_for(table["log"].to_numpy(), "AI")
    impedance = shown.layer(
        preview.section(inverter.impedance), colours, label="Impedance", unit=summary["unit"], z=z
    )
    section_plot(
        page,
        "section",
        f"Impedance · {shown.title}",
        shown,
        [impedance],
        preview.overlays(table, "log", colours),
        share=0.5,
        help=f"{METHOD_HELP[summary['method']]}\nThe log is inserted in the same colours. These "
        "wells are in the starting model, so a match here is a fit, not a blind score.",
    )
    choices = {"residual": "Residual", "start": "Starting model", "seismic": "Seismic"}
    lower = page.settings.select("lower", "Lower section", choices)
    stack, caption = inverter.stack, ""
    if lower == "start":
        layer = shown.layer(
            preview.section(inverter.starting_model),
            colours,
            label="Impedance",
            unit=summary["unit"],
            z=z,
        )
    elif lower == "residual":
        layer = shown.layer(
            preview.section(inverter.residual), volume_colours(stack), label="Amplitude", z=z
        )
        caption = f"On the seismic's scale; {summary['residual_share']:.0%} of its RMS at wells."
    else:
        layer = shown.layer(stack)
    section_plot(
        page,
        "lower",
        choices[lower],
        shown,
        [layer],
        preview.overlays(),
        share=0.5,
        caption=caption,
        help="The residual is the seismic minus the synthetic of the result. It should look like "
        "noise: events left in it point to a wrong wavelet or too much damping.",
    )
    well = page.view.find_well()
    name = well.name if well and well.name in summary["wells"] else summary["wells"][0]
    rows = table[table["well"] == name]
    title, series = "Hidden from the inversion", INVERSION_SERIES
    if summary["scheme"] != "wells":
        title = "At the only well: a fit"
        series = {column.replace("blind", "fit"): look for column, look in INVERSION_SERIES.items()}
    page.plot("well", title, wells_side_by_side(rows, series), help=BLIND_HELP, data=lambda: rows)


def _wells(page: Page, result: Result) -> None:
    table, summary = result.tables["comparison"], result.summary
    page.layout(
        "wells wells score",
        "wells wells wavelet",
        "table table table",
        columns="1fr 1fr clamp(250px, 28%, 400px)",
        rows="auto 1fr 27%",
    )
    hidden = "well" if summary["scheme"] == "wells" else "depth block"
    names = summary["wells"][:_MOST_WELLS_SHOWN]
    page.plot(
        "wells",
        f"Impedance ({summary['unit']}) with each {hidden} hidden",
        wells_side_by_side(table[np.isin(table["well"], names)], INVERSION_SERIES),
        help=BLIND_HELP,
        caption=f"The first {len(names)} wells." if len(names) < len(summary["wells"]) else "",
        data=lambda: table,
    )
    wavelet = result.tables["wavelet"]
    shape = line(wavelet["time_ms"], wavelet["amplitude"], fill="tozeroy")
    shape["line"]["shape"] = "spline"
    page.plot(
        "wavelet",
        f"Wavelet, {summary['wavelet_phase_deg']:+z.0f}°",
        chart([shape], Axis("Time (ms)"), Axis()),
        help="Scaled so that the wells' reflectivity gives the seismic's amplitudes.",
    )
    headers = {
        f"{key}_{measure}": f"{label} {word}"
        for key, label in (("blind", "Blind"), ("starting_model", "Start"), ("fit", "Fit"))
        for measure, word in (("r", "r"), ("rmse", "RMSE"))
    }
    page.table("table", "By well", Table(result.tables["wells"], headers), help=BLIND_HELP)
