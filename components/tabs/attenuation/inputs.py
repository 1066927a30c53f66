"""The settings and workflow runs that the views of this tab share."""

import math
from collections.abc import Mapping
from typing import Any

from analysis.model.errors import UserError
from analysis.store.well import Well
from analysis.workflows.engine.runner import Request
from analysis.workflows.engine.workflow import Result
from components.controls.job_panel import compute, job_panel
from components.page.controls import Controls
from components.page.page import Page

# A larger VSP takes seconds to process, so it gets a job with progress and cancel.
MOST_SAMPLES_AT_ONCE = 1_500_000
LAYER_HINTS = {"boundaries_m": "Tops", "min_thickness_m": "Automatic"}


def has_drift_data(well: Well) -> bool:
    return bool(well.datasets("checkshots")) and (well.has("DT") or well.has("VP"))


def vsp_well(page: Page) -> Well:
    well = page.view.well
    if not well.datasets("vsp"):
        others = [other.name for other in page.view.project.wells() if other.datasets("vsp")]
        remedy = f"These have one: {', '.join(others[:8])}." if others else ""
        remedy = remedy or "Drop its SEG-Y in the Data tab and set the kind to VSP."
        drift = " Drift Q works with its sonic and checkshots." if has_drift_data(well) else ""
        raise UserError(f"{well.name} has no VSP. {remedy}{drift}")
    return well


def pick_values(settings: Controls, well: Well, folded: bool = True) -> dict[str, Any]:
    """How the VSP is picked and where its source was. The same in every view."""
    names = [dataset.name for dataset in well.datasets("vsp")]
    picking = settings.section("Picking", folded)
    values: dict[str, Any] = {"well": well.name}
    if len(names) > 1:
        values |= picking.form(
            "vsp-q", "vsp", per_well=True, options={"vsp": names}, placeholders={"vsp": names[-1]}
        )
    values |= picking.row().form(
        "vsp-q", "event", "median_levels", placeholders={"median_levels": "Automatic"}
    )
    source = settings.section("Source", folded=True)
    hints = {"source_offset_m": "Headers", "source_elevation_m": "Headers"}
    for row in (
        ("source_offset_m", "source_azimuth_deg"),
        ("source_elevation_m", "source_delay_ms"),
        ("replacement_velocity",),
    ):
        values |= source.row().form("vsp-q", *row, per_well=True, placeholders=hints)
    return values


def spectral_values(
    settings: Controls, used: Mapping[str, Any] | None = None, folded: bool = False
) -> dict[str, Any]:
    """The band and window. ``used`` is a summary, whose values show in the empty boxes."""
    section = settings.section("Spectra", folded)
    hints = {name: round(used[name]) if used else "Automatic" for name in ("before_ms", "after_ms")}
    fields = {"direct": "Direct", "downgoing": "Median", "flattened": "As recorded"}
    values = section.row().form("vsp-q", "f_min", "f_max")
    values |= section.row().form("vsp-q", "before_ms", "after_ms", placeholders=hints)
    values |= section.row().form("vsp-q", "wavefield", "taper", options={"wavefield": fields})
    return values


def layer_values(settings: Controls, workflow: str) -> dict[str, Any]:
    section = settings.section("Layers")
    values = section.form(workflow, "boundaries_m", per_well=True, placeholders=LAYER_HINTS)
    return values | section.row().form(
        workflow, "min_thickness_m", "q_max", placeholders=LAYER_HINTS
    )


def vsp_q_values(page: Page, well: Well) -> dict[str, Any]:
    """Everything that the other views have set for ``vsp-q``, without showing the controls."""
    unseen = Controls(page.view)
    return pick_values(unseen, well) | spectral_values(unseen) | layer_values(unseen, "vsp-q")


def drift_values(settings: Controls, corner_hz: float | None = None) -> dict[str, Any]:
    section = settings.section("Frequencies")
    hints = {"f_seismic": corner_hz and round(corner_hz, 1)}
    values = section.row().form("drift-q", "f_seismic", "f_sonic", placeholders=hints)
    stacks = [d.name for d in settings.view.project.datasets("seismic", False) if not d.well_id]
    if len(stacks) > 1:
        values |= section.form("drift-q", "seismic", options={"seismic": stacks})
    values |= section.form("drift-q", "window_ms")
    values |= layer_values(settings, "drift-q")
    errors = settings.section("Errors", folded=True).row()
    return values | errors.form("drift-q", "checkshot_error_ms", "sonic_error")


def log_values(page: Page, workflow: str) -> dict[str, Any]:
    """The settings with which either workflow gives Q logs in all wells."""
    if workflow == "drift-q":
        return for_all_wells(drift_values(Controls(page.view)))
    return for_all_wells(vsp_q_values(page, page.view.well))


def for_all_wells(values: Mapping[str, Any]) -> dict[str, Any]:
    """Without what belongs to one well."""
    own = ("well", "vsp", "boundaries_m", "replacement_velocity")
    return {k: v for k, v in values.items() if k not in own and not k.startswith("source_")}


def is_large(well: Well) -> bool:
    return any(math.prod(d.shape) > MOST_SAMPLES_AT_ONCE for d in well.datasets("vsp"))


def processed(page: Page, well: Well, values: Mapping[str, Any]) -> Result | None:
    """The processed VSP, or None while a large one is under way."""
    if not is_large(well):
        return page.run("vsp-process", values)
    result = job_panel(page, page.settings, "vsp-process", values, auto=True)
    if result is None:
        page.message(f"Picking the VSP of {well.name} and separating its wavefields.")
    return result


def in_background(page: Page, workflow: str, values: Mapping[str, Any]) -> Result | None:
    """A result that only adds to the picture: from the cache, or computed while the page shows."""
    request = Request(page.view.project, workflow, values)
    result = request.cached()
    if result is None:
        arguments = {"workflow": workflow, "values": request.values}
        page.wanted.append(compute.job(request.workflow.summary, arguments, key=request.key))
    return result
