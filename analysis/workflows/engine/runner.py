"""Running a workflow, and never running it twice on the same data, parameters and code."""

import hashlib
import json
import os
import threading
from collections import OrderedDict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from analysis.model.errors import UserError
from analysis.store import cluster, compute, lookups, volumes
from analysis.store.cache import Cache, is_intact, seal
from analysis.store.journal import now
from analysis.store.project import Project
from analysis.store.records import Provenance
from analysis.store.version import code_version
from analysis.workflows.engine import registry
from analysis.workflows.engine.parameters import Parameters
from analysis.workflows.engine.workflow import Progress, Result, Workflow, no_progress

RESULTS_HELD = 48
# A run may ask different questions of different data; this many sets are remembered.
QUESTION_SETS = 8

_held: OrderedDict[str, Result] = OrderedDict()
_lock = threading.Lock()


class Request:
    """A workflow with validated parameters, on one project."""

    def __init__(self, project: Project, name: str, values: Mapping[str, Any]) -> None:
        self.project = project
        self.workflow: Workflow[Any] = registry.find(name)
        self.parameters: Parameters = self.workflow.parameters.parse(values)
        self.values = self.parameters.model_dump(mode="json")
        self.key = _hash([name, self.values, code_version()])

    def cached(self) -> Result | None:
        """The result, if it is known for the project's data as it stands."""
        with _lock:
            result = _held.get(self.key)
        if not (result and self._holds(result)):
            result = self._from_disk() if self.workflow.long else None
        if not (result and self._holds(result)):
            return None
        self._hold(result)
        for path in _paths(result).values():
            with suppress(OSError):
                os.utime(path)  # The cache drops what was used longest ago.
        return self._hand_over(replace(result, from_cache=True))

    def run(self, progress: Progress = no_progress) -> Result:
        if result := self.cached():
            return result
        recorder = self.project.recording()
        try:
            result = self.workflow.run(recorder, self.parameters, progress)
        finally:
            # A caller that carries on without this run depends on why it failed.
            if self.project.inputs is not None:
                self.project.inputs |= recorder.inputs or {}
        result = replace(
            result,
            volumes=_computed(self.project, result, progress),
            warnings=list(dict.fromkeys(result.warnings)),
            provenance=Provenance(
                workflow=self.workflow.name,
                parameters=self.values,
                inputs=recorder.inputs or {},
                version=code_version(),
                author=self.project.author,
                time=now(),
            ),
        )
        self._hold(result)
        if self.workflow.long:
            self._to_disk(result)
        return self._hand_over(result)

    def _holds(self, result: Result) -> bool:
        return (
            result.provenance is not None
            and self.project.unchanged(result.provenance.inputs)
            and all(map(is_intact, _paths(result).values()))
        )

    def _hand_over(self, result: Result) -> Result:
        # A workflow that runs another depends on all that the other read.
        if self.project.inputs is not None and result.provenance:
            self.project.inputs |= result.provenance.inputs
        return result

    def _hold(self, result: Result) -> None:
        with _lock:
            _held[self.key] = result
            _held.move_to_end(self.key)
            while len(_held) > RESULTS_HELD:
                _held.popitem(last=False)

    def _data_key(self, questions: list[str]) -> str:
        answers = [lookups.fingerprint(self.project.catalogue, q) for q in questions]
        return _hash([self.key, questions, answers])

    def _from_disk(self) -> Result | None:
        store = Cache()
        for questions in store.get(self.key) or []:
            entry = store.get(self._data_key(questions))
            if entry and all(map(is_intact, entry[1].values())):
                result: Result = entry[0]
                try:
                    return replace(
                        result, volumes={k: volumes.read(p) for k, p in entry[1].items()}
                    )
                except UserError:
                    return None
        return None

    def _to_disk(self, result: Result) -> None:
        store = Cache()
        questions = sorted(result.provenance.inputs if result.provenance else {})
        store.set(self._data_key(questions), (replace(result, volumes={}), _paths(result)))
        others = [known for known in store.get(self.key) or [] if known != questions]
        store.set(self.key, [questions, *others][:QUESTION_SETS])


def run(
    project: Project, workflow: str, progress: Progress = no_progress, /, **parameters: Any
) -> Result:
    """Run a workflow by name, or fetch its result from the cache."""
    return Request(project, workflow, parameters).run(progress)


def _computed(project: Project, result: Result, progress: Progress) -> dict[str, Any]:
    if not result.volumes:
        return {}
    store, address = Cache(), cluster.address()
    step = f"Computing {', '.join(result.volumes)}"
    progress(0.0, step)
    blobs = volumes.write_all(
        store.volumes,
        list(result.volumes.values()),
        lambda fraction, note: progress(fraction, f"{step} {note}".strip()),
        cluster.Cluster(address, project.blobs) if address else compute.on_threads,
        durable=False,
        where="the cache's disk (LITHOSCOPE_CACHE)",
    )
    paths = {
        name: volumes.path_of(store.volumes, blob)
        for name, blob in zip(result.volumes, blobs, strict=True)
    }
    for path in paths.values():
        seal(path)
    store.trim_volumes(keep=list(paths.values()))
    return {name: volumes.read(path) for name, path in paths.items()}


def _paths(result: Result) -> dict[str, Path]:
    return {name: volumes.location(volume) for name, volume in result.volumes.items()}


def _hash(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:32]
