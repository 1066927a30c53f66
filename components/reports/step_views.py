"""From a study's step to the tab that shows it, with the step's settings."""

from collections.abc import Mapping
from typing import Any

from analysis.studies.running import Outcome
from components.page.view import as_text

_ALL = {"scope": "all"}
# For each workflow: its tab, and that tab's own keys for each picture.
USUAL: dict[str, tuple[str, list[dict[str, str]]]] = {
    "attribute": ("sections", [{}]),
    "classify": ("facies", [{"mode": "classify", **_ALL}]),
    "crossplots": ("crossplots", [{}]),
    "drift-q": ("attenuation", [{"mode": "drift"}]),
    "fluid-substitution": ("rock-physics", [{"mode": "fluids"}]),
    "horizon-map": ("sections", [{"mode": "maps"}]),
    "invert": ("inversion", [{"mode": "post-stack"}]),
    "invert-prestack": ("inversion", [{"mode": "pre-stack"}]),
    "minerals": ("petrophysics", [{"mode": "minerals"}]),
    "passey": ("dlogr", [{"mode": "overlay"}]),
    "petrophysics": ("petrophysics", [{"mode": "interpretation"}]),
    "predict-log": ("dlogr", [{"mode": "prediction"}]),
    "predict-volume": ("prediction", [{"mode": "section"}, {"mode": "validation"}]),
    "rock-eval": ("rock-eval", [{"mode": "kerogen", **_ALL}, {"mode": "zones", **_ALL}]),
    "rock-properties": ("rock-physics", [{"mode": "survey", "property": "VSH"}]),
    "rock-template": ("rock-physics", [{"mode": "template"}]),
    "rock-tree": ("facies", [{"mode": "types", **_ALL}]),
    "rock-types": ("facies", [{"mode": "types", **_ALL}]),
    "shale-distribution": ("rock-physics", [{"mode": "shale"}]),
    "shear": ("rock-physics", [{"mode": "shear"}]),
    "tie": ("tie", [{}]),
    "track-horizon": ("sections", [{}]),
    "vsp-process": ("attenuation", [{"mode": "processing"}]),
    "vsp-q": ("attenuation", [{"mode": "layers"}]),
}


def step_states(outcome: Outcome) -> list[dict[str, str]]:
    """A step's own ``views`` are laid over the first of the usual ones."""
    workflow = outcome.step.workflow
    tab, pictures = USUAL.get(workflow, ("logs", [{}]))
    usual = [{f"{tab}.{key}": value for key, value in picture.items()} for picture in pictures]
    views = usual if outcome.views is None else [usual[0] | view for view in outcome.views]
    settings = {f"{workflow}.{name}": value for name, value in outcome.values.items()}
    shared = {"tab": tab, "zone": outcome.values.get("zone"), "well": _well(outcome)}
    given = {key: value for key, value in (settings | shared).items() if value != ""}
    # In a view an empty value is a choice, such as all layers, and not the tab's default.
    return [_as_state(given) | _as_state(view) for view in views]


def _well(outcome: Outcome) -> str | None:
    for well, result in outcome.results.items():
        wells = result.summary.get("wells")
        listed = list(wells) if isinstance(wells, list | dict) else []
        return next(
            (
                name
                for name in [well, outcome.values.get("well"), *listed]
                if isinstance(name, str) and name
            ),
            None,
        )
    return None


def _as_state(values: Mapping[str, Any]) -> dict[str, str]:
    return {key: as_text(value) for key, value in values.items() if value is not None}
