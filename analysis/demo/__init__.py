"""The synthetic demo field: one earth model, measured as a real field would be.

``build`` makes a project of it, and ``analysis.demo.truth.Field`` holds its answers.
Importing this package loads none of the models.
"""

import os
from collections.abc import Callable
from pathlib import Path

DEFAULT_SEED = 1
# Raise this when a seed gives a different field, so that a kept project is not taken for it.
FIELD_VERSION = 1


def build(
    project_path: str | Path,
    seed: int = DEFAULT_SEED,
    progress: Callable[[float, str], None] = lambda fraction, step: None,
    *,
    seismic: bool = True,
    files: str | Path | None = None,
) -> Path:
    """Write the field as LAS, CSV and SEG-Y, and import those into a new project.

    The project appears only once it is whole. A folder that already holds this very field is
    left as it is, and one that holds anything else is refused. ``seismic=False`` leaves out the
    survey, horizons, map and VSPs. ``files`` is a folder in which to keep the files.
    """
    from analysis.demo import building

    folder = Path(project_path).absolute()
    building.build(folder, seed, progress, seismic, None if files is None else Path(files))
    return folder


def default_project(progress: Callable[[float, str], None] = lambda fraction, step: None) -> Path:
    """The demo in the user's data folder, or under ``LITHOSCOPE_HOME``: made once, then reused."""
    import platformdirs

    home = os.environ.get("LITHOSCOPE_HOME") or platformdirs.user_data_dir("lithoscope", False)
    return build(Path(home) / f"demo-{FIELD_VERSION}", progress=progress)
