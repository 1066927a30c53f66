"""Choosing a seismic data set and a line through it. All seismic tabs share the line."""

from collections.abc import Sequence

import numpy as np

from analysis.model.errors import UserError
from analysis.model.seismic import Survey
from analysis.store.records import Dataset
from components.figures.raster import nearest
from components.figures.survey_line import AXES, Direction, SurveyLine
from components.page import widgets
from components.page.controls import Controls
from components.page.view import View, as_text

DIRECTION = "/line.direction"


def position_key(direction: str) -> str:
    """The view key that holds an inline's or crossline's number, or a slice's level."""
    return f"/line.{direction}"


def pick_seismic(
    controls: Controls, datasets: Sequence[Dataset], key: str = "seismic", label: str = "Seismic"
) -> Dataset:
    """One of some data sets; by default the first imported one that is more than a trace."""
    if not datasets:
        raise UserError("This project has no seismic yet. Drop a SEG-Y file in the Data tab.")
    named = {d.name: d for d in sorted(datasets, key=lambda d: not d.computed)}
    ranked = sorted(
        named.values(), key=lambda d: (d.kind != "seismic", d.shape[:2] == (1, 1), d.computed)
    )
    return named[controls.select(key, label, [d.name for d in ranked], width=150)]


def current_line(
    view: View,
    survey: Survey,
    *,
    slices: bool = False,
    through: tuple[int, int] | None = None,
) -> SurveyLine:
    """The chosen line; until one is chosen, that ``through`` a row and column, or the middle."""
    if survey.is_2d:
        return SurveyLine(survey, "inline" if survey.shape[0] == 1 else "crossline", 0, view.depth)
    offered = [name for name in AXES if slices or name != "slice"]
    direction: Direction = next((n for n in offered if n == view.text(DIRECTION)), "inline")
    return line_along(view, survey, direction, through)


def line_along(
    view: View, survey: Survey, direction: Direction, through: tuple[int, int] | None = None
) -> SurveyLine:
    axis = AXES[direction]
    number = through[axis] if through and axis < 2 else survey.shape[axis] // 2
    positions = SurveyLine(survey, direction, 0, view.depth).positions
    chosen = view.number(position_key(direction))
    # A number far outside belongs to another survey; one just outside is a step past the end.
    reach = max(np.ptp(positions) / 2, 1)
    if chosen is not None and positions[0] - reach <= chosen <= positions[-1] + reach:
        number = nearest(positions, chosen)
    return SurveyLine(survey, direction, int(number), view.depth)


def pick_line(
    controls: Controls,
    survey: Survey,
    *,
    slices: bool = False,
    through: tuple[int, int] | None = None,
    slider: bool = False,
) -> SurveyLine:
    """Add the direction, the number and two step buttons, which the arrow keys press."""
    line = current_line(controls.view, survey, slices=slices, through=through)
    if survey.is_2d:
        return line
    names = {"inline": "Inline", "crossline": "Crossline"}
    names |= {"slice": f"{survey.domain.capitalize()} slice"} if slices else {}
    controls.segmented(DIRECTION, "", names)
    key, positions = position_key(line.direction), line.positions
    step = float(np.diff(positions).min()) if len(positions) > 1 else 1.0
    name = controls.view.full_key(key)
    limits = {"min": float(positions[0]), "max": float(positions[-1]), "step": round(step, 6)}
    row = controls.row()

    def add_button(label: str, by: int, key: str) -> None:
        order = {"key": name, "from": line.position, "by": by, **limits}
        attributes = {"data-step": as_text(order), "aria-label": ("Previous", "Next")[by > 0]}
        hint = f"{attributes['aria-label']} ({'←→'[by > 0]}; with Shift, ten at a time)"
        row.add(widgets.button(label, attributes, hint=hint, key=key))

    add_button("◀", -1, "ArrowLeft")
    row.field(
        "number", key, "", line.position, scale=1, width=62, placeholder=names[line.direction]
    )
    add_button("▶", 1, "ArrowRight")
    if line.is_slice:
        row.note(line.z_unit)
    if slider:
        props = {"kind": "slider", "name": name, "value": line.position, "live": True, **limits}
        row.add(widgets.Widget("Field", id="line-slider", width=80, **props))
    return line


def go_to(view: View, survey: Survey, row: int, column: int) -> None:
    """From an action: move the inline and the crossline to pass through a trace."""
    view.set(position_key("inline"), int(survey.inlines[row]))
    view.set(position_key("crossline"), int(survey.crosslines[column]))
