"""Export buttons. The file is written in the background and then handed to the browser."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from analysis.exchange.exporting import ENDINGS, export
from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.workflows.engine.workflow import Progress
from components.page import downloads
from components.page.actions import Event, action
from components.page.controls import Controls
from components.page.tasks import Arguments, task
from components.page.view import View

LABELS = {
    ".las": "LAS",
    ".csv": "CSV",
    ".xlsx": "xlsx",
    ".sgy": "SEG-Y",
    ".dat": "Text",
    ".xyz": "XYZ",
}


def export_buttons(controls: Controls, name: str, datasets: Sequence[Dataset]) -> None:
    endings = dict.fromkeys(e for d in datasets for e in ENDINGS[d.kind] if e in LABELS)
    one_well = len({dataset.well_id for dataset in datasets}) == 1
    ids = [dataset.id for dataset in datasets]
    row = controls.row()
    for ending in endings:
        if one_well or ending not in (".las", ".sgy"):
            row.button(LABELS[ending], start_export.using(ids=ids, name=name, ending=ending))
    if not row.children:
        controls.note("Each well has its own: export it from the Well view.")


@action
def start_export(view: View, event: Event) -> None:
    if event["ending"] not in LABELS:
        raise UserError("This page is out of date. Reload it.")
    path = downloads.reserve(event["ending"])
    name = f"{event['name']}{event['ending']}"
    then = downloads.hand_over.using(file=path.name, name=name)
    write.start(view, name, then, ids=event["ids"], path=str(path), depth_unit=view.depth.symbol)


@task
def write(project: Project, arguments: Arguments, progress: Progress) -> dict[str, Any]:
    datasets = [dataset for dataset in project.datasets() if dataset.id in arguments["ids"]]
    path = Path(arguments["path"])
    return {"warnings": export(project, datasets, path, arguments["depth_unit"], progress)}
