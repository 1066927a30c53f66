"""What stands beside the survey's section: the blind check, or the map of mean shale."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from analysis.learning.validation import SOME_SKILL
from analysis.model.errors import UserError
from analysis.workflows.engine.workflow import Result
from analysis.workflows.rock_properties.impedances import Impedances
from components.controls.section_plot import map_plot, moves_line
from components.controls.survey_overlays import map_wells
from components.controls.survey_preview import Preview
from components.figures.base_map import Surface
from components.figures.colour_scales import colours_for
from components.figures.theme import BAD, GOOD
from components.page.page import Page, Table

SHOWN = {
    "SHALE_TYPE": "Shale type",
    "ROCK_CLASS": "Lithology and fluid",
    "PHIT": "Porosity",
    "VSH": "Shale volume",
    "V_LAMINAR": "Laminar shale",
    "V_DISPERSED": "Dispersed shale",
    "V_STRUCTURAL": "Structural shale",
}


def shale_map(page: Page, preview: Preview, result: Result, source: Impedances) -> None:
    mean = result.details.mean_shale
    if mean is None:
        raise UserError("Choose a zone or two horizons to map the mean shale between.")
    map_plot(
        page,
        "map",
        f"Mean shale · {result.summary['interval']}",
        preview.line.survey,
        surface=Surface(mean, colours_for(mean, "VSH"), "Mean shale", "v/v"),
        line=preview.line,
        wells=map_wells(page.view, preview.wells),
        share=0.15,
        on_click=moves_line(source.dataset),
    )


def blind_scores(page: Page, result: Result, types: Mapping[str, Any]) -> None:
    rows = [
        (
            f"{SHOWN[row.property]}, {row.method}",
            f"RMSE {row.rmse:.3f}",
            f"{row.baseline_rmse:.3f}",
            row.skill >= SOME_SKILL,
        )
        for row in result.tables["scores"].itertuples()
    ]
    for name, check in (("ROCK_CLASS", result.summary.get("ROCK_CLASS")), ("SHALE_TYPE", types)):
        if check:
            right, plain = (check[key]["accuracy"] for key in ("blind", "baseline"))
            rows.append((SHOWN[name], f"{right:.0%} right", f"{plain:.0%}", check["has_skill"]))
    table = pd.DataFrame(rows, columns=["Against the logs", "Blind", "Baseline", "Skill"])
    table["Skill"] = table["Skill"].map({True: "Yes", False: "None"})
    page.table(
        "scores",
        "Blind check",
        Table(table, tints={"Skill": {"Yes": GOOD, "None": BAD}}),
        help="Each well is hidden in turn, from the inversion and from the regression or model. "
        "The baseline is the mean, or the commonest class.",
    )
