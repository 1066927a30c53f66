"""Making the demo field, against the wait that a first-time user is promised."""

import tempfile
from pathlib import Path

from analysis import demo
from benchmarks.harness import Row, race

PROMISED_S = 30.0


def measure() -> list[Row]:
    def build() -> None:
        with tempfile.TemporaryDirectory() as folder:
            demo.build(Path(folder) / "field")

    (seconds,) = race(build, rounds=1)
    return [Row("Model, write and import the demo field", seconds, PROMISED_S, 1.0, note="budget")]
