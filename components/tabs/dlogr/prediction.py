"""TOC, or any other curve, predicted from logs, with the scores that say how far to trust it."""

from dataclasses import replace
from typing import Any

import numpy as np

from analysis.learning.scores import regression_scores
from analysis.model.curve import Curve
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.store.well import Well
from analysis.workflows.engine.workflow import Result
from analysis.workflows.predict_log.gathering import selector
from analysis.workflows.predict_log.parameters import MODEL_TITLES
from analysis.workflows.predict_log.running import Details
from components.controls.curve_choice import curve_options
from components.controls.depth_plot import depth_plot
from components.controls.job_panel import job_panel
from components.controls.score_card import score_card
from components.figures import scores
from components.figures.base import Axis, Figure, chart, dots, titled
from components.figures.scales import round_limits
from components.figures.theme import ACCENT, INK, WARNING, class_colour, faded
from components.figures.track_parts import Classes, Line, Shade, Track
from components.page.controls import Controls, form_key
from components.page.page import Page
from components.page.view import View

WORKFLOW = "predict-log"
MOST_DOTS = 1500
_MODELS = {key: MODEL_TITLES[key] for key in ("auto", "network", "linear", "forest", "passey")}
_SHORT = {"passey": "ΔlogR", "linear": "Linear", "forest": "Trees"}
_CHECKS = {"blind": "Blind", "random": "Random", "folds": "By well"}
TRACK_HELP = (
    "The model fitted to all samples, so in a training well the curve is a fit, not a test. The "
    "band comes from the blind errors. Where the logs are unlike any training sample, the narrow "
    "column is marked and the curve is grey: the scores say nothing about those depths."
)
MODELS_HELP = (
    "Shorter is better; a bar that reaches the baseline has no skill. Auto chooses by blind score "
    "inside each fold, and shrinks toward the mean: `mean + w (model − mean)`. Its random score is "
    "the best that a random split would have promised."
)
EPOCHS_HELP = (
    "The classic run: one tanh layer, Levenberg-Marquardt steps `(JᵀJ + μI) δ = Jᵀe`, and a random "
    "70/15/15 split. Training stops when the validation error has not fallen for six epochs. "
    "Being random, the split is optimistic."
)


def _controls(view: View, page: Page) -> dict[str, Any]:
    wells, settings = view.project.wells(), page.settings
    curves: dict[str, str] = {}
    for well in wells:
        curves |= curve_options(well)
    curves = {k: v for k, v in curves.items() if k not in FAMILIES or not FAMILIES[k].discrete}
    values = settings.form(
        WORKFLOW,
        "target",
        "inputs",
        "model",
        "wells",
        options={
            "target": {"TOC": f"TOC · {FAMILIES['TOC'].title}"} | curves,
            "inputs": list(curves),
            "model": _MODELS,
            "wells": [well.name for well in wells],
        },
        placeholders={"inputs": "GR, DT, NPHI, RT", "wells": "Train on all"},
    )
    more = settings.section("More", folded=True)
    values |= more.row().form(WORKFLOW, "interval", "hidden") | more.form(WORKFLOW, "seed")
    key = form_key(WORKFLOW, "zone")
    zones = {zone.name: zone.name for well in wells for zone in well.zones}
    return values | {
        "zone": more.select(key, "Train and predict in", {"": "All depths"} | zones),
        "compare": True,
    }


def _draw_track(page: Page, well: Well, result: Result, details: Details) -> None:
    target = details.training.target
    if well.name not in set(result.tables["curves"]["well"].unique()):
        inputs = ", ".join(result.summary["inputs"])
        raise UserError(f"{well.name} has no depth with all of {inputs}, so nothing is predicted.")
    predicted, low, high, outside = (
        result.curve(name, well.name) for name in ("PREDICTION", "LOW", "HIGH", "OUTSIDE")
    )
    samples = result.tables["samples"]
    own = samples[samples["well"] == well.name]
    scale = round_limits(samples["measured"].to_numpy(), target.logarithmic, 0.2)
    if not details.training.points and target.family in FAMILIES:
        scale = FAMILIES[target.family or ""].scale

    def line(curve: Curve, label: str, colour: str, **style: Any) -> Line:
        return Line.of(curve, label, scale, colour, log=target.logarithmic, **style)

    def where(curve: Curve, flag: int) -> Curve:
        return replace(curve, values=np.where(outside.values == flag, curve.values, np.nan))

    doubtful = line(predicted, "Predicted, all depths", faded("#7a869a", 0.6), header=False)
    lines, depths = [line(where(predicted, 0), "Predicted", ACCENT), doubtful], None
    name = selector(well, target.name)
    if measured := (well.points(name) if details.training.points else well.find(name, True)):
        lines.insert(1, line(measured, "Measured", INK, width=0.7))
    if len(own) > 1 and details.training.points and not page.view.zone:
        top, base = own["depth_m"].iloc[[0, -1]]
        depths = top - 0.05 * (base - top) - 1, base + 0.05 * (base - top) + 1
    edges = line(where(low, 0), "Low", ACCENT), line(where(high, 0), "High", ACCENT)
    left, right = edges if scale[0] < scale[1] else edges[::-1]
    words = "outside the training range"
    flags = replace(where(outside, 1), categories={1: words})
    tracks = [
        Track(classes=Classes.of(flags, {words: WARNING}), width=0.04),
        Track(lines, [Shade(left, right, faded("#22b8cf", 0.35))]),
    ]
    summary = result.summary
    caption = f"The {summary['interval']:.0%} band held {summary['coverage']:.0%} of blind values."
    title = f"{target.name} in {well.name}" + ("" if summary["has_skill"] else ": no skill")
    depth_plot(
        page, "track", title, well, tracks, depths_m=depths, help=TRACK_HELP, caption=caption
    )


def _inputs_figure(result: Result, details: Details) -> Figure:
    """Each input against the target, side by side on one target axis."""
    training, samples = details.training, result.tables["samples"]
    target, count = training.target, len(training.inputs)
    rows = slice(None, None, -(-len(samples) // MOST_DOTS))
    measured, wells = samples["measured"].to_numpy()[rows], scores.by_well(samples["well"])
    colours = [class_colour(int(code)) for code in wells.values[rows]]
    figure = chart([], Axis(), Axis(titled(target.name, target.unit), log=target.logarithmic))
    figure["layout"]["yaxis"]["mirror"] = False
    for number, (variable, x) in enumerate(zip(training.inputs, training.x.T, strict=True)):
        suffix, values = str(number + 1) if number else "", variable.restored(x[rows])
        r = regression_scores(x, training.table["measured"])["r"]
        title = f"{titled(variable.name, variable.unit)} · r {r:z.2f}"
        limits = round_limits(values, True) if variable.logarithmic else None
        domain = [number / count + 0.012 * bool(number), (number + 1) / count - 0.012]
        axis = Axis(title, limits, variable.logarithmic).layout()
        placed = {"domain": domain, "anchor": "y", "mirror": False, "tickangle": 0}
        placed |= {"dtick": 2} if limits and limits[1] / limits[0] > 1e4 else {"nticks": 5}
        figure["layout"][f"xaxis{suffix}"] = axis | placed
        trace = dots(values, measured, variable.name, xaxis=f"x{suffix}", showlegend=False)
        figure["data"].append(trace | {"marker": {"color": colours, "size": 3.5, "opacity": 0.7}})
    return figure


def _draw_check(page: Page, check: str, result: Result, details: Details) -> None:
    target, samples = details.training.target, result.tables["samples"]
    help = "Each sample as predicted by a model that was fitted without it. Colours are wells."
    if check == "folds":
        figure = scores.folds_compared(details.scored[result.summary["model"]], target.model_unit)
        page.plot("check", "Blind error of each fold", figure, help=help)
        return
    figure = scores.predicted_against_measured(
        samples["measured"].to_numpy(),
        samples[check].to_numpy(),
        target.name,
        target.unit,
        samples["well"],
        log=target.logarithmic,
        legend=False,
    )
    title = "Blind predictions" if check == "blind" else "Random split (optimistic)"
    page.plot("check", title, figure, help=help, data=lambda: samples)


def _describe(settings: Controls, summary: dict[str, Any]) -> None:
    inputs, wells = ", ".join(summary["inputs"]), len(summary["wells"])
    settings.note(f"{summary['samples']:,} samples in {wells} well{'s' * (wells > 1)}; {inputs}.")
    if summary["chosen"] == "mean":
        settings.note("No model generalises, so auto predicts the mean.")
    elif summary["model"] == "auto":
        chosen = MODEL_TITLES[summary["chosen"]]
        settings.note(f"Auto chose: {chosen}, at a weight of {summary['weight']:.2f}.")


def draw(view: View, page: Page) -> None:
    well = view.well
    page.toolbar.zone()
    check = page.toolbar.segmented("check", "", _CHECKS)
    values = _controls(view, page)
    target, wells = values["target"], view.project.wells()
    if not any(each.sources(target, measured=True) for each in wells):
        raise UserError(
            f"No well has measured {target} to learn from. Import a lab table in the Data tab, or "
            "choose another target, such as a sonic that some wells lack."
        )
    # Lab samples are few and train in seconds; a whole log waits for Run.
    quick = any(each.points(target) for each in wells)
    name = f"{target.partition('@')[0].lower()}-prediction"
    result = job_panel(
        page, page.settings, WORKFLOW, values, auto=quick, save="Save curves", name=name
    )
    if result is None:
        page.message(f"Run trains each model on {target} and scores it on data that it never saw.")
        return
    details, summary = result.details, result.summary
    page.notes = [note for note in page.notes if note != summary["verdict"]]
    _describe(page.settings, summary)
    with page.guard("track", well.name):
        _draw_track(page, well, result, details)
    unit = summary["unit"]
    score_card(page, "scores", summary, unit, f"Scores: {MODEL_TITLES[summary['model']]}")
    models = {_SHORT.get(key, MODEL_TITLES[key]): each for key, each in details.scored.items()}
    figure = scores.models_compared(models, unit)
    page.plot("models", "Models", figure, help=MODELS_HELP, data=lambda: result.tables["models"])
    _draw_check(page, check, result, details)
    classic = details.classic
    page.plot(
        "epochs",
        f"{len(summary['inputs'])}-{values['hidden']:g}-1 network by epoch",
        scores.error_by_epoch(classic.history, classic.best_epoch, unit),
        help=EPOCHS_HELP,
        caption="Optimistic r: " + ", ".join(f"{part} {r:z.2f}" for part, r in classic.r.items()),
    )
    help = "Each input at the samples' depths, with its correlation. Colours are wells."
    page.plot("inputs", f"Each log against {target}", _inputs_figure(result, details), help=help)
    page.layout(
        "track scores models",
        "track check epochs",
        "track inputs inputs",
        columns="0.95fr 1.1fr 1.05fr",
        rows="minmax(205px, 0.9fr) 1.25fr 0.9fr",
    )
