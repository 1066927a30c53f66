"""Lithoscope from Python. These names, as ``docs/python.md`` describes them, are kept from release
to release. Everything else in ``analysis`` and ``components`` is internal and may change."""

from pathlib import Path

from analysis.demo import build as build_demo
from analysis.exchange import exporting
from analysis.exchange.importing import import_files
from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.workflows.engine.runner import run
from analysis.workflows.engine.saving import save
from analysis.workflows.engine.workflow import Result

__all__ = ["Project", "Result", "UserError", "build_demo", "export", "import_files", "run", "save"]


def export(
    project: Project, name: str, file: str | Path, *, well: str | None = None, depth_unit: str = "m"
) -> list[str]:
    """Write a well or a data set in the format of the file's ending, and return any warnings."""
    return exporting.export(project, exporting.find(project, name, well), Path(file), depth_unit)
