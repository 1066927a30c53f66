"""Predicting classes from logs, scored on wells or depths that the model never saw."""

from analysis.workflows.classify.parameters import ClassifyParameters
from analysis.workflows.classify.running import run
from analysis.workflows.engine.workflow import Workflow

WORKFLOW = Workflow(
    "classify",
    "Predict vugs, lithology or other classes from logs.",
    ClassifyParameters,
    run,
    long=True,
)
