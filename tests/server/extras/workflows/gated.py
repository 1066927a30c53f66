"""Notes each run in the folder ``GATES``, then waits for a file there named after its gate."""

import os
import time
from pathlib import Path

from analysis.workflows.engine.parameters import Parameters, parameter
from analysis.workflows.engine.workflow import Result, Workflow


class GatedParameters(Parameters):
    gate: str = parameter("a", "The gate to wait at.")


def run(project, params, progress):
    gates = Path(os.environ["GATES"])
    (gates / f"{params.gate}-run-{os.getpid()}").touch()
    while not (gates / params.gate).exists():
        progress(0.4, f"Waiting at {params.gate}")
        time.sleep(0.1)
    return Result({}, summary={"answer": f"Passed {params.gate}"})


WORKFLOW = Workflow("gated", "A gated job.", GatedParameters, run, long=True)
