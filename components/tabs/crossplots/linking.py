"""The selection that links the crossplots and the depth track."""

from collections.abc import Mapping

import numpy as np

from analysis.model.arrays import BoolArray
from analysis.model.curve import Curve
from analysis.model.errors import UserError
from components.controls import lasso
from components.controls.depth_plot import depth_plot, log_track, picked_depths
from components.figures.theme import HIGHLIGHT, WARNING
from components.figures.track_parts import Classes, Track
from components.page.actions import Event, action
from components.page.page import Page
from components.page.view import View
from components.tabs.crossplots.charts import Chart
from components.tabs.crossplots.samples import Samples

PICKED = "_picked"
TRACK_HELP = (
    "Drag over a depth range to light its samples on the crossplots; a lasso on a crossplot "
    "marks its depths here. Double-click to clear. Scroll to zoom."
)


@action
def pick_depths(view: View, event: Event) -> None:
    view.set(PICKED, picked_depths(view, event))
    view.set(lasso.KEY, None)


def selection(view: View, samples: Samples, charts: Mapping[str, Chart]) -> BoolArray | None:
    drawn = lasso.lasso_of(view)
    if drawn and (chart := charts.get(drawn.plot)):
        x, y = samples[chart.x], samples[chart.y]
        return drawn.holds(x, y, chart.x_axis.log, chart.y_axis.log)
    if picked := view.span(PICKED):
        here = np.array([well.id == view.well.id for well in samples.wells])[samples.well]
        return np.asarray(here & (samples.depth_m >= picked[0]) & (samples.depth_m <= picked[1]))
    return None


def depth_track(page: Page, samples: Samples, selected: BoolArray | None, guide: str) -> None:
    well = page.view.well
    rows = np.array([own.id == well.id for own in samples.wells])[samples.well]
    if not rows.any():
        raise UserError(f"{well.name} is not on these crossplots. Choose one that is in the list.")
    depth = samples.depth_m[rows]

    def marks(mask: BoolArray, name: str, colour: str) -> Track:
        curve = Curve(name, depth, np.where(mask[rows], 1.0, np.nan), categories={1: name})
        return Track(classes=Classes.of(curve, {name: colour}), width=0.14)

    tracks = [log_track(well, "GR" if well.has("GR") else guide)]
    if (flagged := samples["=BAD_HOLE"] == 1)[rows].any():
        tracks.append(marks(flagged, "Bad hole", WARNING))
    tracks.append(
        marks(np.zeros(rows.size, bool) if selected is None else selected, "Selected", HIGHLIGHT)
    )
    whole = None if page.view.zone or depth.size < 2 else (float(depth[0]), float(depth[-1]))
    depth_plot(
        page,
        "track",
        well.name,
        well,
        tracks,
        depths_m=whole,
        help=TRACK_HELP,
        on_select=pick_depths,
    )
