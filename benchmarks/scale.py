"""Import, an attribute, inversion and prediction, streaming through a 4 GB survey and a 0.4 GB one.

It needs about 14 GB in the temporary folder. ``python -m benchmarks.scale GB`` tries another size.
"""

import multiprocessing
import os
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from analysis.exchange.importing import import_files
from analysis.store import files
from analysis.store.project import Project
from analysis.workflows.engine import runner, saving
from benchmarks.harness import Row
from benchmarks.large_survey import LargeSurvey

GIGABYTES = 4.0
MOST_MEMORY_MB = 1500.0
# The time a GB may grow by this much in a survey ten times the size, and still count as linear.
MOST_GROWTH = 1.25
STEPS: dict[str, dict[str, Any]] = {
    "import": {},
    "attribute": {"attribute": "envelope"},
    "invert": {},
    # Left to choose, each survey would get a model of its own, with a cost of its own.
    "predict-volume": {
        "target": "TOC",
        "external": "impedance",
        "model": "linear",
        "max_attributes": 3,
        "operator_length": 3,
    },
}


@dataclass(frozen=True)
class Cost:
    """Fitting at the wells is timed apart: left in, it would flatter the larger survey."""

    gigabytes: float
    fitting_s: float
    cpu_s: float
    wall_s: float
    peak_mb: float

    def __str__(self) -> str:
        return (
            f"{self.gigabytes:.2f} GB: {self.cpu_s:.1f} CPU s, {self.wall_s:.1f} s on the clock, "
            f"{self.peak_mb:.0f} MB, after {self.fitting_s:.1f} CPU s of set-up"
        )


def _perform(step: str, folder: Path, gigabytes: float) -> Cost:
    """One step, in a process that does nothing else."""
    os.environ["LITHOSCOPE_CACHE"] = str(folder / "cache")
    project = Project(folder / "project")
    marks = [(time.process_time(), time.perf_counter())]

    def progress(fraction: float, text: str) -> None:
        if text.startswith("Computing") and len(marks) == 1:
            marks.append((time.process_time(), time.perf_counter()))

    if step == "import":
        import_files(project, [folder / "stack.sgy"])
    else:
        result = runner.run(project, step, progress, seismic="stack", **STEPS[step])
    cpu_s, wall_s = time.process_time() - marks[-1][0], time.perf_counter() - marks[-1][1]
    if step == "invert":
        saving.save(project, result)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    peak_mb = peak * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Cost(gigabytes, marks[-1][0] - marks[0][0], cpu_s, wall_s, peak_mb)


def costs(gigabytes: float) -> dict[str, Cost]:
    # A spawned process would start with this one's peak memory as its own.
    context = multiprocessing.get_context("forkserver")
    found = {}
    with tempfile.TemporaryDirectory() as name:
        folder, survey = Path(name), LargeSurvey(gigabytes)
        files.require_space(folder, int(3.5e9 * gigabytes))
        survey.write(folder / "stack.sgy")
        survey.add_wells_and_horizon(Project(folder / "project", create=True))
        size = (folder / "stack.sgy").stat().st_size / 1e9
        for step in STEPS:
            with ProcessPoolExecutor(1, context) as pool:
                found[step] = pool.submit(_perform, step, folder, size).result()
            print(f"{step}, {found[step]}", file=sys.stderr)
            for spent in ("stack.sgy", "cache"):
                files.remove(folder / spent)
    return found


def measure() -> list[Row]:
    smaller, larger = costs(GIGABYTES / 10), costs(GIGABYTES)
    rows = []
    for step in STEPS:
        small, large = smaller[step], larger[step]
        per_gb = (cost.cpu_s / cost.gigabytes for cost in (large, small))
        rows += [
            Row(f"{step}, {GIGABYTES:g} GB: peak memory", large.peak_mb, MOST_MEMORY_MB, 1, "MB"),
            Row(
                f"{step}: {GIGABYTES:g} GB against {GIGABYTES / 10:g} GB",
                next(per_gb),
                next(per_gb),
                MOST_GROWTH,
                "CPU s/GB",
                f"{large}; {small}",
            ),
        ]
    return rows


if __name__ == "__main__":
    costs(float(sys.argv[1]))
