"""Layer Q against depth and as a table, for the VSP and the drift alike."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.attenuation.quality import Estimate
from analysis.model.arrays import FloatArray
from components.figures.base import Axis, Figure, Trace, chart, dots, line
from components.figures.depth import DepthUnit
from components.figures.theme import HALO, MUTED, class_colour
from components.page.controls import Controls

VSP_COLOUR, DRIFT_COLOUR = class_colour(0), class_colour(1)
# Room for two rows of legend, so that plots side by side share one depth scale.
LEGEND_PX = 60
Q_TICKS = (5, 10, 20, 50, 100, 200, 500, 1000)
ERROR_HELP = (
    "Bars are 95 % intervals. Q is shown only where 1/Q stands three standard errors above zero "
    "and Q is below the limit; elsewhere it is unresolved, and the table says why. The 1000/Q "
    "scale shows every estimate, resolved or not."
)


@dataclass(frozen=True)
class QScale:
    """A logarithmic axis of resolved Q, or a linear one of 1000/Q."""

    inverse: bool
    unit: DepthUnit

    def values(self, table: pd.DataFrame, suffix: str = "") -> FloatArray:
        column = f"inverse_q{suffix}" if self.inverse else f"q{suffix}"
        return np.asarray(table[column] * (1000 if self.inverse else 1), dtype=float)


def choose_scale(toolbar: Controls) -> QScale:
    chosen = toolbar.segmented("scale", "", {"q": "Q", "inverse": "1000/Q"})
    return QScale(chosen == "inverse", toolbar.view.depth)


def in_words(estimate: Estimate) -> str:
    """
    >>> in_words(Estimate(0.02, 0.001, 0.002))
    'Q 50 (45–56)'
    """
    if not estimate.resolved:
        return f"Q unresolved ({estimate.reason})"
    return f"Q {estimate.q:.0f} ({estimate.q_low:.0f}–{estimate.q_high:.0f})"


def depth_axis(depth_m: Sequence[float] | FloatArray, unit: DepthUnit) -> Axis:
    top, base = unit.show(float(np.min(depth_m))), unit.show(float(np.max(depth_m)))
    margin = 0.02 * (base - top)
    return Axis(f"Depth ({unit.symbol})", (top - margin, base + margin), reverse=True)


def layer_traces(
    layers: pd.DataFrame, name: str, colour: str, scale: QScale, place: float = 0.5
) -> list[Trace]:
    """A bar down each layer, and its error bar at the share ``place`` of the way down."""
    value = scale.values(layers)
    top, base = (scale.unit.show(layers[end].to_numpy()) for end in ("top_m", "base_m"))
    gap = np.full(len(layers), np.nan)
    x, y = [np.column_stack(part).ravel() for part in ((value, value, gap), (top, base, gap))]
    above = below = 1000 * layers["inverse_q_margin"].to_numpy()
    if not scale.inverse:
        above, below = layers["q_high"].to_numpy() - value, value - layers["q_low"].to_numpy()
    bars = {"array": above, "arrayminus": below, "color": colour, "thickness": 1.2, "width": 3}
    return [
        line(x, y, name, colour, 3),
        dots(value, top + place * (base - top), name, colour, 4, showlegend=False, error_x=bars),
    ]


def mark_layers(figure: Figure, layers: pd.DataFrame, unit: DepthUnit) -> None:
    across = {"type": "line", "xref": "x domain", "x0": 0, "x1": 1, "layer": "below"}
    across |= {"line": {"color": MUTED, "width": 0.7, "dash": "dot"}}
    tops = unit.show(layers["top_m"].to_numpy())
    figure["layout"]["yaxis"]["showgrid"] = False
    figure["layout"]["margin"] = {"t": LEGEND_PX}
    figure["layout"]["shapes"] = [across | {"y0": top, "y1": top} for top in tops]


def _unresolved(y: float) -> dict[str, object]:
    font = {"size": 10, "color": MUTED, "shadow": HALO}
    return {
        "text": "unresolved",
        "y": y,
        "xref": "x domain",
        "x": 0,
        "xanchor": "left",
        "font": font,
    }


def q_chart(traces: Sequence[Trace], layers: pd.DataFrame, depths: Axis, scale: QScale) -> Figure:
    """``layers`` set the scale, and are marked where unresolved."""
    if scale.inverse:
        value, margin = (1000 * layers[c].to_numpy() for c in ("inverse_q", "inverse_q_margin"))
        reach = max(1.5 * float(np.nanmax(np.abs(value) + np.minimum(margin, 20))), 10.0)
        axis = Axis("1000 / Q", (-reach / 2 if value.min() > 0 else -reach, reach))
    else:
        known = layers.dropna(subset="q")
        low, high = min([10, *0.8 * known["q_low"]]), max([300, *1.15 * known["q_high"]])
        axis = Axis("Q", (low, high), log=True)
    figure = chart(traces, axis, depths)
    if scale.inverse:
        figure["layout"]["xaxis"] |= {"zeroline": True, "zerolinecolor": MUTED}
    else:
        figure["layout"]["xaxis"] |= {"tickvals": Q_TICKS}
    mark_layers(figure, layers, scale.unit)
    missing = layers[layers["q"].isna()]
    middles = scale.unit.show((missing["top_m"] + missing["base_m"]).to_numpy() / 2)
    figure["layout"]["annotations"] = [_unresolved(y) for y in middles]
    return figure


def layer_rows(layers: pd.DataFrame, more: Mapping[str, pd.Series]) -> pd.DataFrame:
    """The layers as a person reads them."""
    resolved = layers["q"].notna()
    low, high = whole(layers["q_low"]), whole(layers["q_high"])
    with_interval = whole(layers["q"]) + " (" + low + "–" + high + ")"
    return pd.DataFrame(
        {
            "Layer": layers["layer"],
            "top_m": layers["top_m"],
            "base_m": layers["base_m"],
            "Q (95 %)": with_interval.where(resolved, "unresolved"),
            **more,
            "Why": layers["reason"],
        }
    )


def whole(q: pd.Series, missing: str = "") -> pd.Series:
    return q.map("{:.0f}".format).where(q.notna(), missing)
