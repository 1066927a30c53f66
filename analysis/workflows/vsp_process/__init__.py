"""First breaks, wavefields and velocities of a VSP."""

from analysis.workflows.engine.workflow import Workflow
from analysis.workflows.vsp_process.parameters import ProcessParameters
from analysis.workflows.vsp_process.running import run

WORKFLOW = Workflow(
    "vsp-process",
    "Pick a VSP, separate its wavefields and give its velocities. Saving keeps checkshots.",
    ProcessParameters,
    run,
    long=True,
)
