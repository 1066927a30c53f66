"""The predicted section with the log inserted, over the one from impedance alone."""

from analysis.workflows.engine.workflow import Result
from analysis.workflows.predict_volume.models import MODEL_TITLES
from analysis.workflows.predict_volume.running import Predictors
from components.controls.section_plot import section_plot
from components.controls.survey_preview import Preview
from components.figures.colour_scales import colours_for, volume_colours
from components.page.page import Page
from components.tabs.prediction.validation import models_chart, scores

HELP = (
    "The target is inserted along each well in the same colours. These wells trained the model, so "
    "a match here is a fit; the blind score is on the right.\nWhere only grey seismic shows, the "
    "prediction is masked: no well sampled those layers, or an attribute is far outside its range."
)


def draw(page: Page, preview: Preview, result: Result) -> None:
    predictors: Predictors = result.details
    summary, table, line = result.summary, result.tables["comparison"], preview.line
    target = summary["target"].partition("@")[0]
    colours = colours_for(table["target"].to_numpy(), palette="Plasma")
    stack = page.view.project.volume(page.view.project.dataset("seismic", summary["seismic"]))
    grey = line.layer(stack, volume_colours(stack, palette="Grey"), opacity=0.45)
    shown = {"section": (predictors.chosen, MODEL_TITLES[summary["model"]])}
    if predictors.impedance_only:
        shown["alone"] = predictors.impedance_only, "Impedance alone"
    lower = "alone" if "alone" in shown else "section"
    page.layout(
        "section score",
        "section models",
        f"{lower} models",
        columns="minmax(0, 1fr) clamp(260px, 30%, 420px)",
        rows="auto 1fr 42%",
    )
    for area, (predictor, name) in shown.items():
        values = preview.section(predictor.block)
        layer = line.layer(
            values, colours, label=target, unit=summary["unit"], z=predictor.survey.z
        )
        section_plot(
            page,
            area,
            f"{target} · {line.title} · {name}",
            line,
            [grey, layer],
            preview.overlays(table, "target", colours),
            share=0.45,
            help=HELP,
        )
    scores(page, summary)
    models_chart(page, "models", result)
