"""The prediction at each hidden well, and the models compared."""

from collections.abc import Mapping
from typing import Any

from dash import html

from analysis.workflows.engine.workflow import Result
from analysis.workflows.predict_volume.report import cautions
from components.controls.score_card import score_card
from components.figures.base import Axis, chart, safe, titled
from components.figures.scores import predicted_against_measured
from components.figures.theme import ACCENT, BAD, INK, faded
from components.figures.time_tracks import wells_side_by_side
from components.page.page import Page, Table

BLIND_HELP = (
    "With each well hidden, the inversion, the choice of attributes, the operator and the model "
    "are all made again from the others."
)
MODELS_HELP = (
    "The four models share the chosen attributes. Two rivals show what these add: a regression on "
    "impedance alone, and the wells spread along horizons with no seismic. The dotted line is the "
    "error of the plain mean."
)
_MOST_WELLS_SHOWN = 12


def draw(page: Page, result: Result) -> None:
    summary, table = result.summary, result.tables["comparison"]
    target, unit = summary["target"], summary["unit"]
    page.layout(
        "wells score",
        "wells crossplot",
        "models crossplot",
        columns="minmax(0, 1fr) clamp(260px, 32%, 460px)",
        rows="auto 1fr 235px",
    )
    hidden = "well" if summary["scheme"] == "wells" else "depth block"
    names = summary["wells"][:_MOST_WELLS_SHOWN]
    series = {"target": ("Measured", INK), "blind": ("Predicted blind", BAD)}
    page.plot(
        "wells",
        f"{target}{f' ({unit})' if unit else ''} with each {hidden} hidden",
        wells_side_by_side(table[table["well"].isin(names)], series),
        help=f"{BLIND_HELP} The target is smoothed to {summary['resolution_hz']:.0f} Hz.",
        caption=f"The first {len(names)} wells." if len(names) < len(summary["wells"]) else "",
        data=lambda: table,
    )
    scores(page, summary)
    measured, blind = table["target"].to_numpy(), table["blind"].to_numpy()
    figure = predicted_against_measured(
        measured, blind, target, unit, table["well"], legend=len(names) < 5
    )
    page.plot("crossplot", "Blind against measured", figure, help=BLIND_HELP)
    headers = {
        "blind_r": "Blind r",
        "blind_rmse": "Blind RMSE",
        "training_r": "Training r",
        "training_rmse": "Training RMSE",
    }
    page.table("models", "Models", Table(result.tables["models"], headers), help=MODELS_HELP)


def scores(page: Page, summary: Mapping[str, Any]) -> None:
    """What would change a reader's trust in the score stands beside it."""
    card = score_card(page, "score", summary, summary["unit"])
    for caution in cautions(summary):
        if caution != summary["verdict"]:
            card.add(html.P(caution, className="verdict weak"))


def models_chart(page: Page, area: str, result: Result) -> None:
    table, summary = result.tables["models"], result.summary
    bars = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "x": table[column].tolist(),
            "y": [
                safe(model).replace(", ", ",<br>").replace(" (", "<br>(")
                for model in table["model"]
            ],
            "marker": {"color": colour},
            "hovertemplate": "%{x:.3~g}",
        }
        for column, name, colour in (
            ("blind_rmse", "Blind", ACCENT),
            ("training_rmse", "Training (optimistic)", faded("#7a869a", 0.45)),
        )
    ]
    level = summary["baseline"]["rmse"]
    x = Axis(titled("RMSE", summary["unit"]), (0, 1.06 * max(level, table["blind_rmse"].max())))
    mean = {"type": "line", "x0": level, "x1": level, "yref": "paper", "y0": 0, "y1": 1}
    figure = chart(
        bars,
        x,
        Axis(reverse=True),
        shapes=[mean | {"line": {"color": BAD, "width": 1.5, "dash": "dot"}}],
    )
    figure["layout"]["yaxis"] |= {"type": "category", "dtick": 1, "showgrid": False}
    page.plot(area, "Models compared", figure, help=MODELS_HELP, data=lambda: table)
