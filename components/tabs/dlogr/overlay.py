"""The scaled overlay, its baseline and LOM, and the TOC that follows."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from analysis.geochemistry import passey
from analysis.model.curve import Curve
from analysis.model.errors import UserError
from analysis.model.well import Interval
from analysis.store.well import Well
from analysis.workflows.common.selection import within
from analysis.workflows.engine.runner import Request
from analysis.workflows.engine.workflow import Result
from analysis.workflows.passey.calibration import Calibration
from analysis.workflows.passey.parameters import (
    BASE_OF,
    BASELINE_INTERVAL,
    BASELINE_VALUES,
    SAVED,
    TOPIC,
)
from components.controls.depth_plot import depth_plot, log_track, picked_depths
from components.controls.job_panel import save_button
from components.figures.scales import number, round_limits
from components.figures.theme import GOOD, INK, faded
from components.figures.track_parts import Classes, Line, Shade, Track
from components.figures.tracks import extent
from components.page.actions import Event, action
from components.page.controls import Controls, form_key
from components.page.page import Page
from components.page.view import View
from components.tabs.dlogr.lab_charts import draw_lab_charts

OVERLAY_DECADES = (3, 5)
_ORGANIC = "#b5651d"
_FLAG_COLOURS = {
    "reservoir": "#e6c229",
    "tight": "#4c78dd",
    "salt": "#e377c2",
    "bad-hole": "#7a869a",
}
HELP = (
    "`ΔlogR = log10(R / Rbase) + 0.02 (DT − DTbase)`; the factor is −2.5 for density, 4 for "
    "neutron.\n`TOC = max(ΔlogR, 0) × 10^(2.297 − 0.1688 LOM) + background`\n"
    "Drag over lean shale to make it the baseline: the two curves then lie together there. "
    "Scroll to zoom.\nReservoir rock, tight carbonate, salt and bad hole part the curves too. The "
    "narrow column flags them, and Mask out removes them. After Passey et al. (1990)."
)


def _forget(view: View, names: Sequence[str]) -> None:
    for name in names:
        view.set(form_key("passey", name, per_well=True), None)
        view.set(form_key("passey", name), None)


@action
def pick_baseline(view: View, event: Event) -> None:
    if depths := picked_depths(view, event):
        _forget(view, (*BASELINE_VALUES, *BASELINE_INTERVAL))
        for name, depth in zip(BASELINE_INTERVAL, depths, strict=True):
            view.set(form_key("passey", name, per_well=True), round(depth, 1))


@action
def save_calibration(view: View, event: Event) -> None:
    """Keep what is on screen, a proposed baseline included, for this well and zone."""
    well, zone = view.well, view.zone
    request = Request(view.project, "passey", event["values"])
    used = _main(request.run().details, zone)
    kept = request.workflow.parameters.parse(event["values"]).over(
        well.settings(TOPIC).get(zone or "", {})
    )
    values = kept.model_dump(include=set(SAVED), exclude_none=True)
    values |= {"r_base": used.r_base, BASE_OF[used.form]: used.porosity_log_base}
    if used.baseline_top_m is not None:
        values |= {"baseline_top_m": used.baseline_top_m, "baseline_base_m": used.baseline_base_m}
    well.save_setting(TOPIC, values, zone)
    _forget(view, SAVED)
    view.notify(f"Saved the baseline and LOM for {well.name}, {zone or 'all depths'}.")


@action
def reset_calibration(view: View, event: Event) -> None:
    if event["saved"]:
        view.well.save_setting(TOPIC, None, view.zone)
    _forget(view, SAVED)


def _main(calibrations: Sequence[Calibration], zone: str | None) -> Calibration:
    return next((c for c in calibrations if c.zone == (zone or "")), calibrations[0])


def _controls(settings: Controls, form: passey.Form, used: Calibration | None) -> dict[str, Any]:
    """The form, with the values in use showing in its empty boxes."""
    hints: dict[str, Any] = {
        "kerogen": "II",
        "lom_from": "Saved, else maturity",
        "masks": "Nothing",
    }
    if used:
        hints |= {name: getattr(used, name) for name in SAVED if hasattr(used, name)}
        hints |= {BASE_OF[form]: used.porosity_log_base, "lom_from": "Automatic"}

    def fields(controls: Controls, *names: str) -> dict[str, Any]:
        sources = {"maturity": "Ro or Tmax", "s2-toc": "S2-TOC chart", "fit": "Fit to lab TOC"}
        return controls.form(
            "passey", *names, per_well=True, placeholders=hints, options={"lom_from": sources}
        )

    baseline = settings.section("Baseline")
    values = fields(baseline.row(), "r_base", BASE_OF[form])
    values |= fields(baseline.row(), *BASELINE_INTERVAL)
    if used:
        baseline.note(f"{used.baseline_from.capitalize()}. Drag over lean shale to pick another.")
    maturity = settings.section("Maturity")
    values |= fields(maturity, "lom_from")
    if values.get("lom_from") == "s2-toc":
        values |= fields(maturity.row(), "kerogen", "immature_hi")
    values |= fields(maturity.row(), "lom", "background_toc")
    if used:
        maturity.note(f"LOM {number(used.lom)}: {used.lom_from}.")
    values |= settings.form("passey", "masks", placeholders=hints)
    return values


def _overlay(well: Well, result: Result, main: Calibration) -> Track:
    """The porosity log on the scale that makes it lie on resistivity at the baseline."""
    resistivity, porosity = well.curve("RT"), well.curve(passey.POROSITY_LOGS[main.form])
    per_unit = passey.DECADES_PER_UNIT[main.form]
    values = porosity.values.copy()
    for own in result.details:
        # In a zone with a baseline of its own, the log is shifted as on a paper overlay.
        if own is not main and own.zone:
            shift = np.log10(own.r_base / main.r_base) / per_unit
            shift += own.porosity_log_base - main.porosity_log_base
            rows = within(well.zone(own.zone), porosity.depth_m)
            values[rows] = porosity.values[rows] - shift
    first_decade = np.floor(np.log10(main.r_base) - 0.7)
    highest = round_limits(resistivity.at(result.curve("TOC").depth_m), log=True, trim=3)[1]
    decades = float(np.clip(np.log10(highest) - first_decade, *OVERLAY_DECADES))
    left = main.porosity_log_base + (np.log10(main.r_base) - first_decade) / per_unit
    ohms = Line.of(resistivity, scale=(10**first_decade, 10 ** (first_decade + decades)))
    label = porosity.name + (", shifted by zone" if len(result.details) > 1 else "")
    scale = (left, left - decades / per_unit)
    other = Line.of(replace(porosity, values=values), label, scale, "#1c7ed6")
    shades = [] if resistivity.points else [Shade(other, ohms, faded(_ORGANIC, 0.4))]
    return Track([ohms, other], shades, width=1.9)


def _toc(result: Result, points: bool) -> Track:
    toc, lab = result.curve("TOC"), result.tables["lab"]
    depth, values = lab["depth_m"].to_numpy(), lab["TOC_LAB"].to_numpy()
    measured = Curve("Lab TOC", depth, values, "wt%", points=True)
    most = max(2.0, round_limits(toc.values, trim=1)[1], round_limits(measured.values, trim=1)[1])
    computed = Line.of(replace(toc, points=points), scale=(0, most))
    lines = [computed, Line.of(measured, scale=(0, most), colour=INK)] if len(lab) else [computed]
    return Track(lines, [] if points else [Shade(0.0, computed, faded(_ORGANIC, 0.3))])


def _gamma(well: Well, result: Result) -> Track:
    """Source rocks are often far hotter than the usual scale allows."""
    track = log_track(well, "GR", "CALI", width=0.9)
    if gamma := well.find("GR"):
        most = max(150.0, round_limits(gamma.at(result.curve("TOC").depth_m), trim=1)[1])
        return replace(track, lines=[Line.of(gamma, scale=(0, most)), *track.lines[1:]])
    return track


def _buttons(page: Page, values: Mapping[str, Any]) -> None:
    view = page.view
    saved = (view.zone or "") in view.well.settings(TOPIC)
    unsaved = any(name in values for name in SAVED)
    row = page.settings.row()
    row.button(
        "Save baseline",
        save_calibration.using(values=dict(values)),
        kind="primary",
        disabled=view.project.read_only,
        hint="Keep the baseline and LOM for this well and zone.",
    )
    label = "Remove saved" if saved and not unsaved else "Reset"
    row.button(label, reset_calibration.using(saved=not unsaved), disabled=not (saved or unsaved))
    save_button(page.settings, "Save ΔlogR and TOC curves", "passey", values)


def draw(view: View, page: Page) -> None:
    well, zone = view.well, page.toolbar.zone()
    forms = [form for form, name in passey.POROSITY_LOGS.items() if well.has(name)]
    if not (forms and well.has("RT")):
        missing = "deep resistivity (RT)" if forms else "sonic, density or neutron log"
        raise UserError(
            f"ΔlogR needs resistivity and one porosity log. {well.name} has no {missing}. "
            "Choose another well, or set a curve's family in the Data tab."
        )
    chosen = page.toolbar.segmented(
        form_key("passey", "form"), "", {f: f.capitalize() for f in forms}
    )
    form = next(form for form in forms if form == chosen)
    values = {"well": well.name, "zone": zone, "form": form}
    values |= _controls(Controls(view), form, None)
    try:
        result = page.run("passey", values)
    except UserError:
        _controls(page.settings, form, None)
        page.settings.button("Reset", reset_calibration.using(saved=False))
        raise
    main = _main(result.details, zone)
    _controls(page.settings, form, main)
    _buttons(page, values)

    flags = Track(classes=Classes.of(result.curve("FLAG"), _FLAG_COLOURS), width=0.12)
    toc = _toc(result, well.curve("RT").points)
    bands = [
        (Interval("Baseline", own.baseline_top_m, own.baseline_base_m), GOOD)
        for own in result.details
        if own.baseline_top_m is not None
    ]
    top, base = extent([Track(toc.lines[:1])])
    if zone:
        # The baseline is often just outside the zone, so the rock round it is shown too.
        margin = 0.3 * (base - top)
        near = [band for band, _ in bands if top - 200 < band.top_m < base + 200]
        top = min([top - margin, *(band.top_m - margin / 3 for band in near)])
        base = max([base + margin, *(band.base_m + margin / 3 for band in near)])
    depth_plot(
        page,
        "tracks",
        well.name,
        well,
        [_gamma(well, result), _overlay(well, result, main), flags, toc],
        bands=bands,
        depths_m=(top, base),
        help=HELP,
        on_select=pick_baseline,
    )
    if len(result.tables["lab"]):
        draw_lab_charts(page, result, main, values)
        page.layout("tracks measured", "tracks s2", columns="1.75fr 1fr")
