"""Jobs on a real scheduler and two worker processes, all on loopback."""

import shutil
import socket
import sys
from functools import partial

import numpy as np
import pytest
import segyio

from analysis.model.errors import UserError
from analysis.model.seismic import Volume
from analysis.store import cluster, volumes
from analysis.store.cluster import Cluster
from analysis.workflows.common.blocks import lazy_blocks, lazy_outputs
from analysis.workflows.engine.runner import run
from tests.builders import add_volume, make_volume
from tests.scale.nodes import CUBE, ROOT, Gate, Nodes
from tests.seismic.planted import add_field, make_earth
from tests.server.client import Client, found_in
from tests.server.running import eventually, running

distributed = pytest.importorskip("distributed")
pytestmark = pytest.mark.usefixtures("fresh_cache")

SURVEY = make_volume(CUBE).survey
BLOCKS = 6
QUICK = ("max_attributes=3", "operator_length=3", "model=mlp", "untied=as-is")


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    with Nodes(tmp_path_factory.mktemp("nodes")) as nodes:
        yield nodes


@pytest.fixture
def nodes(started):
    return started.grow_to(2)


@pytest.fixture
def gate(tmp_path, blocks_of):
    blocks_of(4)
    (tmp_path / "gate").mkdir()
    gate = Gate(tmp_path / "gate")
    yield gate
    gate.open()


@pytest.fixture
def store(project, tmp_path):
    def on(nodes, arrays, report=lambda *_: None):
        lazy, folder = [Volume(SURVEY, array) for array in arrays], tmp_path / "out"
        blobs = volumes.write_all(folder, lazy, report, Cluster(nodes.address, project.blobs))
        return [volumes.read(volumes.path_of(folder, blob)) for blob in blobs]

    return on


@pytest.fixture
def closed_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return f"tcp://127.0.0.1:{listener.getsockname()[1]}"


def unfinished(folder):
    return [*folder.rglob("partial-*"), *folder.rglob("brick-*")]


def idle(nodes):
    with distributed.Client(nodes.address, set_as_default=False) as client:
        return not any(client.processing().values())


@pytest.mark.parametrize(
    ("workflow", "settings", "output"),
    [
        ("attribute", ["attribute=semblance"], "attribute"),
        ("invert", ["extras=residual"], "impedance"),
        ("predict-volume", QUICK, "prediction"),
    ],
)
def test_the_same_results_as_on_this_machine(
    project, cli, nodes, blocks_of, fresh_cache, tmp_path, workflow, settings, output
):
    live = np.ones((12, 16), bool)
    live[5:7, 6:10] = False
    add_field(project, make_earth(), live=live, TOC=lambda density: 12 * (2.75 - density))
    blocks_of(6)
    found = {}
    for place, option in (("there", ["--scheduler", nodes.address]), ("here", [])):
        fresh_cache(f"cache {place}")
        arguments = [*(f"--set={s}" for s in settings), "--out", tmp_path / place, *option]
        outcome = cli("run", workflow, project.path, *arguments)
        assert (outcome.code, "on 2 workers" in outcome.err) == (0, place == "there")
        with segyio.open(tmp_path / place / f"{output}.sgy", ignore_geometry=True) as file:
            found[place] = file.trace.raw[:]
    assert np.nanstd(found["here"]) > 0
    np.testing.assert_allclose(found["there"], found["here"], rtol=1e-5)
    assert not unfinished(tmp_path)


def test_a_cached_input_is_lent_to_workers_that_cannot_see_the_cache(project, nodes, store):
    add_volume(project, CUBE)
    cached = run(project, "attribute").volumes["attribute"]
    expected, path = cached.read(), volumes.location(cached)

    def hide_the_cache(fraction, note):
        shutil.rmtree(path, ignore_errors=True)

    with distributed.Client(nodes.address, set_as_default=False) as client:
        release = distributed.Event("release", client)
        busy = client.map(lambda _: distributed.Event("release").wait(), range(2), pure=False)
        eventually(lambda: all(client.processing().values()))
        (copy,) = store(
            nodes,
            [lazy_blocks(SURVEY, cached.read)],
            lambda *report: (hide_the_cache(*report), release.set()),
        )
        client.gather(busy)
    np.testing.assert_array_equal(copy.read(), expected)


def test_cancel_stops_the_blocks_and_leaves_nothing(nodes, gate, store, tmp_path):
    def cancel(fraction, note):
        if len(gate.arrivals()) == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        store(nodes, lazy_outputs(SURVEY, gate, 2), cancel)
    eventually(partial(idle, nodes))
    gate.open()
    store(nodes, [CUBE])  # Behind whatever the workers still had in hand.
    assert len(gate.arrivals()) == 2
    assert not unfinished(tmp_path)


def test_a_worker_killed_in_mid_block_costs_only_time(nodes, gate, store, tmp_path):
    reports = []

    def kill_one(fraction, note):
        reports.append((fraction, note))
        if len(gate.arrivals()) == 2 and not (gate.folder / "open").exists():
            nodes.kill(gate.arrivals()[0])
            gate.open()

    found = store(nodes, lazy_outputs(SURVEY, gate, 2), kill_one)
    assert len(gate.arrivals()) == BLOCKS + 1
    for number, volume in enumerate(found):
        # Volumes are named by all their files, so one file more or less would show.
        local = volumes.write(tmp_path / "local", Volume(SURVEY, CUBE + number))
        assert volumes.location(volume).stem == local
    fractions, notes = zip(*reports, strict=True)
    assert (fractions[0], fractions[-1]) == (0, 1)
    assert list(fractions) == sorted(fractions)
    assert {"on 2 workers", "on 1 worker"} <= set(notes)
    assert not unfinished(tmp_path)


def test_a_servers_jobs_use_the_cluster_and_can_be_cancelled(project, nodes, tmp_path):
    add_volume(project, CUBE)
    view = {"tab": "sections", "attribute.attribute": "envelope"}
    with (
        running(project.path, "--scheduler", nodes.address) as server,
        distributed.Client(nodes.address, set_as_default=False) as client,
    ):
        busy = client.map(lambda _: distributed.Event("served").wait(), range(2), pure=False)
        eventually(lambda: all(client.processing().values()))
        user = Client(server.address).open()
        (job,) = found_in(user.draw(view)["regions"], ["token"])
        handles = user.start(job)
        eventually(lambda: "on 2 workers" in str(user.call("job-order", None, **handles)))
        assert unfinished(project.blobs)
        user.cancel(handles)
        eventually(lambda: sum(map(len, client.processing().values())) == 2)
        assert not unfinished(tmp_path)
        distributed.Event("served", client).set()
        client.gather(busy)
        assert "error" not in user.finish(user.start(job))
    assert run(project, "attribute", seismic="stack").from_cache


def test_a_worker_that_cannot_see_the_project_is_named(project, nodes):
    # The same path means another place to a worker, as it does on a machine without the mount.
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(project.path)
        with pytest.raises(UserError, match=r"A worker on .* cannot see the project's folder data"):
            Cluster(nodes.address, project.blobs.relative_to(project.path)).check()


def test_no_worker_other_code_and_a_lost_scheduler_are_explained(
    project, store, tmp_path, monkeypatch
):
    other = tmp_path / "other"
    shutil.copytree(ROOT / "analysis", other / "analysis")
    (other / "analysis" / "newer.py").write_text("VALUE = 1\n")
    with Nodes(tmp_path) as nodes:
        with monkeypatch.context() as patch:
            patch.setattr(cluster, "NO_WORKER_SECONDS", 0)
            with pytest.raises(UserError, match="has had no worker"):
                store(nodes, [CUBE])
        notes = []
        # It joins after the job has begun, and is there before the next.
        with pytest.raises(UserError, match="Install the same Lithoscope"):
            store(nodes, [CUBE], lambda _, note: (notes.append(note), nodes.grow_to(1, other)))
        assert notes[0] == "once a worker joins"
        with pytest.raises(UserError, match="Install the same Lithoscope"):
            Cluster(nodes.address, project.blobs).check()
        nodes.kill(nodes.workers[0].pid)
        shutil.rmtree(other / "analysis" / "store")
        (other / "analysis" / "store.py").touch()
        with pytest.raises(UserError, match="lacks code"):
            Cluster(nodes.grow_to(1, other).address, project.blobs).check()
        nodes.kill(nodes.workers[0].pid)
        with pytest.raises(UserError, match="stopped answering"):
            store(nodes, [CUBE], lambda *_: nodes.scheduler.kill())
    assert not unfinished(project.path)


def test_an_unreachable_scheduler_is_refused_before_any_work(project, cli, closed_port):
    outcome = cli("run", "invert", project.path, "--scheduler", closed_port)
    assert outcome.code == 2
    assert outcome.err.startswith(f"Error: The scheduler at {closed_port} cannot be reached")
    assert cluster.address() is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["serve"], "cannot be reached"),
        (["serve", "--demo"], "any visitor"),
        (["study", "rock-types", "--out", "unused"], "cannot be reached"),
    ],
)
def test_serve_and_study_refuse_it_too(
    project, closed_port, monkeypatch, capsys, arguments, message
):
    from app import main

    monkeypatch.setattr("components.server.logs.configure", lambda: None)
    monkeypatch.setattr(
        sys, "argv", ["", *arguments, str(project.path), "--scheduler", closed_port]
    )
    with pytest.raises(SystemExit) as stopped:
        main()
    assert stopped.value.code == 2
    assert message in capsys.readouterr().err


def test_something_else_at_the_address_is_not_waited_for(project, cli, nodes, monkeypatch):
    with distributed.Client(nodes.address, set_as_default=False) as client:
        worker = next(iter(client.nthreads()))
    assert "does not answer as" in cli("run", "invert", project.path, "--scheduler", worker).err
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.5)
    with socket.create_server(("127.0.0.1", 0)) as mute:
        address = f"127.0.0.1:{mute.getsockname()[1]}"
        outcome = cli("run", "invert", project.path, "--scheduler", address)
    assert "does not answer as" in outcome.err


@pytest.mark.parametrize("address", [":8786", "127.0.0.1", "127.0.0.1:99999", "inproc://1/2/3"])
def test_a_malformed_address_is_explained(project, cli, address):
    assert "tcp://HOST:PORT" in cli("run", "invert", project.path, "--scheduler", address).err


def test_a_missing_package_is_named(project, cli, closed_port, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    outcome = cli("run", "invert", project.path, "--scheduler", closed_port)
    assert (outcome.code, "`cluster` extra" in outcome.err) == (2, True)
