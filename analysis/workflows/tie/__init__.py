"""The well tie: a synthetic seismogram fitted to the seismic, and the relation that results."""

from analysis.workflows.engine.workflow import Workflow
from analysis.workflows.tie.parameters import TieParameters
from analysis.workflows.tie.running import run

WORKFLOW = Workflow(
    "tie", "Tie a well to the seismic and give its time-depth relation.", TieParameters, run
)
