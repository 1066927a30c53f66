"""Rock types: the controls, and the job that grows the tree."""

from typing import Any

from analysis.store.well import Well
from analysis.workflows.common.facies_logs import CLUSTERING_INPUTS
from analysis.workflows.common.labels import label_sets
from analysis.workflows.engine.workflow import Result
from components.controls.job_panel import job_panel, save_button
from components.page.controls import Controls
from components.page.page import Page
from components.page.view import View
from components.tabs.facies import type_edits, type_views
from components.tabs.facies.shared import choose_data, choose_inputs
from components.tabs.facies.type_edits import Edits

METHODS = {
    "average": "Average linkage",
    "ward": "Ward",
    "kmeans": "k-means",
    "mixture": "Gaussian mixture",
    "exact": "Exact average linkage",
}
SCALINGS = {"beds": "Scatter within beds", "wells": "Spread over the wells"}
USUAL_TYPES = 12


def draw(view: View, page: Page) -> None:
    shown = page.toolbar.segmented("types-view", "", {k: v[0] for k, v in type_views.VIEWS.items()})
    wells, values = choose_data(page)
    values |= choose_inputs(page, "rock-types", wells, CLUSTERING_INPUTS)
    values |= page.settings.form("rock-types", "method", options={"method": METHODS})
    cutting = Controls(view)
    more = cutting.section("More", folded=True)
    values |= more.form(
        "rock-types", "scaling", "smallest_share", "most_types", "top_m", "base_m",
        options={"scaling": SCALINGS},
    )  # fmt: skip
    core = more.form("rock-types", "core", options={"core": label_sets(view.project)})
    try:
        tree = job_panel(page, page.settings, "rock-tree", values, label="Cluster", auto=True)
        if tree is None:
            page.message("The rock types appear here once the logs are clustered.")
            return
        most = int(tree.tables["guide"]["types"].max())
        count = page.settings.slider(
            type_edits.TYPES, "Number of types", 2, most, 1, min(USUAL_TYPES, most)
        )
        values["types"] = int(count)
        edits = Edits.of(values)
        values |= core | edits.read(view)
        result = page.run("rock-types", values | _carried(view.well, tree, values))
        _edit(page.settings.section("Edit a type"), result, edits)
        colours = [f"{n}:{colour}" for n, colour in type_views.colours_of(result).items()]
        _save(
            page.settings.section("Save"), values | {"colours": colours}, len(tree.summary["wells"])
        )
    finally:
        page.settings.add(*cutting.children)
    type_views.VIEWS[shown][1](page, result, edits, int(count))


def _carried(well: Well, tree: Result, values: dict[str, Any]) -> dict[str, Any]:
    """Types are carried to the well on screen if it was not clustered and can take them."""
    zones = {zone.name.lower() for zone in well.zones}
    fits = well.has(*tree.summary["inputs"]) and (
        not values["zone"] or values["zone"].lower() in zones
    )
    return {"apply_to": [well.name]} if fits and well.name not in tree.summary["wells"] else {}


def _edit(controls: Controls, result: Result, edits: Edits) -> None:
    names, colours = type_views.names_of(result), type_views.colours_of(result)
    options = {str(number): f"{number} · {name}" for number, name in names.items()}
    number = int(controls.select(type_edits.SELECTED, "Type", options))
    own = {"key": edits.key, "type": number}
    rename = type_edits.rename.using(**own, taken={name: n for n, name in names.items()})
    row = controls.row()
    row.text("type-name", "Name", names[number], on_change=rename)
    row.colour("type-colour", "Colour", colours[number], on_change=type_edits.recolour.using(**own))
    others = {"": "Choose a type"} | {k: label for k, label in options.items() if k != str(number)}
    controls.select("merge", "Merge with", others, on_change=type_edits.merge.using(**own))
    if edits.read(controls.view).get("merge"):
        controls.button("Undo the last merge", type_edits.undo_merge.using(**own), kind="quiet")


def _save(controls: Controls, values: dict[str, Any], clustered: int) -> None:
    others = clustered < len(controls.view.project.wells())
    if others and controls.switch("carry", "Carry to the other wells", True):
        values = values | {"apply_to": ["all"]}
    name = controls.text("types-name", "Save as", "rock-types")
    save_button(controls, "Save rock types", "rock-types", values, name or None)
