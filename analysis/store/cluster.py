"""Carrying out a job's blocks on a ``dask.distributed`` cluster that shares the project's disk.

Workers never see the cache. They write into a staging folder of the project, where any cached
volume that they must read is lent to them, and the finished arrays are then moved out of it.
"""

import importlib.util
import io
import os
import pickle
import re
import shutil
import socket
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from analysis.model.errors import UserError
from analysis.store import files
from analysis.store.bricks import BrickArray
from analysis.store.compute import Job, Report, Task
from analysis.store.version import code_version

# In the environment, so that a server's job processes inherit it and no request can set it.
VARIABLE = "LITHOSCOPE_SCHEDULER"
CONNECT_SECONDS = 8.0
# A cluster that grows on demand has no worker until it has tasks.
NO_WORKER_SECONDS = 300.0
POLL_SECONDS = 0.1
_ADDRESS = re.compile(r"(?:(?:tcp|tls)://)?(\[[0-9a-fA-F:]+\]|[\w.-]+):(\d{1,5})/?")
# A failure to load a function comes back as text.
_NO_CODE = re.compile("(ModuleNotFound|Import|Attribute)Error")
_INSTALL = "Install the same Lithoscope for the scheduler and every worker."


def address() -> str | None:
    return os.environ.get(VARIABLE) or None


@contextmanager
def using(scheduler: str | None, shared: Path) -> Iterator[None]:
    """Send volume work to a cluster, once it is seen to answer and to see a project's ``blobs``."""
    before = address()
    if not (chosen := scheduler or before):
        yield
        return
    Cluster(chosen, shared).check()
    os.environ[VARIABLE] = chosen
    try:
        yield
    finally:
        os.environ[VARIABLE] = before or ""


@dataclass(frozen=True)
class Cluster:
    """An engine. ``shared`` is a folder that has the same path on every worker."""

    address: str
    shared: Path

    def check(self) -> None:
        with self._client() as client, self._workspace() as workspace:
            self._check_workers(client, workspace)

    def __call__(self, job: Job, folder: Path, report: Report) -> None:
        with self._workspace() as workspace:
            packed, lent = _pack(job, self.shared, workspace)
            needed = job.size_bytes + sum(map(files.size, lent))
            files.require_space(workspace, needed, "the project's disk")
            with self._client() as client:
                self._check_workers(client, workspace)
                for source, copy in lent.items():
                    shutil.copytree(source, copy, copy_function=files.link_or_copy)
                job.prepare(workspace)
                # A task and not scattered data, which would be lost with its worker.
                sent = client.submit(_unpack, packed, workspace, code_version(), pure=False)
                self._follow(
                    client, client.map(_perform, job.tasks(), job=sent, pure=False), report
                )
            for number in range(len(job.arrays)):
                report(1.0, "into the cache")
                shutil.move(workspace / str(number), folder / str(number))

    @contextmanager
    def _workspace(self) -> Iterator[Path]:
        files.sweep(self.shared)
        with files.staging(self.shared) as staged:
            staged.mkdir()
            try:
                yield staged
            finally:
                files.discard(staged)

    @contextmanager
    def _client(self) -> Iterator[Any]:
        """Closing it cancels its tasks, and so does the death of this process."""
        self._require_listener()
        import dask
        from distributed import Client, KilledWorker

        quiet = {"distributed.admin.large-graph-warning-threshold": "100GB"}
        try:
            client = Client(self.address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, RuntimeError, TypeError, ValueError, AssertionError) as error:
            raise self._stranger() from error
        try:
            with dask.config.set(quiet):
                yield client
        except KilledWorker as error:
            raise UserError(
                "Several workers died on the same block, most likely for lack of memory. "
                "Give each worker more memory or fewer threads."
            ) from error
        except CancelledError as error:
            raise self._lost() from error
        finally:
            client.close()

    def _require_listener(self) -> None:
        """Dask would retry a closed port and hide the reason, and wait for ever at a mute one."""
        if importlib.util.find_spec("distributed") is None:
            raise UserError(
                "--scheduler needs the package distributed, which is not installed. "
                "Install Lithoscope with its `cluster` extra."
            )
        found = _ADDRESS.fullmatch(self.address)
        if not found or int(found[2]) > 65535:
            raise UserError(f"{self.address} is not a scheduler's address. Write tcp://HOST:PORT.")
        try:
            link = socket.create_connection((found[1].strip("[]"), int(found[2])), CONNECT_SECONDS)
        except (OSError, UnicodeError) as error:
            raise UserError(
                f"The scheduler at {self.address} cannot be reached: "
                f"{getattr(error, 'strerror', None) or error}. Check that it is running, or leave "
                "out --scheduler to compute on this machine."
            ) from error
        with link:
            if not (self.address.startswith("tls:") or _greets(link)):
                raise self._stranger()

    def _check_workers(self, client: Any, workspace: Path) -> None:
        try:
            answers = client.run(_require_fit, workspace, code_version(), on_error="return")
        except OSError as error:
            raise self._lost() from error
        # Any other failure is a worker that has just died, which the job survives.
        for worker, answer in answers.items():
            if isinstance(answer, UserError):
                raise answer
            if _NO_CODE.search(repr(answer)):
                raise UserError(f"The worker at {worker} lacks code: {answer}. {_INSTALL}")

    def _follow(self, client: Any, futures: list[Any], report: Report) -> None:
        total, worked = len(futures), time.monotonic()
        while futures:
            finished = {future for future in futures if future.done()}
            for future in finished:
                _raise_from(future)
            # A finished task that is let go is not run again when its worker dies.
            futures[:] = [future for future in futures if future not in finished]
            try:
                workers = len(client.nthreads())
            except OSError as error:
                raise self._lost() from error
            if workers:
                worked = time.monotonic()
            elif time.monotonic() > worked + NO_WORKER_SECONDS:
                raise UserError(
                    f"The scheduler at {self.address} has had no worker for "
                    f"{NO_WORKER_SECONDS:g} s. Start one with `dask worker {self.address}`."
                )
            where = (
                f"on {workers} worker{'s' * (workers > 1)}" if workers else "once a worker joins"
            )
            report(1 - len(futures) / total, where)
            time.sleep(POLL_SECONDS * bool(futures))

    def _stranger(self) -> UserError:
        return UserError(
            f"{self.address} does not answer as a Dask scheduler. Give the address that "
            "`dask scheduler` printed, and not that of its dashboard or a worker."
        )

    def _lost(self) -> UserError:
        return UserError(
            f"The scheduler at {self.address} stopped answering. Nothing was changed. "
            "Start it again, then run the job again."
        )


def _greets(link: socket.socket) -> bool:
    """Dask speaks first, with a short message that begins with its own length."""
    try:
        return 0 < int.from_bytes(link.recv(8), "little") < 2**16
    except OSError:
        return False


def _raise_from(future: Any) -> None:
    if future.status == "finished" or (error := future.exception()) is None:
        return
    causes = (error, error.__cause__, error.__context__)
    if "deserializ" in str(error) or any(isinstance(cause, ImportError) for cause in causes):
        raise UserError(f"The cluster could not load the job's code. {_INSTALL}") from error
    raise error


def _pack(job: Job, shared: Path, workspace: Path) -> tuple[bytes, dict[Path, Path]]:
    """The job as workers will have it, and where each volume that they cannot see must be put."""
    lent: dict[Path, Path] = {}

    class Packer(pickle.Pickler):
        def reducer_override(self, value: Any) -> Any:
            if isinstance(value, BrickArray) and not value.path.is_relative_to(shared):
                return BrickArray, (lent.setdefault(value.path, workspace / f"input-{len(lent)}"),)
            return NotImplemented

    packed = io.BytesIO()
    Packer(packed, pickle.HIGHEST_PROTOCOL).dump(job)
    return packed.getvalue(), lent


# The rest runs on workers. Each task checks its own, because one may join at any time.


@dataclass(frozen=True, eq=False)
class _Sent:
    job: Job
    workspace: Path
    version: str


def _require_fit(workspace: Path, version: str) -> None:
    worker = f"A worker on {socket.gethostname()}"
    if code_version() != version:
        raise UserError(f"{worker} has Lithoscope {code_version()}, not {version}. {_INSTALL}")
    if not os.access(workspace, os.W_OK | os.X_OK):
        cannot = "write to" if os.access(workspace, os.F_OK) else "see"
        raise UserError(
            f"{worker} cannot {cannot} the project's folder {workspace.parent}. Keep the project "
            "on storage that all workers mount at the same path, and run them as the same user."
        )


def _unpack(packed: bytes, workspace: Path, version: str) -> _Sent:
    _require_fit(workspace, version)
    return _Sent(pickle.loads(packed), workspace, version)


def _perform(task: Task, job: _Sent) -> None:
    _require_fit(job.workspace, job.version)
    job.job.perform(job.workspace, task)
