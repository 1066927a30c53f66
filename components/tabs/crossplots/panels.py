"""The crossplot and histogram panels."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from analysis.model.arrays import BoolArray
from analysis.model.errors import UserError
from analysis.store.well import Well
from components.controls import lasso
from components.controls.zooming import zoomed, zooms
from components.figures.crossplot import Colouring, Overlay, crossplot, widened
from components.figures.histogram import histogram
from components.figures.scales import number
from components.figures.theme import ACCENT, HIGHLIGHT, class_colour
from components.page.page import Page
from components.page.view import View
from components.tabs.crossplots.charts import CHARTS, Chart
from components.tabs.crossplots.linking import PICKED
from components.tabs.crossplots.samples import Samples


def _table(
    view: View, samples: Samples, chart: Chart, kept: BoolArray, selected: BoolArray | None
) -> pd.DataFrame:
    table = {
        "well": np.array([well.name for well in samples.wells])[samples.well],
        f"depth ({view.depth.symbol})": view.depth.show(samples.depth_m),
        chart.x_axis.title: samples[chart.x],
        chart.y_axis.title: samples[chart.y],
        "selected": False if selected is None else selected,
    }
    return pd.DataFrame(table)[kept].dropna()


def _require(chart: Chart, wells: Sequence[Well]) -> None:
    if any(well.has(*chart.needs) for well in wells):
        return
    missing = next(name for name in chart.needs if not wells[0].has(name))
    works = [c.title for c in CHARTS.values() if wells[0].has(*c.needs)]
    raise UserError(
        f"{chart.title} needs a {missing} curve. {wells[0].name} has none. "
        f"{', '.join(works)} work{'s' * (len(works) == 1)} with what it has."
    )


def histograms(
    page: Page, samples: Samples, chart: Chart, kept: BoolArray, selected: BoolArray | None,
    colouring: Colouring | None,
) -> None:  # fmt: skip
    groups = [("All", kept, ACCENT)]
    if colouring and colouring.classes:
        masks = (
            (name, kept & (colouring.values == n), n) for n, name in enumerate(colouring.classes)
        )
        groups = [(name, mask, class_colour(n)) for name, mask, n in masks if mask.any()][
            :16
        ] or groups
    if selected is not None:
        groups.append(("Selected", kept & selected, HIGHLIGHT))
    for area, name, axis in (("x", chart.x, chart.x_axis), ("y", chart.y, chart.y_axis)):
        values = samples[name][kept if selected is None else kept & selected]
        values = values[np.isfinite(values)]
        low, middle, high = np.percentile(values, [10, 50, 90]) if values.size else [np.nan] * 3
        figure = histogram(
            [(label, samples[name][mask], c) for label, mask, c in groups],
            widened(axis, samples[name], kept) if chart.needs else axis,
        )
        figure["layout"]["showlegend"] = False
        caption = f"P10 {number(low)} · median {number(middle)} · P90 {number(high)}"
        whose = "" if selected is None else " of the selection"
        page.plot(f"histogram-{area}", name.lstrip("="), figure, caption=caption + whose)


def chart_panel(
    page: Page,
    area: str,
    key: str,
    chart: Chart,
    samples: Samples,
    overlays: Sequence[Overlay],
    kept: BoolArray,
    selected: BoolArray | None,
    **style: Any,
) -> None:
    """``key`` names the chart in a lasso or a zoom; ``style`` goes to the figure builder."""
    view = page.view
    _require(chart, samples.wells)
    x, y, drawn = samples[chart.x], samples[chart.y], lasso.lasso_of(view)
    axes = chart.x_axis, chart.y_axis
    if chart.needs:
        axes = widened(axes[0], x, kept), widened(axes[1], y, kept)
    plot = crossplot(
        x,
        y,
        *zoomed(view, key, *axes),
        overlays=[*overlays, *(drawn.outline(key) if drawn else ())],
        kept=kept,
        selected=selected,
        **style,
    )
    page.plot(
        area,
        chart.title,
        plot.figure,
        help=chart.help,
        caption=plot.counts,
        data=partial(_table, view, samples, chart, kept, selected),
        on_select=lasso.draws_lasso(key, clears=(PICKED,)),
        on_zoom=zooms(key),
    )
