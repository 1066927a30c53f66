"""Reading a LAS file against lasio, and how importing grows with the size of a file."""

import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import lasio
import numpy as np
import pandas as pd

from analysis.exchange import formats
from analysis.exchange.importing import import_files
from analysis.io.wells.hints import Hints
from analysis.io.wells.interpreting import Contents
from analysis.store.project import Project
from benchmarks.harness import Row, race

ROWS, COLUMNS = 30_000, 21
GROWTH = 10
# Linear growth, with room for noise.
MOST_GROWTH = 1.5 * GROWTH
# Curves with a family, already in internal units, and a typical value for each.
_CURVES = {"GR.GAPI": 80.0, "RHOB.G/CC": 2.4, "NPHI.V/V": 0.2, "DT.US/F": 90.0, "RT.OHMM": 20.0}


def _write(path: Path, rows: int) -> Path:
    curves = _CURVES | {f"K{n}.": 100.0 for n in range(COLUMNS - 1 - len(_CURVES))}
    random = np.random.default_rng(0)
    block = random.uniform(0.9, 1.1, (rows, len(curves))) * list(curves.values())
    block[random.random(block.shape) < 0.05] = -999.25
    block = np.column_stack([100 + 0.025 * np.arange(rows), block])
    if path.suffix == ".csv":
        header = ",".join(["Depth (m)", *(curve.partition(".")[0] for curve in curves)])
        np.savetxt(path, block, "%.4f", ",", header=header, comments="")
    else:
        lines = ["~V", "VERS. 2.0 :", "WRAP. NO :", "~W", "NULL. -999.25 :", "WELL. A-1 :", "~C"]
        lines += [*(f"{curve} :" for curve in ("DEPT.M", *curves)), "~A"]
        np.savetxt(path, block, "%11.4f", header="\n".join(lines), comments="")
    return path


def _read(path: Path) -> Contents:
    return formats.read(path, Hints(path.stem))


def _peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure() -> list[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        path = _write(folder / "usual.las", ROWS)
        table = _read(path).drafts[0].data
        assert isinstance(table, pd.DataFrame)
        np.testing.assert_array_equal(table.to_numpy(), lasio.read(path).data)
        ours, theirs = race(partial(_read, path), partial(lasio.read, path))
        work = f"Reading a LAS of {ROWS:,} x {COLUMNS}"
        rows = [Row(work, ours, theirs, 1 / 3, note="Against lasio.read; same values")]
        project = Project(folder / "project", create=True)
        for ending in ("las", "csv"):
            paths = [_write(folder / f"{n}.{ending}", n) for n in (GROWTH * ROWS, ROWS)]
            work = f"Importing a {ending.upper()} of {GROWTH * ROWS:,} rows"
            note = f"Against {ROWS:,} rows"
            large, usual = race(*(partial(import_files, project, [p]) for p in paths), rounds=3)
            rows.append(Row(work, large, usual, MOST_GROWTH, note=note))
            large, usual = (_peak_megabytes(partial(_read, p)) for p in paths)
            rows.append(Row(f"{work}, peak memory", large, usual, MOST_GROWTH, "MB", note))
    return rows
