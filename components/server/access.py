"""Which project a request may use, and as whom."""

from flask import current_app

from analysis.store.project import Project

PROJECT_PATH = "LITHOSCOPE_PROJECT"


def open_project(base_revision: int | None = None) -> Project:
    """Every route, callback and job gets its project here and nowhere else."""
    return Project(current_app.config[PROJECT_PATH], base_revision=base_revision)
