"""A gather beside its synthetic, with the wavelets and the amplitudes at one time."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray
from analysis.workflows.invert_prestack.gathers import Prestack
from components.controls.section_plot import zoom
from components.figures.base import Axis, Figure, add_handle, chart, dots, line
from components.figures.section import clipped
from components.figures.theme import ACCENT, BAD, INK, MUTED, class_colour
from components.figures.wiggles import wiggles
from components.page.actions import Event, action
from components.page.page import Page, Table
from components.page.view import View
from components.tabs.inversion.prestack.scene import Scene

# The key under which sections keep their zoom in time, so that gathers zoom with them.
TIME_ZOOM = "zoom-two-way"
PICK = "gather-time"
_GAP = 0.02
HELP = (
    "The synthetic is Fatti's reflectivity of the logs, "
    "`R = (1 + tan²θ) ΔlnZp / 2 − 4 g² sin²θ ΔlnZs + (2 g² sin²θ − tan²θ / 2) Δlnρ` with "
    "`g = Vs/Vp`, convolved with the wavelet of the nearest range. All panels share one gain.\n"
    "Click, or drag the line, to read amplitude against angle."
)


@action
def pick_time(view: View, event: Event) -> None:
    view.set(PICK, round(float(event["y"]), 1))


def time_span(view: View, full: tuple[float, float]) -> tuple[float, float]:
    return clipped(view.span(TIME_ZOOM), full)


def gather_panels(
    panels: Mapping[str, tuple[FloatArray, str]],
    angles_deg: FloatArray,
    times_ms: FloatArray,
    span: tuple[float, float],
) -> Figure:
    """Gathers (angles, samples) side by side, each with a colour, at the gain of the first."""
    rows = (times_ms >= span[0] - 8) & (times_ms <= span[1] + 8)
    first = np.abs(np.nan_to_num(next(iter(panels.values()))[0][:, rows]))
    scale = float(np.percentile(first[first > 0], 99.5)) if first.any() else 1.0
    every = slice(None, None, -(-angles_deg.size // 14))
    angles = angles_deg[every]
    step = float(np.median(np.diff(angles)))
    figure = chart(
        [], Axis(), Axis("Two-way time (ms)", span, reverse=True), margin={"t": 38, "b": 8}
    )
    for number, (title, (traces, colour)) in enumerate(panels.items()):
        suffix = str(number + 1) if number else ""
        figure["data"] += wiggles(
            traces[every, rows], angles, times_ms[rows], colour=colour, scale=scale,
            axes=(f"x{suffix}", "y"), most_points=30_000 // len(panels),
        )  # fmt: skip
        axis = Axis(f"{title} (°)", (angles[0] - 1.2 * step, angles[-1] + 1.2 * step)).layout()
        domain = [number / len(panels) + _GAP * bool(number), (number + 1) / len(panels)]
        place = {
            "domain": domain,
            "side": "top",
            "anchor": "y",
            "showgrid": False,
            "fixedrange": True,
        }
        ticks = {"tickvals": angles[:: 1 + angles.size // 6].round().tolist(), "tickangle": 0}
        figure["layout"][f"xaxis{suffix}"] = axis | place | ticks
    return figure


def gather_table(
    panels: Mapping[str, tuple[FloatArray, str]], angles_deg: FloatArray, times_ms: FloatArray
) -> pd.DataFrame:
    index = pd.MultiIndex.from_product(
        [angles_deg, times_ms.round(3)], names=["Angle (°)", "Time (ms)"]
    )
    return pd.DataFrame(
        {name: traces.ravel() for name, (traces, _) in panels.items()}, index
    ).reset_index()


def draw_untied(page: Page, data: Prestack) -> None:
    """The middle gather alone, while there is no inversion to set beside it."""
    live = np.argwhere(data.survey.live)
    row, column = live[len(live) // 2].tolist()
    order, times = np.argsort(data.angles_deg), 1e3 * data.survey.z
    panels = {"Angle": (data.gathers.read(row, column)[order], INK)}
    figure = gather_panels(
        panels, data.angles_deg[order], times, time_span(page.view, (times[0], times[-1]))
    )
    page.plot("gather", data.name, figure, on_zoom=zoom.using(keys={"y": TIME_ZOOM}))
    page.message("Preview ties the wells, fits the wavelets and inverts at each well.", "wait")
    page.layout("gather wait", columns="1fr 1.5fr")


def _wavelets(page: Page, scene: Scene) -> None:
    pulses, summary = scene.inversion.inverter.wavelets, scene.result.summary
    traces = [
        line(1e3 * pulse.times_s, pulse.values, label, class_colour(number))
        for number, (pulse, label) in enumerate(zip(pulses, summary["angles"], strict=True))
    ]
    page.plot("wavelets", "Wavelets", chart(traces, Axis("Time (ms)"), Axis("Amplitude")),
              help="One for each angle range, scaled to the seismic at the wells.")  # fmt: skip


def draw(page: Page, scene: Scene) -> None:
    report, times = scene.well(page), scene.times_ms
    control, order = report.control, np.argsort(scene.inversion.angles_deg)
    angles, seismic = scene.inversion.angles_deg[order], control.gather[order]
    synthetic = np.where(np.isfinite(control.log), report.synthetic[order], np.nan)
    logged = times[control.tied]
    span = page.view.span(TIME_ZOOM) or (logged[0] - 20, logged[-1] + 20)
    span = clipped(span, (times[0], times[-1]))
    panels = {
        "Seismic": (seismic, INK),
        "Synthetic": (synthetic, ACCENT),
        "Difference": (seismic - synthetic, MUTED),
    }
    figure = gather_panels(panels, angles, times, span)
    visible = control.tied & (times >= span[0]) & (times <= span[1])
    strongest = times[np.argmax(np.nan_to_num(np.abs(seismic)).sum(axis=0) * visible)]
    sample = int(np.abs(times - (page.view.number(PICK) or strongest)).argmin())
    for axis in ("x", "x2"):
        add_handle(figure, axis, y=times[sample], colour=BAD, axes=(axis, "y"))
    page.plot(
        "gathers", f"Gather at {control.name}", figure, help=HELP,
        data=lambda: gather_table(panels, angles, times),
        on_zoom=zoom.using(keys={"y": TIME_ZOOM}), on_click=pick_time, on_drag=pick_time,
    )  # fmt: skip
    curves = [
        dots(angles, seismic[:, sample], "Seismic", INK),
        line(angles, synthetic[:, sample], "Synthetic"),
    ]
    amplitudes = chart(curves, Axis("Angle (°)"), Axis("Amplitude"))
    amplitudes["layout"]["yaxis"]["rangemode"] = "tozero"
    page.plot("amplitudes", f"Amplitude at {times[sample]:.0f} ms", amplitudes)
    _wavelets(page, scene)
    ties = scene.result.tables["ties"]
    headers = {"angles": "Range", "r": "Tie r", "residual_share": "Residual"}
    own = ties.loc[ties["well"] == control.name, list(headers)]
    page.table(
        "ties", "Fit by range", Table(own, headers, digits=2),
        help="Tie r compares the logs' synthetic with each stack. Residual is the RMS that the "
        "inversion leaves, as a share of the stack's.",
    )  # fmt: skip
    page.layout(
        "gathers amplitudes",
        "gathers wavelets",
        "gathers ties",
        columns="1.9fr 1fr",
        rows="1fr 1.1fr 1fr",
    )
