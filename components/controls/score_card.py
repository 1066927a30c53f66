"""The one way that a model's scores are shown: blind first, beside the baseline, with a verdict."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from analysis.learning.splits import SCHEME_TITLES
from analysis.learning.validation import GOOD_SKILL
from components.figures.scales import number
from components.page.controls import Controls
from components.page.page import Page

HELP = (
    "The first score comes from data that the model never saw: each well hidden in turn or, with "
    "one well, contiguous depth blocks. Believe that one.\nThe baseline uses no inputs. A model "
    "has skill if it removes at least 5 % of the baseline's error.\nA random split leaves each "
    "sample's neighbours in training, so it and the training score are optimistic."
)
_OPTIMISTIC = {"random": "Random split", "training": "Training"}


def score_card(
    page: Page, area: str, summary: Mapping[str, Any], unit: str = "", title: str = "Scores"
) -> Controls:
    """Show a ``Validation.summary()``. ``unit`` is the RMSE's. More can go in what is returned."""
    if "rmse" in summary["blind"]:
        measures = {"r": "r", "rmse": f"RMSE ({unit})" if unit else "RMSE"}
    else:
        measures = {"balanced_accuracy": "Balanced accuracy", "accuracy": "Accuracy"}

    def row(key: str, label: str, note: str = "") -> Component:
        scores = summary[key]
        cells = [number(scores[m]) if m == "rmse" else f"{scores[m]:z.2f}" for m in measures]
        name = html.Th([label, html.Small(note)])
        return html.Tr([name, *map(html.Td, cells)], className=key)

    rows = [
        html.Tr([html.Th(), *map(html.Td, measures.values())], className="measures"),
        row("blind", SCHEME_TITLES[summary["scheme"]].capitalize()),
        row("baseline", "Baseline", summary["baseline_name"]),
        *(row(key, label, "optimistic") for key, label in _OPTIMISTIC.items() if key in summary),
    ]
    level = (
        "bad" if not summary["has_skill"] else "good" if summary["skill"] >= GOOD_SKILL else "weak"
    )
    return page.panel(
        area,
        title,
        html.Table(html.Tbody(rows), className="scores"),
        html.P(summary["verdict"], className=f"verdict {level}", role="status"),
        help=HELP,
    )
