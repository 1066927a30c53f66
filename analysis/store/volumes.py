"""Volumes as folders named by their content: Zarr bricks beside the geometry."""

import hashlib
import json
import math
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from analysis.model.errors import UserError
from analysis.model.seismic import GatherAxis, Survey, TraceOrder, Volume
from analysis.store import files
from analysis.store.bricks import BrickArray
from analysis.store.compute import Engine, Job, Report, on_threads, stored_bytes

BRICK_TRACES = 64
BRICK_SAMPLES = 64
# The part of a write's progress that stands for reading it back to name it.
_NAMING_SHARE = 0.1


def path_of(folder: Path, blob: str) -> Path:
    return folder / f"{blob}.volume"


def brick_shape(shape: tuple[int, ...]) -> tuple[int, ...]:
    """About 1 MB, split evenly so that little is wasted at the edges."""
    limits = [BRICK_TRACES, BRICK_TRACES, *[1] * (len(shape) - 3), BRICK_SAMPLES]
    if 1 in shape[:2]:
        limits = [512, 512, *shape[2:-1], 512]
    return tuple(math.ceil(n / math.ceil(n / top)) for n, top in zip(shape, limits, strict=True))


def size_bytes(volume: Volume) -> int:
    return stored_bytes(volume.data.shape, brick_shape(volume.data.shape))


def write(
    folder: Path, volume: Volume, progress: Callable[[float], None] = lambda fraction: None
) -> str:
    """Store a volume block by block, computing it on the way if it is lazy."""
    data = volume.data
    if not (isinstance(data, BrickArray) and read(data.path.parent) is volume):
        return write_all(folder, [volume], lambda fraction, _: progress(fraction))[0]
    with _staging(folder, [volume], "disk") as staged:
        copy_files(data.path.parent, staged, progress)
        blob = content_hash(staged)
        if blob != data.path.parent.stem:
            raise UserError("This volume's files are damaged. Import or compute it again.")
        files.publish(staged, path_of(folder, blob), mend=True)
    return blob


def write_all(
    folder: Path,
    volumes: Sequence[Volume],
    report: Report,
    engine: Engine = on_threads,
    durable: bool = True,
    where: str = "disk",
) -> list[str]:
    """Compute volumes in one pass. ``where`` names the folder's disk if it is too full."""
    job = Job([v.data for v in volumes], [brick_shape(v.data.shape) for v in volumes])
    blobs: list[str] = []
    last_note = ""

    def computed(fraction: float, note: str) -> None:
        nonlocal last_note
        last_note = note
        report(fraction * (1 - _NAMING_SHARE), note)

    def named(fraction: float) -> None:
        report(1 - _NAMING_SHARE * (1 - (len(blobs) + fraction) / len(volumes)), last_note)

    with _staging(folder, volumes, where) as staged:
        engine(job, staged, computed)
        for number, volume in enumerate(volumes):
            whole = staged / "volume"
            whole.mkdir()
            (staged / str(number)).rename(whole / "data")
            _write_geometry(whole, volume)
            blobs.append(content_hash(whole, named))
            files.publish(whole, path_of(folder, blobs[-1]), durable, mend=True)
            files.remove(whole)
    return blobs


@contextmanager
def _staging(folder: Path, volumes: Sequence[Volume], where: str) -> Iterator[Path]:
    with files.staging(folder) as staged:
        files.sweep(folder)
        files.require_space(folder, sum(map(size_bytes, volumes)), where)
        staged.mkdir()
        yield staged


def copy_files(
    source: Path, target: Path, progress: Callable[[float], None] = lambda fraction: None
) -> None:
    """Copies and not links, so that damage to the cache cannot reach a project."""
    found = [path for path in source.rglob("*") if path.is_file()]
    for number, path in enumerate(found):
        progress(number / len(found))
        copy = target / path.relative_to(source)
        copy.parent.mkdir(exist_ok=True)
        shutil.copyfile(path, copy)


def _write_geometry(folder: Path, volume: Volume) -> None:
    survey, gather = volume.survey, volume.gather
    arrays = {name: getattr(survey, name) for name in _ARRAYS}
    for name, values in {**arrays, "gather": gather.values if gather else None}.items():
        if values is not None:
            np.save(folder / f"{name}.npy", values, allow_pickle=False)
    facts = {
        "survey": {
            "samples": int(survey.samples),
            "start": float(survey.start),
            "interval": float(survey.interval),
            "domain": survey.domain,
            "numbered": bool(survey.numbered),
        },
        "order": survey.order,
        "quantity": volume.quantity,
        "unit": volume.unit,
        "gather": gather.kind if gather else None,
        "classes": volume.classes,
    }
    (folder / "volume.json").write_text(json.dumps(facts))


_ARRAYS = ("inlines", "crosslines", "live", "x_m", "y_m")


def content_hash(folder: Path, progress: Callable[[float], None] = lambda fraction: None) -> str:
    digest = hashlib.sha256()
    found = sorted(path for path in folder.rglob("*") if path.is_file())
    for number, path in enumerate(found, 1):
        digest.update(path.name.encode())
        digest.update(path.read_bytes())
        progress(number / len(found))
    return digest.hexdigest()[:32]


@lru_cache(64)
def read(path: Path) -> Volume:
    def array(name: str) -> Any:
        file = path / f"{name}.npy"
        return np.load(file, allow_pickle=False) if file.exists() else None

    try:
        facts = json.loads((path / "volume.json").read_text())
        return Volume(
            Survey(
                **{name: array(name) for name in _ARRAYS},
                **facts["survey"],
                order=TraceOrder(*facts.get("order", ())),
            ),
            BrickArray(path / "data"),
            facts["quantity"],
            facts["unit"],
            GatherAxis(facts["gather"], array("gather")) if facts["gather"] else None,
            tuple(facts["classes"]),
        )
    except (OSError, ValueError, EOFError) as error:
        raise UserError(
            f"The stored volume {path.name} is missing or damaged. "
            "Import its source again, or restore a backup."
        ) from error


def location(volume: Volume) -> Path:
    """The folder of a volume that ``read`` returned."""
    if not isinstance(volume.data, BrickArray):
        raise TypeError("The volume is not stored.")
    return volume.data.path.parent
