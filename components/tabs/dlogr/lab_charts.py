"""ΔlogR against the lab: computed against measured TOC, and the S2-TOC chart of LOM."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from analysis.geochemistry.maturity import chart_hi
from analysis.model.errors import UserError
from analysis.workflows.engine.workflow import Result
from analysis.workflows.passey.calibration import Calibration
from components.figures.base import Axis
from components.figures.crossplot import Guide, Label, Overlay, crossplot
from components.figures.scales import number, round_limits
from components.figures.theme import MUTED, WARNING
from components.page.page import Page

CHART_LOMS = (6, 8, 9, 10, 11, 12)
MEASURED_HELP = (
    "R² alone can hide a wrong scale, so RMSE, bias (computed minus lab) and slope are given too. "
    "The log is averaged over the interval of a cuttings sample.\n"
    "A fitted LOM is scored first on five depth blocks, each hidden from the fit in turn."
)
S2_HELP = (
    "Kerogen loses hydrogen as it matures, so the slope that the samples follow gives the LOM. "
    "Choose LOM from: S2-TOC chart to use it.\n"
    "The lines are schematic, and right only if the kerogen started at the Immature HI."
)


def _caption(page: Page, summary: Mapping[str, Any]) -> str:
    if "lab" not in summary:
        return "Too few samples to score."
    scores, first = summary["lab"], summary.get("held_out", summary["lab"])
    if first["rmse"] >= first["rmse_of_mean"]:
        page.warn("ΔlogR matches the lab TOC here no better than the samples' own mean does.")
    text = (
        f"RMSE {number(scores['rmse'], 2)} wt% · bias {scores['bias']:+.2f} · "
        f"slope {number(scores['slope'], 2)} · R² {number(scores['r2'], 2)} · "
        f"{scores['samples']} samples"
    )
    mean = f"the lab mean gives {number(first['rmse_of_mean'], 2)}"
    if "held_out" in summary:
        return f"Held-out RMSE {number(first['rmse'], 2)} wt%; {mean}. Fitted (optimistic): {text}"
    return f"{text}; {mean}"


def draw_lab_charts(
    page: Page, result: Result, used: Calibration, values: Mapping[str, Any]
) -> None:
    lab, unit = result.tables["lab"], page.view.depth
    measured, computed, s2 = (lab[name].to_numpy() for name in ("TOC_LAB", "TOC_COMPUTED", "S2"))
    depths = [f"{unit.show(depth):.1f} {unit.symbol}" for depth in lab["depth_m"]]
    limits = (0.0, round_limits(np.r_[0, measured, computed], trim=0)[1])
    plot = crossplot(
        measured,
        computed,
        Axis("Lab TOC (wt%)", limits),
        Axis("ΔlogR TOC (wt%)", limits),
        overlays=[Guide(limits, limits, MUTED, dash="dash")],
        hover=depths,
    )
    plot.figure["layout"]["dragmode"] = "zoom"
    caption = _caption(page, result.summary)
    page.plot(
        "measured", "Computed against measured", plot.figure, help=MEASURED_HELP, caption=caption
    )

    kerogen = values.get("kerogen", "II")
    with page.guard("s2", "S2-TOC"):
        if np.isnan(s2).all():
            raise UserError("These samples have no S2, so LOM cannot be read from the chart.")
        most_toc, most_s2 = (round_limits(np.r_[0, v], trim=0)[1] for v in (measured, s2))
        overlays: list[Overlay] = []
        for lom in (*CHART_LOMS, used.lom):
            slope = chart_hi(lom, kerogen, values.get("immature_hi")) / 100
            end = min(most_toc, most_s2 / slope)
            current = lom is used.lom
            style = (WARNING, 2.0) if current else (MUTED, 0.8)
            overlays.append(Guide([0, end], [0, slope * end], *style))
            if not current:
                overlays.append(Label(0.93 * end, 0.93 * slope * end, f"{lom}", MUTED))
        axes = Axis("Lab TOC (wt%)", (0, most_toc)), Axis("S2 (mg/g)", (0, most_s2))
        figure = crossplot(measured, s2, *axes, overlays=overlays, hover=depths).figure
        figure["layout"]["dragmode"] = "zoom"
        caption = f"Schematic LOM lines; orange is the LOM in use, {number(used.lom)}."
        page.plot("s2", f"S2-TOC, type {kerogen} kerogen", figure, help=S2_HELP, caption=caption)
