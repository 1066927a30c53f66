"""Running a study, step by step.

Each step's result is cached and each save is one commit, so running a study again after an
interruption, or after a new well arrives, repeats only what is missing or has changed.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.studies.study import REFERENCE, Step, Study
from analysis.workflows.engine import outputs, registry, saving
from analysis.workflows.engine.runner import Request
from analysis.workflows.engine.workflow import Progress, Result, no_progress


@dataclass
class Outcome:
    """``results`` are by well where the workflow takes one well at a time, else under ``""``."""

    step: Step
    values: dict[str, Any] = field(default_factory=dict)
    results: dict[str, Result] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    reason: str = ""
    # The step's ``views`` with their references filled in.
    views: list[dict[str, Any]] | None = None

    @property
    def status(self) -> str:
        if not self.results:
            return "skipped"
        return "reused" if all(result.from_cache for result in self.results.values()) else "done"


def resolve(value: Any, project: Project, study: Study, done: Sequence[Outcome]) -> Any:
    """What a reference stands for; None, meaning the default, if that does not exist."""
    found = REFERENCE.fullmatch(value) if isinstance(value, str) else None
    if found is None:
        return value
    name, kind, key = found.groups()
    if kind is None:
        others = study.model_copy(update={"variables": {}})
        return resolve(study.variables.get(name), project, others, done)
    if kind == ".":
        results = [
            r for outcome in done if outcome.step.id == name for r in outcome.results.values()
        ]
        return results[0].summary.get(key) if results else None
    if name == "zone":
        names = [zone.name for well in project.wells() for zone in well.zones]
    else:
        names = [dataset.name for dataset in project.datasets("labels")]
    return next((known for known in names if key.lower() in known.lower()), None)


def run_study(project: Project, study: Study, progress: Progress = no_progress) -> list[Outcome]:
    """A step that cannot run is skipped with its reason, and so is any that needs it."""
    if any(step.save for step in study.steps):
        project.require_writable()
    done: list[Outcome] = []

    def report(number: int, title: str, fraction: float, doing: str) -> None:
        progress((number + fraction) / len(study.steps), f"{title}: {doing}" if doing else title)

    for number, step in enumerate(study.steps):
        values = {k: resolve(v, project, study, done) for k, v in step.set.items()}
        outcome = Outcome(step, {k: v for k, v in values.items() if v not in (None, "")})
        skipped = [o.step for o in done if o.step.id in step.needs and not o.results]
        if skipped:
            outcome.reason = (
                f"It needs the step “{skipped[0].title or skipped[0].id}”, which was skipped."
            )
        else:
            _run_step(project, outcome, partial(report, number, step.title or step.id))
        done.append(outcome)
        if step.views is not None:
            outcome.views = [
                {key: resolve(value, project, study, done) for key, value in view.items()}
                for view in step.views
            ]
    return done


def _run_step(project: Project, outcome: Outcome, progress: Progress) -> None:
    step, fields = outcome.step, registry.find(outcome.step.workflow).parameters.model_fields
    one_at_a_time = "well" in fields and "wells" not in fields and "well" not in outcome.values
    wells = [well.name for well in project.wells()] if one_at_a_time else [""]
    reasons = []
    for number, well in enumerate(wells):
        progress(number / len(wells), well)
        try:
            request = Request(
                project, step.workflow, outcome.values | ({"well": well} if well else {})
            )
            result = request.run(no_progress if well else progress)
            if step.save:
                _save(project, outcome, result, well)
        except UserError as error:
            reasons.append(f"{well} is left out: {error}" if well else str(error))
            continue
        outcome.results[well] = result
        outcome.warnings += result.warnings
    if outcome.results:
        outcome.warnings = list(dict.fromkeys([*outcome.warnings, *reasons]))
    else:
        outcome.reason = reasons[0] if reasons else "The project has no wells."


def _save(project: Project, outcome: Outcome, result: Result, well: str) -> None:
    step, made = outcome.step, result.provenance
    name = step.save if isinstance(step.save, str) else None
    datasets = (
        project.well(well).datasets(computed=True) if well else project.datasets(computed=True)
    )
    saved = [
        origin.provenance
        for dataset in datasets
        if (origin := saving.origin(project, dataset)) and origin.name == (name or step.workflow)
    ]
    facts = {"workflow", "parameters", "inputs", "version"}
    if made and any(
        old.model_dump(include=facts) == made.model_dump(include=facts) for old in saved
    ):
        return
    if made and step.keep_saved and any(old.parameters != made.parameters for old in saved):
        where = f"{well}: " if well else ""
        outcome.warnings.append(
            f"{where}the {step.workflow} already saved is kept, and later steps use it."
        )
        return
    saving.save(project, result, name)


def write_outputs(outcomes: Sequence[Outcome], folder: Path) -> None:
    """A folder a step, as ``lithoscope run --out`` writes it, and ``summary.json`` over them."""
    steps = []
    for outcome in outcomes:
        for number, (well, result) in enumerate(outcome.results.items(), 1):
            outputs.write(result, folder / outcome.step.id / (str(number) if well else ""))
        summaries = {well: result.summary for well, result in outcome.results.items()}
        facts = {"id": outcome.step.id, "workflow": outcome.step.workflow, "status": outcome.status}
        facts |= {"reason": outcome.reason}
        steps.append(
            {**facts, "warnings": outcome.warnings, "summary": summaries.get("", summaries)}
        )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "summary.json").write_text(
            json.dumps(saving.plain({"steps": steps}), indent=2), "utf-8"
        )
    except OSError as error:
        raise UserError(
            f"The outputs could not be written to {folder}: {error.strerror}."
        ) from error
