"""The inversion against the logs, and the background trends that the logs give it."""

import numpy as np
import pandas as pd

from analysis.learning.splits import SCHEME_TITLES
from analysis.workflows.invert_prestack.running import RESOLVED
from analysis.workflows.invert_prestack.scoring import TITLES
from components.figures.base import Axis, titled
from components.figures.crossplot import Colouring, Guide, crossplot
from components.figures.scales import number, round_limits
from components.figures.theme import BAD, GOOD
from components.figures.time_tracks import INVERSION_SERIES, wells_side_by_side
from components.page.page import Page, Table
from components.tabs.inversion.prestack.scene import UNITS, Scene

BLIND_HELP = (
    "Each well is hidden in turn, and the starting model, trends, wavelets and noise are all "
    "taken again from the others. With one well, blocks of it are hidden instead.\n"
    "Logs are cut to the top of the seismic band, and only measured logs are scored. "
    "Fit is the result with the well included, which is optimistic."
)
_MOST_WELLS = 12


def _scores(page: Page, scene: Scene) -> None:
    summary = scene.result.summary
    rows = [
        {
            "Property": f"{TITLES[name]} ({UNITS[name]})" if UNITS[name] else TITLES[name],
            "Blind r": f"{blind['r']:z.2f}",
            "Blind RMSE": number(blind["rmse"]),
            "Starting model": number(summary["starting_model"][name]["rmse"]),
            "Error removed": f"{summary['skill'][name]:z.0%}",
            "Skill": "Yes" if summary["has_skill"][name] else "None",
            "Fit (optimistic)": number(summary["fit"][name]["rmse"]),
            "Starting model there": number(summary["fit_starting_model"][name]["rmse"]),
        }
        for name, blind in summary["blind"].items()
    ]
    table = Table(pd.DataFrame(rows), tints={"Skill": {"Yes": GOOD, "None": BAD}})
    page.table("scores", f"Scores on {SCHEME_TITLES[summary['scheme']]}", table, help=BLIND_HELP)


def draw(page: Page, scene: Scene) -> None:
    table = scene.result.tables["comparison"]
    checked = {name: TITLES[name] for name in scene.result.summary["blind"]}
    name = page.toolbar.segmented("property", "", checked)
    rows = table[table["property"] == name]
    wells = rows["well"].unique()
    hidden = "well" if scene.result.summary["scheme"] == "wells" else "depth block"
    page.plot(
        "logs",
        f"{titled(TITLES[name], UNITS[name])} with each {hidden} hidden",
        wells_side_by_side(rows[rows["well"].isin(wells[:_MOST_WELLS])], INVERSION_SERIES),
        help=BLIND_HELP,
        caption=f"The first {_MOST_WELLS} wells." if len(wells) > _MOST_WELLS else "",
        data=lambda: rows,
    )
    _scores(page, scene)
    page.layout("logs", "scores", rows="1fr 180px")


def draw_trends(page: Page, scene: Scene) -> None:
    controls = [well.control for well in scene.inversion.wells]
    controls = [control for control in controls if control.has_shear] or controls
    logs = np.hstack([control.logs[:, control.tied] for control in controls])
    codes = np.repeat(np.arange(len(controls)), [control.tied.sum() for control in controls])
    colouring = Colouring("Well", codes, classes=[control.name for control in controls])
    summary, ends = scene.result.summary, np.array(round_limits(logs[0], trim=0))
    for index, (name, label) in enumerate((("zs", "ln Zs"), ("density", "ln ρ")), 1):
        slope, intercept = (summary["trends"][f"{name}_{part}"] for part in ("slope", "intercept"))
        axes = Axis("ln Zp", (ends[0], ends[1])), Axis(label)
        plot = crossplot(
            logs[0], logs[index], *axes, colouring, [Guide(ends, slope * ends + intercept, width=2)]
        )
        plot.figure["layout"]["dragmode"] = "zoom"
        share = summary["resolution"][name]
        page.plot(
            name,
            f"{label} = {slope:.3f} ln Zp {'−' if intercept < 0 else '+'} {abs(intercept):.3f}",
            plot.figure,
            help="The logs at the seismic's samples. The inversion solves for the departure from "
            "this line, as far as the angles and the noise allow; the rest follows the line.",
            caption=f"The seismic decides {share:.0%} of the departure: "
            f"{'resolved' if share >= RESOLVED else 'not resolved'}.",
        )
    page.layout("zs density")
