"""A real server and its import job, killed while users save. The store's own test kills more."""

import os
import random
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count

import pytest
import requests

from analysis.store import files
from components.controls.job_panel import save_result
from components.tabs.data.loading import arrived
from tests.server.client import Client
from tests.server.people import said
from tests.server.running import eventually, running
from tests.store.writers import check, las_text

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="Needs SIGKILL.")

FILES = 40


def keep_saving(user, names, saved):
    with suppress(requests.RequestException):
        for name in names:
            reply = user.act(
                save_result, workflow="crossplots", values={"well": "DEMO-1"}, name=name
            )
            assert said(reply).startswith("Saved")
            saved.append(name)


def test_killing_a_job_and_then_the_server_loses_no_acknowledged_save(demo_copy, tmp_path):
    chance, saved, names = random.Random(0), [], (f"try {n}" for n in count())
    wells = len(demo_copy.wells())

    def imported():
        demo_copy.refresh()
        return len(demo_copy.wells()) - wells

    with ThreadPoolExecutor(1) as pool, running(demo_copy.path, TMPDIR=tmp_path) as server:
        importer = Client(server.address).open()
        for number in range(FILES):
            importer.upload("batch", f"{number}.las", las_text(number).encode())
        (job,) = importer.act(arrived, {"tab": "data"}, batch="batch")["jobs"]
        handles = importer.start(job)
        eventually(imported)
        os.kill(server.entries("job started")[0]["pid"], signal.SIGKILL)
        importer.finish(handles)
        assert files.sweep(demo_copy.blobs, dry_run=True) == 0
        check(demo_copy.path, [])
        assert "result" in importer.finish(importer.start(job))

        saving = pool.submit(keep_saving, Client(server.address).open(), names, saved)
        eventually(lambda: len(saved) >= 3 or saving.done())
        time.sleep(chance.uniform(0, 0.3))
        server.process.kill()
    saving.result()
    check(demo_copy.path, [("logs", number) for number in range(FILES)])
    assert imported() == FILES
    assert set(saved) <= {dataset.name for dataset in demo_copy.datasets(computed=True)}
    assert files.sweep(tmp_path) > 0  # As the next server would, clear the killed one's folder.
