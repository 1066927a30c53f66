"""Predicting one curve from others, with scores from data that the model never saw."""

from analysis.workflows.engine.workflow import Workflow
from analysis.workflows.predict_log.parameters import PredictLogParameters
from analysis.workflows.predict_log.running import run

WORKFLOW = Workflow(
    "predict-log",
    "Predict TOC or any other curve from logs, scored on blind wells.",
    PredictLogParameters,
    run,
    long=True,
)
