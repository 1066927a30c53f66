"""What the tie did to time and to the sonic, against depth."""

from typing import Any

import numpy as np

from analysis.model.curve import Curve
from analysis.seismic.resampling import blurred
from analysis.workflows.common.time_depth import slowness
from analysis.workflows.engine.workflow import Result
from analysis.workflows.tie.report import TieDetails
from components.figures.base import Axis, Figure, Trace, chart, dots, line
from components.figures.theme import ACCENT, INK, MUTED, WARNING
from components.page.page import Page, Table

_POINTS = 1200
_SONIC_SMOOTHING_M = 10.0


def draw(page: Page, result: Result, values: dict[str, Any]) -> None:
    tie: TieDetails = result.details
    unit, table = page.view.depth, result.tables["time_depth"]
    depth = Axis(
        f"MD ({unit.symbol})",
        (unit.show(table["md_m"].iloc[0]), unit.show(table["md_m"].iloc[-1])),
        reverse=True,
    )
    few = table.iloc[:: 1 + len(table) // _POINTS]
    md = unit.show(few["md_m"].to_numpy())

    def plot(traces: list[Trace], title: str, reverse: bool = False) -> Figure:
        return chart(traces, Axis(title, reverse=reverse), depth, showlegend=True)

    page.layout("time drift sonic", "tops tops tops", rows="3fr 1fr")
    curves = [
        line(few["twt_before_ms"], md, f"From {result.summary['time_from']}", MUTED),
        line(few["twt_ms"], md, "Tied", ACCENT),
    ]
    page.plot(
        "time",
        "Time-depth",
        plot(curves, "Two-way time (ms)"),
        help="The sonic is integrated over true vertical depth. Without checkshots, the time to "
        "its top comes from the water and replacement velocities.",
        data=lambda: table,
    )
    curves = [line(few["twt_ms"] - few["twt_before_ms"], md, "Tie", WARNING)]
    if drift := tie.before.time.drift:
        step, level_step = (1 + len(part) // _POINTS for part in (drift.md_m, drift.level_md_m))
        curves += [
            dots(
                drift.level_s[::level_step] * 1e3,
                unit.show(drift.level_md_m[::level_step]),
                "Checkshots",
                INK,
                4,
            ),
            line(drift.applied_s[::step] * 1e3, unit.show(drift.md_m[::step]), "Applied"),
        ]
    page.plot(
        "drift",
        "Drift",
        plot(curves, "Two-way time added (ms)"),
        help="Drift is checkshot time minus integrated sonic time. It is applied as a smooth "
        "curve, so that the calibrated sonic has no false reflector. The tie's shift comes on "
        "top.",
        caption="" if drift else "No checkshots, so no drift.",
    )
    sonic, logs = slowness(tie.before.well), result.tables["curves"]
    if sonic is None:
        page.message(f"{tie.before.name} has no sonic log to calibrate.", "sonic", "Sonic")
    else:
        calibrated = Curve(
            "Calibrated", logs["depth_m"].to_numpy(), logs["DT_CALIBRATED"].to_numpy()
        )
        curves = []
        for curve, name, colour in ((sonic, "Logged", MUTED), (calibrated, "Calibrated", ACCENT)):
            every = np.s_[:: 1 + len(curve.values) // _POINTS]
            smooth = blurred(curve.values, curve.step_m, 1 / _SONIC_SMOOTHING_M)
            curves.append(line(smooth[every], unit.show(curve.depth_m[every]), name, colour, 1))
        page.plot(
            "sonic",
            "Sonic",
            plot(curves, "Slowness (us/ft)", reverse=True),
            help="The despiked log, and the log that integrates to the tied times. Both are "
            "smoothed for display; Save keeps the calibrated one whole, as DT_CALIBRATED@tie.",
            data=lambda: logs,
        )
    headers = {"name": "Top", "md_m": "MD", "twt_before_ms": "Before (ms)", "twt_ms": "Tied (ms)"}
    if len(result.tables["tops"]):
        page.table(
            "tops",
            "Tops in time",
            Table(result.tables["tops"].round(1), headers, digits=5),
            help="Two-way times before and after the tie.",
        )
    else:
        page.layout("time drift sonic")
