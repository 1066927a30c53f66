"""How the attributes and the operator were chosen."""

from typing import Any

from analysis.workflows.engine.workflow import Result
from components.figures.base import Axis, Figure, Trace, chart, dots, line, titled
from components.figures.theme import ACCENT, BAD, MUTED, class_colour
from components.page.page import Page, Table

STEPS_HELP = (
    "Each step adds the attribute that most lowers the training error. Validation hides each well "
    "from the weights, and the list stops before that error first rises. All wells chose the "
    "attributes, so this error is lower than the blind one."
)


def draw(page: Page, result: Result) -> None:
    summary, steps = result.summary, result.tables["steps"]
    chosen = steps[steps["chosen"]]
    own = steps[steps["operator_length"] == summary["operator_length"]]
    kept = dots(chosen["count"], chosen["validation_rmse"], "Kept", BAD, 11)
    marked: dict[str, Any] = {"mode": "lines+markers"}

    def plot(traces: list[Trace]) -> Figure:
        figure = chart(
            [*traces, kept], Axis("Number of attributes"), Axis(titled("RMSE", summary["unit"]))
        )
        figure["layout"]["xaxis"]["dtick"] = 1
        return figure

    page.layout("ranking count", "steps operator", columns="3fr 2fr")
    page.table(
        "ranking",
        "Single attributes",
        Table(result.tables["ranking"], {"rmse": "RMSE", "r": "r"}),
        help="Each attribute's straight-line fit at all wells, under its best pair of transforms: "
        "square, root, logarithm or reciprocal. These are training scores.",
    )
    curves = [
        line(own["count"], own["training_rmse"], "Training", MUTED, **marked),
        line(own["count"], own["validation_rmse"], "Validation", ACCENT, **marked),
    ]
    page.plot("count", "Error against attribute count", plot(curves), help=STEPS_HELP)
    rows = own.assign(
        kept=(own["count"] <= len(summary["attributes"])).map({True: "yes", False: ""})
    )
    headers = {
        "count": "#",
        "added": "Attribute",
        "training_rmse": "Training",
        "validation_rmse": "Validation",
    }
    page.table(
        "steps",
        f"Added in turn, with a {summary['operator_length']}-sample operator",
        Table(rows[[*headers, "kept"]], headers),
        help=STEPS_HELP,
    )
    curves = [
        line(each["count"], each["validation_rmse"], f"{length}", class_colour(number), **marked)
        for number, (length, each) in enumerate(steps.groupby("operator_length"))
    ]
    page.plot(
        "operator",
        "Validation error by operator length (samples)",
        plot(curves),
        help="An operator lets samples above and below the target's have a say. The shortest one "
        "within 2 % of the lowest validation error is kept.",
        data=lambda: steps,
    )
