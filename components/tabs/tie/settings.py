"""The tie's settings, which start from those of the well's saved tie."""

from typing import Any

from analysis.store.records import Dataset
from analysis.workflows.common.time_depth import saved_tie
from analysis.workflows.engine import saving
from analysis.workflows.engine.workflow import Result
from components.controls.job_panel import save_button
from components.page.page import Page
from components.tabs.tie import pins

_BY_WAVELET = {"ricker": ["frequency_hz"], "ormsby": ["corners_hz"]}


def form(page: Page, dataset: Dataset) -> dict[str, Any]:
    view, controls = page.view, page.settings
    well = view.well
    tie = saved_tie(well)
    origin = (
        saving.origin(view.project, tie) if tie and tie.meta["seismic"] == dataset.name else None
    )
    saved = origin.provenance.parameters if origin else {}
    header = {"kb_m": well.header.kb_m, "ground_m": well.header.ground_m}
    automatic = dict.fromkeys(
        ("start_ms", "end_ms", "phase_deg", "frequency_hz", "max_shift_ms"), "Automatic"
    )
    own: dict[str, Any] = {"defaults": saved, "placeholders": automatic | header}
    values = {"well": well.name, "seismic": dataset.name}
    values |= controls.row().form("tie", "start_ms", "end_ms", per_well=True, **own)
    values |= controls.form("tie", "fit", "wavelet", **own)
    values |= controls.form("tie", *_BY_WAVELET.get(values["wavelet"], []), **own)
    values |= controls.row().form("tie", "wavelet_ms", "phase_deg", **own)
    values |= pins.controls(controls.section("Pins", help=pins.HELP), saved.get("pins", []))
    values |= controls.section("Search", folded=True).form(
        "tie", "max_shift_ms", "max_velocity_change", "knot_ms", "chance_trials", **own
    )
    datum = controls.section("Datum and drift", folded=well.header.kb_m is not None)
    values |= datum.form("tie", "kb_m", "ground_m", per_well=True, **own)
    values |= datum.form(
        "tie",
        "water_velocity",
        "replacement_velocity",
        "drift_smoothing_m",
        "max_distance_m",
        **own,
    )
    return values


def add_saving(page: Page, values: dict[str, Any], result: Result) -> None:
    save_button(page.toolbar, "Save tie", "tie", values)
    tie = saved_tie(page.view.well)
    if tie is None:
        page.toolbar.note("Not saved yet")
    elif tie.meta == result.drafts[0].meta:
        page.toolbar.note("Saved: every tab uses this tie")
    else:
        page.toolbar.note(f"Differs from the saved tie (r {tie.meta['r']:.2f})")
