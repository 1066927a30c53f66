"""Finding workflows by name, importing only the one asked for."""

import importlib
import pkgutil
from functools import cache
from typing import Any

from analysis import workflows
from analysis.model.errors import UserError
from analysis.workflows.engine.workflow import Workflow

_NOT_WORKFLOWS = {"engine", "common"}


def names() -> list[str]:
    return list(_names_in(*workflows.__path__))


@cache
def _names_in(*folders: str) -> tuple[str, ...]:
    modules = {module.name for module in pkgutil.iter_modules(folders)}
    return tuple(sorted(name.replace("_", "-") for name in modules - _NOT_WORKFLOWS))


def find(name: str) -> Workflow[Any]:
    if name not in names():
        raise UserError(f"There is no workflow called {name}. There are: {', '.join(names())}.")
    module = importlib.import_module(f"{workflows.__name__}.{name.replace('-', '_')}")
    workflow: Workflow[Any] = module.WORKFLOW
    return workflow
