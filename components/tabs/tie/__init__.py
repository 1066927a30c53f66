"""The Tie tab: a well's synthetic against the seismic, its time-depth relation, and its place."""

from analysis.model.errors import UserError
from analysis.store.well import Well
from components.controls.line_picker import pick_seismic
from components.controls.survey_preview import stacks
from components.page.page import Page
from components.page.tab import Tab
from components.page.view import View
from components.tabs.tie import matching, placing, settings, time_depth

MODES = {"tie": "Tie", "time-depth": "Time-depth", "place": "Place"}


def draw(view: View, page: Page) -> None:
    mode = page.toolbar.segmented("mode", "", MODES)
    offered = stacks(view.project)
    if mode != "place":
        names = {dataset.name for dataset in offered}
        offered += [d for d in view.project.datasets("gathers") if d.name not in names]
    well = view.well
    own = [d for d in offered if d.well_id == well.id]
    shared = [d for d in offered if d.well_id is None]
    if offered and not own + shared:
        raise UserError(f"{well.name} has no trace of its own, and the project has no survey.")
    dataset = pick_seismic(page.toolbar, own + shared)
    if mode == "place":
        placing.draw(page, dataset)
        return
    values = settings.form(page, dataset)
    try:
        result = page.run("tie", values)
    except UserError as error:
        unplaced = error.question and error.question.key in ("inline", "crossline")
        if not unplaced or dataset.kind == "gathers":
            raise
        page.warn(str(error))
        placing.draw(page, dataset)
        return
    settings.add_saving(page, values, result)
    (matching if mode == "tie" else time_depth).draw(page, result, values)


def _lacks(well: Well) -> str | None:
    return None if any(well.has(family) for family in ("DT", "VP", "AI")) else "no DT"


TAB = Tab("tie", "Tie", "Seismic", 2, draw, _lacks)
