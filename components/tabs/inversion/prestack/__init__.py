"""Simultaneous inversion of gathers, in the Inversion tab."""

from typing import Any

from analysis.model.errors import UserError
from analysis.workflows.invert_prestack.gathers import open_prestack
from analysis.workflows.invert_prestack.parameters import PrestackParameters
from components.controls.job_panel import job_panel, save_button
from components.page.page import Page
from components.page.view import View
from components.tabs.inversion.prestack import gathers, section, wells
from components.tabs.inversion.prestack.scene import WORKFLOW, Scene

VIEWS = {
    "section": ("Section", section.draw),
    "gathers": ("Gathers", gathers.draw),
    "trends": ("Trends", wells.draw_trends),
    "wells": ("Blind wells", wells.draw),
}
_STACKS = ":stacks"


def _source(view: View, page: Page) -> dict[str, Any]:
    project, settings = view.project, page.settings
    stacks = [d.name for d in project.datasets("seismic", computed=False)]
    sources = {d.name: d.name for d in project.datasets("gathers")}
    sources |= {_STACKS: "Partial angle stacks…"} if len(stacks) > 1 else {}
    if not sources:
        raise UserError(
            "Pre-stack inversion needs gathers. In the Data tab, import angle gathers, offset "
            "gathers, or two or more partial angle stacks."
        )
    name = settings.select(f"/{WORKFLOW}.gathers", "Gathers", sources)
    if name == _STACKS:
        values = settings.form(WORKFLOW, "stacks", options={"stacks": stacks})
        values |= settings.form(WORKFLOW, "angles", placeholders={"angles": "0-15,16-27"})
        if not values["stacks"]:
            raise UserError("Choose the partial stacks, and give the angle range of each in turn.")
        return values
    values = {"gathers": name} | settings.form(
        WORKFLOW, "angles", placeholders={"angles": "Automatic"}
    )
    axis = project.volume(project.dataset("gathers", name)).gather
    if axis and axis.kind == "offset_m":
        models, hint = {"velocity": stacks}, {"velocity": "From the wells"}
        values |= settings.form(WORKFLOW, "velocity", options=models, placeholders=hint)
        values |= settings.form(WORKFLOW, "velocity_kind") if "velocity" in values else {}
    return values


def _settings(view: View, page: Page) -> dict[str, Any]:
    project, settings = view.project, page.settings
    names = {
        "wells": [well.name for well in project.wells()],
        "horizons": [dataset.name for dataset in project.datasets("horizon")],
    }
    values = settings.row().form(WORKFLOW, "damping", "smoothing")
    start = settings.section("Starting model", folded=True)
    values |= start.form(WORKFLOW, *names, options=names, placeholders=dict.fromkeys(names, "All"))
    values |= start.form(WORKFLOW, "cut_hz", "untied")
    values |= start.row().form(WORKFLOW, "start_ms", "end_ms")
    pulses = settings.section("Wavelets and trends", folded=True)
    values |= pulses.form(WORKFLOW, "wavelet", "wavelet_ms")
    slopes = dict.fromkeys(("zs_slope", "density_slope"), "Fitted")
    return values | pulses.row().form(WORKFLOW, *slopes, placeholders=slopes)


def draw(view: View, page: Page) -> None:
    # One gather makes no section.
    surveys = [d for d in view.project.datasets("gathers") if d.shape[:2] != (1, 1)]
    first = "gathers" if view.project.datasets("gathers") and not surveys else "section"
    labels = {key: label for key, (label, _) in VIEWS.items()}
    shown = page.toolbar.segmented("prestack", "", labels, first)
    values = _source(view, page) | _settings(view, page)
    data = open_prestack(view.project, PrestackParameters.parse(values), [])
    preview = job_panel(
        page, page.settings, WORKFLOW, values | {"volume": False}, label="Preview", auto=True
    )
    if preview is None:
        gathers.draw_untied(page, data)
        return
    values |= page.settings.form(WORKFLOW, "extras", placeholders={"extras": "None"})
    name = page.settings.text("prestack-name", "Save as", placeholder="zp, zs, density, vp_vs")
    save_button(page.settings, "Run the volume and save", WORKFLOW, values, name or None)
    VIEWS[shown][1](page, Scene(view, data, preview))
