"""Writers that are killed, or that run out of disk, and the check of what they leave.

Run as a program, this imports everything once and forks each writer from that, so that a kill
lands in a write and not in start-up. It prints what happened as JSON.
"""

import json
import os
import random
import resource
import signal
import sqlite3
import sys
import time
import traceback
from collections import Counter
from contextlib import closing, contextmanager
from importlib import import_module
from pathlib import Path

import numpy as np

from analysis.exchange.importing import import_files
from analysis.io import segy
from analysis.model.errors import UserError
from analysis.store import files, tables, volumes
from analysis.store.project import Project
from analysis.workflows.engine import runner, saving
from tests.builders import make_volume

STACK = np.random.default_rng(0).normal(size=(3, 4, 200)).astype(np.float32)
ROWS = 300
STEPS = ("logs", "setting", "seismic", "result")


def las_text(number):
    header = f"~V\nVERS. 2.0 :\nWRAP. NO :\n~W\nWELL. W{number} :\n~C\nDEPT.M :\nGR.GAPI :\n~A\n"
    return header + "".join(f"{100 + row} {(number + row) % 150}\n" for row in range(ROWS))


def prepare(folder, numbers):
    """The files that these numbers import. Each differs, so that each is really written."""
    for number in numbers:
        (folder / f"{number}.las").write_text(las_text(number))
        if not (folder / f"{number}.sgy").exists():
            segy.write(make_volume(STACK + number), folder / f"{number}.sgy")


def write(folder, step, number):
    project = Project(folder / "project")
    if step == "logs":
        import_files(project, [folder / f"{number}.las"])
    elif step == "setting":
        project.save_setting(f"cutoff {number}", {"value": number})
    elif step == "seismic":
        import_files(project, [folder / f"{number}.sgy"], name=f"stack {number}")
    else:
        values = {"seismic": "first", "attribute": "rms", "window_ms": 20 + number}
        saving.save(project, runner.run(project, "attribute", **values), f"rms {number}")


def check(path, acknowledged):
    """The project opens, all that it lists is whole, and it lists every acknowledged save."""
    project = Project(path)
    with closing(sqlite3.connect(project.journal.path)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    for dataset in project.datasets():
        if len(dataset.shape) > 2:
            assert (
                volumes.content_hash(volumes.path_of(project.blobs, dataset.blob)) == dataset.blob
            )
        else:
            content = tables.path_of(project.blobs, dataset.blob).read_bytes()
            assert tables.content_hash(content) == dataset.blob
    assert all(well.datasets("logs") for well in project.wells(everything=True))
    for step, number in acknowledged:
        if step == "logs":
            (logs,) = project.well(f"W{number}").datasets("logs")
            np.testing.assert_array_equal(
                project.column(logs, "GR"), (number + np.arange(ROWS)) % 150
            )
        elif step == "setting":
            assert project.setting(f"cutoff {number}") == {"value": number}
        elif step == "seismic":
            stored = project.volume(project.dataset("seismic", f"stack {number}"))
            np.testing.assert_array_equal(stored.read(), STACK + number)
        else:
            saved = saving.origin(project, project.dataset("seismic", f"rms {number}"))
            assert saved.provenance.parameters["window_ms"] == 20 + number


@contextmanager
def forked(work):
    """Run ``work(tell)`` in a child. Yields its id and an iterator over what it tells."""
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        try:
            work(lambda *news: os.write(writing, f"{json.dumps(news)}\n".encode()))
        except BaseException:  # noqa: BLE001  The parent reports it.
            os.write(writing, f"{json.dumps(['fault', traceback.format_exc(), 0])}\n".encode())
        os._exit(0)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        yield child, map(json.loads, pipe)
    os.waitpid(child, 0)


def kill_writers(folder):
    chance, saved, counts, seconds = random.Random(0), [], Counter(), {}
    # The first round is left alone, to learn how long each step takes on this machine.
    for number in range(200):
        step = STEPS[number % len(STEPS)]
        prepare(folder, [number])

        def work(tell, step=step, number=number):
            tell("began", step, number)
            write(folder, step, number)
            tell("saved", step, number)

        with forked(work) as (child, news):
            next(news)
            began = time.monotonic()
            if step in seconds:
                time.sleep(seconds[step] * chance.uniform(0.3, 1.05))
                os.kill(child, signal.SIGKILL)
            told = list(news)
            seconds.setdefault(step, time.monotonic() - began)
        assert all(entry[0] == "saved" for entry in told), told
        saved += [entry[1:] for entry in told]
        # Aim later after a hit and earlier after a miss, to stay around the commit.
        seconds[step] *= 0.8 if told else 1.05
        counts["acknowledged" if told else "killed"] += 1
        counts["left files"] += bool(files.sweep(folder / "project" / "data", dry_run=True))
        check(folder / "project", saved)
        files.sweep(folder / "project" / "data")
        if counts["killed"] == 50:
            break
    return counts


def fill_disk(folder):
    """No file may grow past a limit, so writes fail part way as they do on a full disk."""
    saved, counts = [], Counter()
    for number, limit in enumerate([0, 1_000, 3_000, 8_000, 20_000, 33_000, 45_000, 1_000_000]):
        prepare(folder, [number])

        def work(tell, number=number, limit=limit):
            resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
            assert Project(folder / "project").dataset("seismic", "first")
            for step in STEPS:
                try:
                    write(folder, step, number)
                    tell("saved", step, number)
                except UserError as error:
                    tell("refused", str(error), number)

        revision = Project(folder / "project").catalogue.revision
        with forked(work) as (_, news):
            told = list(news)
        assert [entry for entry in told if entry[0] == "fault"] == []
        assert all("disk space" in entry[1] for entry in told if entry[0] == "refused"), told
        if all(entry[0] == "refused" for entry in told):
            assert Project(folder / "project").catalogue.revision == revision
        saved += [entry[1:] for entry in told if entry[0] == "saved"]
        counts.update(entry[0] for entry in told)
        check(folder / "project", saved)
        # A thread that was still writing bricks may make a failed volume's folder again.
        files.sweep(folder / "project" / "data")
        assert not list((folder / "project" / "data").glob(f"{files.STAGING_PREFIX}*"))
    return counts


if __name__ == "__main__":
    place = Path(sys.argv[2])
    for module in ("dask.array", "zarr", "scipy.signal", "analysis.workflows.attribute"):
        import_module(module)
    runner.code_version()
    prepare(place, [999])
    made = Project(place / "project", create=True)
    import_files(made, [place / "999.las"])
    # Storing a volume starts threads, which a fork would not carry over.
    with forked(lambda tell: import_files(made, [place / "999.sgy"], name="first")) as (_, faults):
        assert list(faults) == []
    print(json.dumps({"kill": kill_writers, "fill": fill_disk}[sys.argv[1]](place)))
