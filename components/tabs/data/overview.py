"""The Project view: which well has what, and every data set."""

import pandas as pd

from analysis.model.families import FAMILIES
from analysis.store.project import Project
from components.page.actions import Event, action
from components.page.page import Page, Table
from components.page.view import View
from components.tabs.data import datasets
from components.tabs.data.imports import drop_zone

LOG, SAMPLES, COMPUTED = "●", "◆", "○"
TINTS = {LOG: "#2f9e44", SAMPLES: "#e8590c", COMPUTED: "#7950f2"}
TABLES = {"tops": "Tops", "path": "Path", "checkshots": "T-D", "labels": "Labels", "vsp": "VSP"}
# The curves that most methods need come first.
FIRST = ("GR", "RT", "RHOB", "NPHI", "DT", "PEF", "DTS", "CALI")


@action
def open_well(view: View, event: Event) -> None:
    view.set("well", event["row"]["well"])
    view.set("mode", "well")


def availability(project: Project) -> pd.DataFrame:
    """A row a well, and a column for each family or kind of table that some well has."""
    rows = []
    for well in project.wells():
        row = {"well": well.name, "XY": LOG if well.header.x_m is not None else None}
        # Later marks replace earlier ones, so a measured log wins.
        for dataset in sorted(well.datasets(), key=lambda d: (not d.computed, d.kind == "logs")):
            mark = COMPUTED if dataset.computed else SAMPLES if dataset.kind == "samples" else LOG
            row |= {c.family: mark for c in dataset.columns if c.family and c.valid}
            row |= {TABLES[dataset.kind]: mark} if dataset.kind in TABLES else {}
        rows.append(row)
    order = dict.fromkeys(["well", *FIRST, *TABLES.values(), "XY", *FAMILIES])
    return pd.DataFrame(rows, columns=list(order)).dropna(axis=1, how="all").fillna("")


def draw(view: View, page: Page) -> None:
    project = view.project
    page.settings.add(drop_zone(view))
    if not project.datasets():
        page.message("This project is empty. Drop LAS files, tables or SEG-Y files on this page.")
        return
    if project.wells():
        rows = availability(project)
        marks = list(rows.columns[1:])
        waiting = len(project.wells(everything=True)) - len(rows)
        caption = f"{LOG} log or table, {SAMPLES} samples, {COMPUTED} computed. Click to open."
        if waiting:
            caption += f" {waiting} more wells have only tops, a path or a position."
        page.layout("wells", "datasets")
        page.table(
            "wells",
            "What each well has",
            Table(
                rows,
                headers={n: n for n in marks},
                tints=dict.fromkeys(marks, TINTS),
                on_click=open_well,
            ),
            help="A column for each curve family. T-D is checkshots and XY a surface position.",
            caption=caption,
        )
    datasets.draw(view, page, project.datasets(), with_wells=True)
