"""Simultaneous inversion of angle gathers, scored at wells that it never saw."""

from analysis.workflows.engine.workflow import Workflow
from analysis.workflows.invert_prestack.parameters import PrestackParameters
from analysis.workflows.invert_prestack.running import run

WORKFLOW = Workflow(
    "invert-prestack",
    "Invert gathers to P impedance, S impedance, density and Vp/Vs.",
    PrestackParameters,
    run,
    long=True,
)
