"""Rock types: a cut of the tree, named, merged, described and carried to other wells."""

from analysis.workflows.engine.workflow import Workflow
from analysis.workflows.rock_types.cutting import run
from analysis.workflows.rock_types.parameters import RockTypeParameters

WORKFLOW = Workflow(
    "rock-types",
    "Group samples into rock types by clustering their logs.",
    RockTypeParameters,
    run,
    long=True,
)
