"""Lithology, fluid, porosity and shale volume across a survey, from inverted properties."""

from analysis.workflows.engine.workflow import Workflow
from analysis.workflows.rock_properties.parameters import PropertyParameters
from analysis.workflows.rock_properties.running import run

WORKFLOW = Workflow(
    "rock-properties",
    "Lithology and fluid, porosity and shale volumes from Zp and Zs, and a map of mean shale.",
    PropertyParameters,
    run,
    long=True,
)
