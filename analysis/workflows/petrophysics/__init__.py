"""Shale volume, porosity, saturation and net pay."""

from analysis.workflows.engine.workflow import Workflow
from analysis.workflows.petrophysics.parameters import PetrophysicsParameters
from analysis.workflows.petrophysics.running import run

WORKFLOW = Workflow(
    "petrophysics", "Shale volume, porosity, saturation and net pay.", PetrophysicsParameters, run
)
