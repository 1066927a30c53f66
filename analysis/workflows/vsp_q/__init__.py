"""Q from the spectral ratios of a VSP."""

from analysis.workflows.engine.workflow import Workflow
from analysis.workflows.vsp_q.parameters import VspQParameters
from analysis.workflows.vsp_q.running import run

WORKFLOW = Workflow(
    "vsp-q",
    "Cumulative, interval and layer Q from a VSP's spectral ratios.",
    VspQParameters,
    run,
    long=True,
)
