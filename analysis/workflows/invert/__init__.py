"""Post-stack inversion to acoustic impedance, scored at wells that it never saw."""

from analysis.workflows.engine.workflow import Workflow
from analysis.workflows.invert.parameters import InvertParameters
from analysis.workflows.invert.running import run

WORKFLOW = Workflow(
    "invert", "Invert a stack to acoustic impedance.", InvertParameters, run, long=True
)
