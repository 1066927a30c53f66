"""The parameter reference, made from the parameter models."""

from typing import Any

from analysis.workflows.engine import registry
from analysis.workflows.engine.parameters import Description
from analysis.workflows.engine.workflow import Workflow


def _default(parameter: Description) -> str:
    if parameter.required:
        return "required"
    value = parameter.default
    if isinstance(value, list | tuple):
        return ",".join(map(str, value))
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def _meaning(parameter: Description) -> str:
    text = parameter.help
    if parameter.choices:
        text += f" {'Any' if parameter.many else 'One'} of: "
        text += f"{', '.join(map(str, parameter.choices))}."
    if parameter.minimum is not None and parameter.maximum is not None:
        text += f" From {parameter.minimum:g} to {parameter.maximum:g}."
    return text


def as_text(workflow: Workflow[Any]) -> str:
    lines = [workflow.summary]
    for parameter in workflow.parameters.describe().values():
        facts = ", ".join(filter(None, [parameter.unit, _default(parameter)]))
        lines += [
            "",
            parameter.name + (f" [{facts}]" if facts else ""),
            "    " + _meaning(parameter),
        ]
    return "\n".join(lines)


def as_markdown() -> str:
    lines = [
        "# Workflow parameters",
        "",
        "Printed by `lithoscope workflows --markdown`. Give a parameter with `--set NAME=VALUE`;",
        "lists are comma-separated. One with no default is optional or taken from the data.",
    ]
    for workflow in map(registry.find, registry.names()):
        lines += ["", f"## {workflow.name}", "", workflow.summary, ""]
        lines += ["| Parameter | Unit | Default | Meaning |", "|---|---|---|---|"]
        lines += [
            f"| `{p.name}` | {p.unit} | {_default(p)} | {_meaning(p).replace('|', '/')} |"
            for p in workflow.parameters.describe().values()
        ]
    return "\n".join(lines) + "\n"
