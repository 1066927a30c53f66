"""What the tab's views have in common: choosing wells and inputs, and their tracks."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import pandas as pd

from analysis.model.curve import Curve
from analysis.model.errors import UserError
from analysis.store.well import Well
from analysis.workflows.common.facies_logs import Input, default_inputs
from analysis.workflows.common.labels import labels_at
from components.controls.curve_choice import curve_options
from components.controls.depth_plot import STANDARD, log_track
from components.controls.well_choice import choose_wells, choose_zone
from components.figures.base import Axis, titled
from components.figures.track_parts import Classes, Track
from components.page.page import Page

MOST_LOG_TRACKS = 5
CLASS_TRACK = 0.45
# Curves that share a track.
_PAIRS = (("GR", "CGR"), STANDARD["density"], STANDARD["resistivity"][:2], STANDARD["sonic"])


def choose_data(page: Page) -> tuple[list[Well], dict[str, Any]]:
    """The wells, and the parameters that name them and the zone."""
    wells = choose_wells(page.settings, "all")
    everything = len(wells) == len(page.view.project.wells())
    names = [] if everything else [well.name for well in wells]
    return wells, {"wells": names, "zone": choose_zone(page.toolbar, wells)}


def choose_inputs(
    page: Page, workflow: str, wells: Sequence[Well], candidates: Sequence[str]
) -> dict[str, Any]:
    options = {name: name for well in wells for name in curve_options(well)}
    usual: list[str] = []
    with suppress(UserError):
        usual = default_inputs(wells, candidates)
    values = page.settings.form(
        workflow, "inputs", options={"inputs": options}, defaults={"inputs": usual}
    )
    return {} if values["inputs"] == usual else values


def input_tracks(well: Well, inputs: Sequence[Input]) -> list[Track]:
    groups: dict[object, list[str]] = {}
    for item in inputs:
        pair = next((pair for pair in _PAIRS if item.family in pair), item.name)
        groups.setdefault(pair, []).append(item.name)
    return [log_track(well, *names) for names in groups.values()][:MOST_LOG_TRACKS]


def class_track(
    title: str,
    rows: pd.DataFrame,
    column: str,
    names: Mapping[int, str],
    colours: Mapping[str, str],
) -> Track:
    """A track of the class codes in one well's rows; empty if there are none."""
    if rows[column].isna().all():
        return Track()
    curve = Curve(title, rows["depth_m"].to_numpy(), rows[column].to_numpy(), categories=names)
    return Track(classes=Classes.of(curve, colours), title=title, width=CLASS_TRACK)


def label_track(
    title: str, well: Well, target: str, rows: pd.DataFrame, colours: Mapping[str, str]
) -> Track:
    labels = labels_at(well, target, rows["depth_m"].to_numpy())
    if labels is None:
        return Track()
    coded = rows[["depth_m"]].assign(
        code=pd.Series(labels.index, rows.index).where(lambda i: i >= 0)
    )
    return class_track(title, coded, "code", dict(enumerate(labels.names)), colours)


def axis_of(item: Input, upright: bool = False) -> Axis:
    """Density increases downward, as on every printed chart."""
    reverse = upright and item.family == "RHOB"
    return Axis(titled(item.name, item.unit), log=item.logarithmic, reverse=reverse)
