"""The impedance volumes, and what they read at each well when that well had no part in them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.model.seismic import Volume
from analysis.seismic.timedepth import TimeDepth
from analysis.store import lookups
from analysis.store.project import Project
from analysis.store.records import Dataset, SavedResult
from analysis.store.well import Well
from analysis.workflows.common.placement import Placement, place, require_time, same_lines
from analysis.workflows.common.selection import each_well
from analysis.workflows.common.time_depth import well_time
from analysis.workflows.engine import runner, saving
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.rock_properties.parameters import PropertyParameters

INVERSION = "invert-prestack"
# Without an inversion to tell the seismic band, logs are compared up to this frequency.
USUAL_TOP_HZ = 60.0


@dataclass(frozen=True, eq=False)
class Crossing:
    """A well in the volumes. ``inverted`` is Zp, Zs and density along it: (3, samples)."""

    name: str
    relation: TimeDepth
    placement: Placement
    inverted: FloatArray


@dataclass(frozen=True, eq=False)
class Impedances:
    """``volumes`` are Zp, Zs and, only where the angles resolve it, density.

    ``dataset`` is what wells are placed on.
    """

    volumes: Sequence[Volume]
    crossings: Sequence[Crossing]
    top_hz: float
    name: str
    dataset: Dataset

    def read(self, rows: slice, columns: slice) -> FloatArray:
        """(3, rows, columns, samples); NaN on dead traces and for an unresolved density."""
        parts = [volume.read(rows, columns) for volume in self.volumes]
        elastic = np.array([*parts, np.full_like(parts[0], np.nan)][:3])
        return np.where(elastic > 0, elastic, np.nan)


def _saved_inversion(project: Project, dataset: Dataset) -> SavedResult | None:
    """The simultaneous inversion that a data set is the Zp of."""
    saved = saving.origin(project, dataset)
    inverted = saved is not None and saved.provenance.workflow == INVERSION
    return saved if inverted and dataset.name.rpartition(".")[2] == "zp" else None


def saved_inversions(project: Project) -> list[Dataset]:
    """The Zp volume of each saved simultaneous inversion, newest last."""
    datasets = project.ask(lookups.saved_by, "seismic", INVERSION)
    times = {d.id: s.provenance.time for d in datasets if (s := _saved_inversion(project, d))}
    return sorted((d for d in datasets if d.id in times), key=lambda d: times[d.id])


def find(
    project: Project, params: PropertyParameters, progress: Progress, warnings: list[str]
) -> Impedances:
    saved = [] if params.gathers or params.zp else saved_inversions(project)
    if params.gathers or not (params.zp or saved):
        result = runner.run(project, INVERSION, progress, gathers=params.gathers)
        volumes = [result.volumes[name] for name in ("zp", "zs", "density")]
        return _from_inversion(result, volumes, f"inversion of {result.summary['gathers']}")
    zp = project.dataset("seismic", params.zp) if params.zp else saved[-1]
    origin, stem = _saved_inversion(project, zp), zp.name.removesuffix("zp")
    if origin and params.zs in (None, f"{stem}zs"):
        volumes = [
            project.volume(project.dataset("seismic", stem + n)) for n in ("zp", "zs", "density")
        ]
        if not saving.is_stale(project, zp):
            settings = origin.provenance.parameters | {"volume": False, "extras": ()}
            return _from_inversion(
                runner.run(project, INVERSION, progress, **settings), volumes, zp.name
            )
        warnings.append(f"{zp.name} is stale: its inputs have changed. Run the inversion again.")
    elif not params.zs:
        raise UserError(f"Set zs, the S impedance volume that goes with {zp.name}.")
    return _from_volumes(
        project, zp, project.dataset("seismic", params.zs or f"{stem}zs"), warnings
    )


def _from_inversion(result: Result, volumes: Sequence[Volume], name: str) -> Impedances:
    crossings = [
        Crossing(w.control.name, w.control.relation, w.control.placement, w.estimates["blind"][:3])
        for w in result.details.wells
    ]
    resolved = volumes[: 3 if result.summary["density_resolved"] else 2]
    return Impedances(
        resolved, crossings, result.summary["band_top_hz"], name, result.details.dataset
    )


def _from_volumes(project: Project, zp: Dataset, zs: Dataset, warnings: list[str]) -> Impedances:
    volumes = [project.volume(zp), project.volume(zs)]
    first, second = (volume.survey for volume in volumes)
    require_time(zp, first)
    if not same_lines(first, second) or not np.array_equal(first.z, second.z):
        raise UserError(f"{zp.name} and {zs.name} differ in their lines or their times.")

    def cross(well: Well) -> Crossing:
        time = well_time(well, warnings)
        placement = place(well, zp, time, warnings)
        traces = np.array([*(placement.trace(v) for v in volumes), np.full(first.samples, np.nan)])
        return Crossing(well.name, time.relation, placement, np.where(traces > 0, traces, np.nan))

    crossings = each_well(project.wells(), cross, warnings)
    read = np.hstack([crossing.inverted[:2] for crossing in crossings] or [np.empty((2, 0))])
    read = read[:, np.isfinite(read).all(axis=0)]
    if read.size and not (
        1400 < np.median(read[0]) < 25_000 and np.median(read[0] / read[1]) > 1.15
    ):
        raise UserError(
            f"At the wells {zp.name} is about {np.median(read[0]):.4g} and {zs.name} "
            f"{np.median(read[1]):.4g}, which are not P and S impedance in m/s·g/cm3."
        )
    warnings.append(
        f"{zp.name} cannot be inverted again without each well. If these wells went into it, "
        "the blind scores are optimistic."
    )
    return Impedances(volumes, crossings, USUAL_TOP_HZ, zp.name, zp)
