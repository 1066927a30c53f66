"""TOC from ΔlogR."""

from analysis.workflows.engine.workflow import Workflow
from analysis.workflows.passey.parameters import PasseyParameters
from analysis.workflows.passey.running import run

WORKFLOW = Workflow("passey", "ΔlogR and TOC, compared with lab values.", PasseyParameters, run)
