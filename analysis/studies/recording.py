"""Writing what was done by hand as a study."""

import json
from typing import Any

from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.store.records import SavedResult
from analysis.workflows.engine import registry

_WELLS = ("well", "wells")
# With one of these set, a step makes sense only in the well that it was run in.
_OF_ONE_WELL = (
    "pins", "inline", "crossline", "vsp", "kb_m", "ground_m", "exclude_m", "boundaries_m",
    "top_m", "base_m", "baseline_top_m", "reference_m", "interface_m",
)  # fmt: skip


def _settings(result: SavedResult) -> dict[str, Any]:
    """The parameters that differ from their defaults, without the wells unless they matter."""
    made = result.provenance
    fields = registry.find(made.workflow).parameters.model_fields
    changed = {
        name: value
        for name, value in made.parameters.items()
        if name in fields and value is not None
        if fields[name].is_required()
        or json.dumps(value) != json.dumps(fields[name].default, default=str)
    }
    own = any(name in changed for name in _OF_ONE_WELL)
    return {name: value for name, value in changed.items() if own or name not in _WELLS}


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return (
            "{ "
            + ", ".join(f"{_toml(str(k))} = {_toml(v)}" for k, v in value.items() if v is not None)
            + " }"
        )
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "")


def record(project: Project) -> str:
    """A step for each saved result, in the order saved. Steps then run in every well that has
    the data, a new one included."""
    kept = {dataset.result for dataset in project.datasets(computed=True)}
    results = [result for result in project.catalogue.results.values() if result.id in kept]
    if not results:
        raise UserError("No results are saved in this project yet. Save some from the tabs first.")
    steps: dict[str, tuple[SavedResult, dict[str, Any]]] = {}
    for result in sorted(results, key=lambda result: result.provenance.time):
        settings = _settings(result)
        steps.setdefault(
            json.dumps([result.provenance.workflow, result.name, settings]), (result, settings)
        )
    everywhere = [
        (r.provenance.workflow, r.name) for r, s in steps.values() if not s.keys() & {*_WELLS}
    ]
    lines = [f"title = {_toml(f'Work on {project.name}')}"]
    for number, (result, settings) in enumerate(steps.values(), 1):
        workflow = result.provenance.workflow
        if everywhere.count((workflow, result.name)) > 1:
            # Wells were treated differently, so each keeps its own settings.
            settings = {
                k: v for k, v in result.provenance.parameters.items() if k in _WELLS and v
            } | settings
        lines += ["", "[[step]]", f'id = "{number}-{workflow}"', f'workflow = "{workflow}"']
        lines.append(f"save = {_toml(True if result.name == workflow else result.name)}")
        if workflow == "tie":
            lines.append("keep_saved = true")
        lines += [f"set.{name} = {_toml(value)}" for name, value in settings.items()]
    return "\n".join(lines) + "\n"
