"""Mineral volumes from the weighted solver."""

from analysis.workflows.engine.workflow import Workflow
from analysis.workflows.minerals.parameters import MineralParameters
from analysis.workflows.minerals.running import run

WORKFLOW = Workflow("minerals", "Mineral volumes and their uncertainty.", MineralParameters, run)
