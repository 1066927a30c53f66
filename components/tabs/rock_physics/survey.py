"""Rock properties and shale type on a section, linked to the template and the shale diagram."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.errors import UserError
from analysis.rockphysics.thomas_stieber import EndPoints
from analysis.workflows.engine.workflow import Result, no_progress
from analysis.workflows.rock_properties import impedances
from analysis.workflows.rock_properties.impedances import Impedances
from analysis.workflows.rock_properties.parameters import PropertyParameters
from analysis.workflows.shale_distribution.parameters import DistributionParameters
from analysis.workflows.shale_distribution.survey import blind_check, field_end_points
from analysis.workflows.shale_distribution.wells import apply
from components.controls.job_panel import compute, job_panel
from components.controls.section_plot import section_plot
from components.controls.survey_preview import Preview
from components.figures import rock_overlays
from components.figures.colour_scales import Colours, class_colours, colours_for
from components.figures.rock_overlays import ROCK_COLOURS, TYPE_COLOURS
from components.figures.survey_line import SurveyLine
from components.figures.theme import HIGHLIGHT
from components.page.actions import Event, action
from components.page.page import Page
from components.page.view import View
from components.tabs.rock_physics import shale, shared, survey_checks
from components.tabs.rock_physics.survey_checks import SHOWN
from components.tabs.rock_physics.template import TEMPLATE_HELP

WORKFLOW = "rock-properties"
CLASSES: dict[str, Mapping[Any, str]] = {"SHALE_TYPE": TYPE_COLOURS, "ROCK_CLASS": ROCK_COLOURS}
# Surveys with more samples than this wait for Run.
AUTOMATIC_SAMPLES = 30_000_000
HELP = (
    "Porosity and shale volume are read from the inverted Zp and Zs, by a regression learnt on "
    "the logs or by a look-up in the rock model. Thomas-Stieber then splits the shale.\n"
    "A lasso on either crossplot lights the same samples here. Beds thinner than the wavelet are "
    "averaged, so clean sand is rarely seen."
)


@action
def save_types(view: View, event: Event) -> None:
    view.project.require_writable()
    arguments = {"workflow": shale.WORKFLOW, "values": event["values"], "save": True}
    compute.start(view, "Shale type volumes", name=None, **arguments)


@dataclass(frozen=True, eq=False)
class _Section:
    """Each quantity on one line, (traces, samples), over the samples that the interval reaches."""

    line: SurveyLine
    window: slice
    values: dict[str, FloatArray]

    @classmethod
    def cut(cls, line: SurveyLine, source: Impedances, result: Result) -> "_Section":
        values = {name: volume.read(*line.index) for name, volume in result.volumes.items()}
        inside = np.isfinite(values["PHIT"])
        if not inside.any():
            raise UserError(f"{line.title} has no live trace in this interval. Step to another.")
        zp, zs = (np.where(inside, v.read(*line.index), np.nan) for v in source.volumes[:2])
        first, last = np.flatnonzero(inside.any(axis=0))[[0, -1]]
        window = slice(max(first - 6, 0), last + 4)
        return cls(
            line,
            window,
            {k: v[:, window] for k, v in (values | {"ZP": zp, "VPVS": zp / zs}).items()},
        )


def _settings(view: View, page: Page) -> dict[str, Any]:
    project, settings = view.project, page.settings
    saved = [dataset.name for dataset in impedances.saved_inversions(project)]
    gathers = [dataset.name for dataset in project.datasets("gathers")]
    if not (saved or gathers):
        raise UserError(
            "This view needs Zp and Zs from gathers. Import angle gathers or partial stacks in the "
            "Data tab, then invert them under Pre-stack in the Inversion tab."
        )
    sources = {f"zp={name}": f"Saved inversion {name}" for name in reversed(saved)}
    sources |= {f"gathers={name}": f"Invert {name}" for name in gathers}
    kind, _, name = settings.select("source", "Impedances", sources).partition("=")
    values: dict[str, Any] = {kind: name} | settings.form(WORKFLOW, "method")
    horizons = [dataset.name for dataset in project.datasets("horizon")]
    sides = dict.fromkeys(("top_horizon", "base_horizon"), horizons)
    interval = settings.section("Interval", folded=True)
    values |= interval.form(
        WORKFLOW, *sides, options=sides, placeholders=dict.fromkeys(sides, "The zone's")
    )
    if not all(side in values for side in sides):
        values["zone"] = shared.sand_zone(page, view.well)
    return values | shared.fluid_form(settings)


def _colours(name: str, logs: pd.DataFrame) -> Colours:
    if name in CLASSES:
        return class_colours([kind.label for kind in CLASSES[name]], list(CLASSES[name].values()))
    if name in ("PHIT", "VSH"):
        return colours_for(logs[name].to_numpy(), name, clip=98)
    return colours_for(np.zeros(1), "VSH", limits=(0, 0.4))


def _section(
    page: Page,
    preview: Preview,
    section: _Section,
    name: str,
    selected: BoolArray | None,
    logs: pd.DataFrame,
) -> None:
    line, colours = section.line, _colours(name, logs)
    z, values = line.survey.z[section.window], section.values[name]
    unit, opacity = "" if name in CLASSES else "v/v", 1 if selected is None else 0.35
    layers = [line.layer(values, colours, label=SHOWN[name], unit=unit, z=z, opacity=opacity)]
    if selected is not None:
        lit = np.full(values.shape, np.nan)
        lit[np.isfinite(section.values["PHIT"])] = np.where(selected, 0.0, np.nan)
        layers.append(line.layer(lit, class_colours(["Selected"], [HIGHLIGHT]), label="Lasso", z=z))
    # Wells are named at the top of the survey, which is above this section.
    overlays = [
        trace | {"y": line.show(z[2:3])} if "text" in trace else trace
        for trace in preview.overlays(logs, name, colours)
    ]
    caption = "" if selected is None else f"{selected.sum():,} samples lit"
    title = f"{SHOWN[name]} · {line.title}"
    section_plot(
        page,
        "section",
        title,
        line,
        layers,
        overlays,
        share=0.5,
        key="rock-zoom",
        help=HELP,
        caption=caption,
    )


def draw(view: View, page: Page) -> None:
    name = page.settings.select("property", "Show", SHOWN)
    side = page.settings.segmented("side", "", {"scores": "Blind check", "map": "Mean shale map"})
    values = _settings(view, page)
    sizes = [math.prod(dataset.shape) for dataset in view.project.datasets("gathers")]
    small = max(sizes, default=0) <= AUTOMATIC_SAMPLES
    result = job_panel(page, page.settings, WORKFLOW, values, auto=small, save="Save volumes")
    if result is None:
        raise UserError("Run inverts the gathers, and reads porosity, shale and fluid from them.")
    source = impedances.find(view.project, PropertyParameters.parse(values), no_progress, [])
    preview = Preview.pick(page, source.dataset)

    passed = {k: v for k, v in values.items() if k in DistributionParameters.model_fields}
    params, logs = DistributionParameters.parse(passed), result.tables["comparison"]
    picks = page.settings.section("Shale end points")
    ends = field_end_points(view.project, params, logs)
    if changed := shale.ends_form(picks, ends):
        checked = DistributionParameters.parse(changed)
        ends = EndPoints(*(getattr(checked, end) for end in shale.ENDS))
    saving = passed | dict(zip(shale.ENDS, vars(ends).values(), strict=True)) | {"survey": True}
    picks.button(
        "Save shale type volumes", save_types.using(values=saving), disabled=view.project.read_only
    )

    def typed(known: Any) -> dict[str, FloatArray]:
        found = apply(np.asarray(known["PHIT"]), np.asarray(known["VSH"]), ends, params)
        return {key: value for key, value in found.items() if key != "VSH"}

    section = _Section.cut(preview.line.on(source.volumes[0].survey), source, result)
    section = replace(section, values=section.values | typed(section.values))
    points = {k: v[np.isfinite(section.values["PHIT"])] for k, v in section.values.items()}
    axes = rock_overlays.template_axes(points["ZP"], points["VPVS"])
    template = rock_overlays.rock_template(
        result.details.model, axes, result.summary["hydrocarbon"]
    )
    diagram = rock_overlays.diagram_axes(points["PHIT"]), rock_overlays.shale_diagram(ends)
    clouds = [
        shared.Cloud(
            "survey-template",
            "Template",
            points["ZP"],
            points["VPVS"],
            axes,
            template,
            TEMPLATE_HELP,
        ),
        shared.Cloud(
            "survey-diagram", "Thomas-Stieber", points["VSH"], points["PHIT"], *diagram, shale.HELP
        ),
    ]
    selected = shared.lassoed(page, clouds)
    _section(page, preview, section, name, selected, logs.assign(**typed(logs)))
    classes, types = (
        shared.by_class("", points[k], CLASSES[k]) for k in ("ROCK_CLASS", "SHALE_TYPE")
    )
    shared.plot_cloud(page, clouds[0], classes, selected)
    shale.add_end_handles(
        shared.plot_cloud(page, clouds[1], types, selected, on_drag=shale.drag_end), ends
    )
    if side == "scores":
        survey_checks.blind_scores(page, result, blind_check(logs, ends, params))
    else:
        with page.guard("map", "Mean shale"):
            survey_checks.shale_map(page, preview, result, source)
    page.layout(
        f"section section {side}",
        "survey-template survey-diagram survey-diagram",
        columns="1fr 0.1fr minmax(430px, 0.75fr)",
        rows="1.1fr 1fr",
    )
