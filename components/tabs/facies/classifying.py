"""Classification: the controls, and the job."""

from analysis.model.errors import UserError
from analysis.workflows.common.facies_logs import CLASSIFYING_INPUTS
from analysis.workflows.common.labels import has_labels, label_sets
from components.controls.job_panel import job_panel
from components.page.page import Page
from components.page.view import View
from components.tabs.facies import class_views
from components.tabs.facies.shared import choose_data, choose_inputs

MODELS = {
    "auto": "Automatic",
    "parzen": "Parzen windows",
    "neighbours": "Nearest neighbours",
    "forest": "Random forest",
}
_OWN_SETTINGS = {"parzen": ("kernel", "width"), "neighbours": ("neighbours",)}


def draw(view: View, page: Page) -> None:
    shown = page.toolbar.segmented("step", "", {k: v[0] for k, v in class_views.VIEWS.items()})
    wells, values = choose_data(page)
    if not (targets := label_sets(view.project)):
        raise UserError(
            "This project has no labels to learn from. Import a table of labelled intervals or a "
            "lithology curve in the Data tab, or make some under Draw labels."
        )
    form = page.settings.form
    values |= form(
        "classify", "target", options={"target": targets}, defaults={"target": targets[0]}
    )
    teachers = [well for well in wells if has_labels(well, values["target"])]
    values |= choose_inputs(page, "classify", teachers or wells, CLASSIFYING_INPUTS)
    values |= form("classify", "model", options={"model": MODELS})
    usual_band = "A2" if values["model"] == "parzen" else "raw"
    values |= form("classify", "band", defaults={"band": usual_band})
    values |= form(
        "classify", *_OWN_SETTINGS.get(values["model"], ()), placeholders={"width": "Searched"}
    )
    running = page.settings.row()
    more = page.settings.section("More", folded=True)
    values |= more.form(
        "classify",
        "wavelet",
        "priors",
        "top_m",
        "base_m",
        "seed",
        placeholders={"wavelet": "Best for each log"},
    )
    if values["wells"]:
        values["apply_to"] = ["all"]
    # The tab opens on a picture, but a run is too long to start at every change of a setting.
    untouched = not any(
        key.startswith("classify.") and key != "classify.target" for key in view.state
    )
    name = f"predicted-{values['target']}".replace("@", "-").replace(",", "")
    result = job_panel(
        page, running, "classify", values, auto=untouched, save="Save classes", name=name
    )
    if result is None and untouched:
        page.message(f"Predictions of {values['target']} appear here once the model has run.")
    elif result is None:
        page.message(
            f"Run to learn {values['target']} from the logs, and to score the model on data it "
            "never saw."
        )
    else:
        class_views.VIEWS[shown][1](page, result)
