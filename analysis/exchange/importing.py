"""Importing files and folders. Each file is stored whole or not at all, and fails alone."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import get_args

from analysis.exchange import folders, formats
from analysis.io import segy
from analysis.io.wells.hints import Hints, KnownWell
from analysis.io.wells.interpreting import Contents
from analysis.model.dataset import Draft
from analysis.model.errors import Question, UserError
from analysis.store import editing
from analysis.store.adding import add
from analysis.store.journal import FILE_NAME
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.workflows.engine.workflow import Progress, no_progress


@dataclass
class Outcome:
    """What became of one file. ``error`` names the file, the cause and the remedy."""

    path: Path
    datasets: list[Dataset] = field(default_factory=list)
    summary: str = ""
    warnings: list[str] = field(default_factory=list)
    error: str | None = None
    question: Question | None = None


def import_files(
    project: Project,
    paths: Iterable[str | Path],
    *,
    kind: str | None = None,
    well: str | None = None,
    name: str | None = None,
    settings: Mapping[str, object] | None = None,
    progress: Progress = no_progress,
) -> list[Dataset]:
    """Import files or folders. If any fail, the rest are stored and then UserError is raised."""
    outcomes = import_each(
        project, paths, kind=kind, well=well, name=name, settings=settings, progress=progress
    )
    if failed := [outcome for outcome in outcomes if outcome.error]:
        raise UserError("\n".join(outcome.error or "" for outcome in failed), failed[0].question)
    return [dataset for outcome in outcomes for dataset in outcome.datasets]


def import_each(
    project: Project | Path,
    paths: Iterable[str | Path],
    *,
    kind: str | None = None,
    well: str | None = None,
    name: str | None = None,
    settings: Mapping[str, object] | None = None,
    overrule: bool = True,
    progress: Progress = no_progress,
) -> list[Outcome]:
    """An outcome for every file. Given a path, the project is made once something has loaded.

    With ``overrule``, a ``depth_unit`` given for a single file wins over the unit that it states.
    """
    answers = {key: str(value) for key, value in (settings or {}).items()}
    formats.check_request(kind, answers)
    given, skipped = folders.expand(
        paths, project.path if isinstance(project, Project) else project
    )
    batch = _Batch(
        project, Hints("", kind, well, name, answers, overrule=overrule and len(given) == 1)
    )
    stacks = [path for path in given if kind == "gathers" and _format(path, kind) == "SEG-Y"]
    jobs = [
        [path] for path in sorted(given, key=lambda path: _turn(path, kind)) if path not in stacks
    ]
    jobs += [stacks] if stacks else []
    outcomes = []
    for done, job in enumerate(jobs):
        outcomes.append(batch.load(job, _share(progress, done, len(jobs), job[0].name)))
    # Logs in a later table can settle what an earlier one left open.
    for place, outcome in enumerate(outcomes):
        later = any(other.datasets for other in outcomes[place + 1 :])
        if later and outcome.question and outcome.question.key in ("depth_unit", "well"):
            outcomes[place] = batch.load(jobs[place], lambda part: None)
    outcomes += [replace(outcomes[-1], path=path, datasets=[]) for path in stacks[1:]]
    return outcomes + [Outcome(path, summary="Passed over: not a data file") for path in skipped]


def _share(progress: Progress, done: int, total: int, name: str) -> Callable[[float], None]:
    """Report the start of one file, and return what reports the progress within it."""

    def report(fraction: float) -> None:
        progress((done + fraction) / total, f"Importing {name}")

    report(0.0)
    return report


@contextmanager
def about(path: Path) -> Iterator[None]:
    """Make sure that whatever goes wrong with a file names it."""
    try:
        yield
    except UserError as error:
        if path.name in str(error):
            raise
        raise UserError(f"{path.name}: {error}", error.question) from error
    except OSError as error:
        cause = error.strerror or error
        raise UserError(
            f"{path.name} could not be read: {cause}. Check its permissions."
        ) from error


def _format(path: Path, kind: str | None) -> formats.Format | None:
    with suppress(UserError, OSError):
        return formats.identify(path, kind)
    return None


def _turn(path: Path, kind: str | None) -> int:
    return get_args(formats.Format).index(_format(path, kind) or "table")


def hints_for(project: Project, hints: Hints, nearby: Collection[str] = ()) -> Hints:
    """With what the project knows. ``nearby`` are the wells with logs in the same folder."""
    known = []
    for well_id, header in project.catalogue.wells.items():
        logs = [
            d for d in project.catalogue.datasets_of(well_id) if d.kind == "logs" and not d.computed
        ]
        units = {dataset.meta.get("depth_unit", "") for dataset in logs}
        ends = [e for d in logs for c in d.columns for e in (c.top_m, c.base_m) if e is not None]
        unit = units.pop() if len(units) == 1 else ""
        known.append(KnownWell(header, unit, min(ends, default=None), max(ends, default=None)))
    wells = nearby or [well.name for well in project.wells()]
    return replace(hints, known=known, neighbour=min(wells) if len(wells) == 1 else None)


class _Batch:
    def __init__(self, project: Project | Path, hints: Hints) -> None:
        self.hints = hints
        self.path = project.path if isinstance(project, Project) else project
        self.project = project if isinstance(project, Project) else None
        if self.project is None and (self.path / FILE_NAME).is_file():
            self.project = Project(self.path)
        if self.project:
            self.project.require_writable()
        self.logged_in: dict[Path, set[str]] = defaultdict(set)
        self.stored: set[str] = set()

    def load(self, paths: list[Path], progress: Callable[[float], None]) -> Outcome:
        path = paths[0]
        try:
            with about(path):
                return self._store(path, self._read(paths), progress)
        except UserError as error:
            return Outcome(path, error=str(error), question=error.question)

    def _read(self, paths: list[Path]) -> Contents:
        hints = replace(self.hints, stem=paths[0].stem)
        if len(paths) > 1:
            return Contents(
                segy.read_angle_stacks(
                    paths, well=hints.well, name=hints.name, settings=hints.settings
                )
            )
        if self.project:
            self.project.refresh()
            hints = hints_for(self.project, hints, self.logged_in[paths[0].parent])
        return formats.read(paths[0], hints)

    def _store(self, path: Path, contents: Contents, progress: Callable[[float], None]) -> Outcome:
        project = self.project = self.project or Project(self.path, create=True)
        before = project.catalogue.datasets
        note = f"Imported {path.name}"
        drafts = [self._named(project, draft, path) for draft in contents.drafts]
        datasets = add(project, drafts, note, progress=progress) if drafts else []
        if contents.heads:
            editing.place_wells(project, contents.heads, note)
        warnings = contents.warnings
        if any(d.id in before and before[d.id].blob != d.blob for d in datasets):
            warnings.append(
                "It replaced data imported earlier under the same name. To keep both, use --name."
            )
        self.stored |= {dataset.id for dataset in datasets}
        wells = project.catalogue.wells
        self.logged_in[path.parent] |= {
            wells[d.well_id].name for d in datasets if d.well_id and d.kind == "logs"
        }
        return Outcome(path, datasets, _summary(project, datasets, len(contents.heads)), warnings)

    def _named(self, project: Project, draft: Draft, path: Path) -> Draft:
        """A file replaces its own earlier import, but never another file's data."""
        keys = sorted(draft.well.keys) if draft.well else []
        ids = project.catalogue.well_ids
        well_id = next((ids[key] for key in keys if key in ids), "new" if keys else None)
        taken = {
            dataset.name
            for dataset in project.catalogue.datasets_of(well_id)
            if dataset.kind == draft.kind
            and not dataset.computed
            and (
                dataset.id in self.stored
                or (dataset.source != draft.source and not self.hints.name)
            )
        }
        stem = re.sub(r"\s*[@,]\s*", " ", draft.name)
        names = [stem, f"{stem} ({path.suffix.lstrip('.')})", f"{stem} ({path.parent.name})"]
        if any(
            d.name == stem and d.source == draft.source
            for d in project.catalogue.datasets_of(well_id)
        ):
            del names[1]
        names += [f"{stem} ({number})" for number in range(2, len(taken) + 3)]
        return replace(draft, name=next(name for name in names if name not in taken))


def _summary(project: Project, datasets: list[Dataset], heads: int) -> str:
    by_kind = defaultdict(list)
    for dataset in datasets:
        by_kind[dataset.kind].append(dataset)
    parts = [f"positions of {heads} well{'s' * (heads != 1)}"] if heads else []
    for kind, found in by_kind.items():
        wells = list(
            {
                d.well_id: project.catalogue.wells[d.well_id].name for d in found if d.well_id
            }.values()
        )
        if not wells:
            parts.append(f"{kind} {', '.join(dataset.name for dataset in found)}")
        else:
            parts.append(f"{kind} of {wells[0] if len(wells) == 1 else f'{len(wells)} wells'}")
    return "; ".join(parts)
