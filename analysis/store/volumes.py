"""Volumes as folders named by their content: Zarr bricks beside the geometry."""

import hashlib
import json
import math
import shutil
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from analysis.model.errors import UserError
from analysis.model.seismic import GatherAxis, Survey, TraceOrder, Volume
from analysis.store import files
from analysis.store.bricks import BrickArray
from analysis.store.compute import store_array

BRICK_TRACES = 64
BRICK_SAMPLES = 64


def path_of(folder: Path, blob: str) -> Path:
    return folder / f"{blob}.volume"


def brick_shape(shape: tuple[int, ...]) -> tuple[int, ...]:
    """About 1 MB, split evenly so that little is wasted at the edges."""
    limits = [BRICK_TRACES, BRICK_TRACES, *[1] * (len(shape) - 3), BRICK_SAMPLES]
    if 1 in shape[:2]:
        limits = [512, 512, *shape[2:-1], 512]
    return tuple(math.ceil(n / math.ceil(n / top)) for n, top in zip(shape, limits, strict=True))


def write(
    folder: Path,
    volume: Volume,
    progress: Callable[[float], None] = lambda fraction: None,
    durable: bool = True,
) -> str:
    """Store a volume block by block, computing it on the way if it is lazy."""
    with files.staging(folder) as staged:
        data = volume.data
        files.require_space(folder, 4 * math.prod(data.shape))
        staged.mkdir()
        if isinstance(data, BrickArray) and read(data.path.parent) is volume:
            copy_files(data.path.parent, staged, progress)
            blob = content_hash(staged)
            if blob != data.path.parent.stem:
                raise UserError("This volume's files are damaged. Import or compute it again.")
        else:
            _write_geometry(staged, volume)
            store_array(data, staged / "data", brick_shape(data.shape), progress)
            blob = content_hash(staged)
        files.publish(staged, path_of(folder, blob), durable, mend=True)
    return blob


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


def content_hash(folder: Path) -> str:
    digest = hashlib.sha256()
    for path in sorted(folder.rglob("*")):
        if path.is_file():
            digest.update(path.name.encode())
            digest.update(path.read_bytes())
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
