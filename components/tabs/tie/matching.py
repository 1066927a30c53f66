"""The synthetic beside the seismic, with the scores, the wavelet and the cross-correlation."""

from typing import Any

import numpy as np
from dash import html

from analysis.model.arrays import FloatArray
from analysis.seismic.tie import CLEAR_MARGIN
from analysis.workflows.engine.workflow import Result
from analysis.workflows.tie.parameters import TieParameters
from analysis.workflows.tie.report import TieDetails
from components.figures.base import Axis, Figure, Trace, add_handle, chart, line, safe
from components.figures.depth import DepthUnit
from components.figures.scales import round_limits
from components.figures.theme import ACCENT, BAD, HALO, HIGHLIGHT, INK, MUTED, WARNING
from components.figures.time_tracks import lanes, lanes_figure
from components.figures.wiggles import wiggles
from components.page import widgets
from components.page.page import Page
from components.tabs.tie import pins

SYNTHETIC, SEISMIC = "#2f6db5", "#d6402f"
_COPIES = 4
_NEIGHBOURS = 4
_SMALL = {"margin": {"l": 36, "r": 8, "t": 6, "b": 30}}
TRACKS_HELP = (
    "The synthetic is the reflectivity of velocity × density, convolved with the wavelet. Beside "
    "it are the trace along the well and the traces around it, all on one amplitude scale.\nDrag "
    f"the orange lines to move the window. {pins.HELP}"
)
SCORE_HELP = (
    "Any shift, rotation or stretch raises r, even against noise. Chance is the 95th percentile of "
    "what the same search reaches on traces with this spectrum and random phase. Trust a tie whose "
    "r is 0.1 or more above it."
)


def draw(page: Page, result: Result, values: dict[str, Any]) -> None:
    summary, tables = result.summary, result.tables
    page.layout(
        "tracks score score", "tracks wavelet spectrum", "tracks correlation correlation",
        columns="minmax(0, 1fr) clamp(140px, 17%, 250px) clamp(140px, 17%, 250px)",
        rows="auto 1fr 1fr",
    )  # fmt: skip
    page.plot(
        "tracks",
        f"{summary['well']} on {summary['seismic']}",
        _tracks(result, TieParameters.parse(values), page.view.depth),
        help=TRACKS_HELP,
        data=lambda: tables["synthetic"],
        on_click=pins.click.using(values=values),
        on_drag=pins.drag.using(values=values),
    )
    _scores(page, summary)
    wavelet = tables["wavelet"]
    peak = wavelet["amplitude"].abs().max() or 1.0
    shape = line(wavelet["time_ms"], wavelet["amplitude"] / peak, fill="tozeroy")
    shape["line"]["shape"] = "spline"
    page.plot(
        "wavelet",
        "Wavelet",
        chart([shape], Axis("Time (ms)"), Axis(), **_SMALL),
        help="Shown with a peak of one. Its download has the scale that fits the seismic.",
        data=lambda: wavelet,
    )
    spectrum = tables["spectrum"]
    held = spectrum["frequency_hz"][spectrum[["wavelet", "seismic"]].max(axis=1) > 0.04].max()
    curves = [
        line(spectrum["frequency_hz"], spectrum[key], key, colour, width)
        for key, colour, width in (("seismic", MUTED, 0.8), ("wavelet", ACCENT, 1.8))
    ]
    page.plot(
        "spectrum",
        "Spectrum",
        chart(curves, Axis("Frequency (Hz)", (0, 1.15 * held)), Axis(), showlegend=False, **_SMALL),
        help="The wavelet's amplitudes, over those of the trace in the window (grey).",
        data=lambda: spectrum,
    )
    lags = tables["correlation"]
    ends = lags["lag_ms"].iloc[[0, -1]].to_numpy()
    curves = [
        line(lags["lag_ms"], lags["before"], "Before", MUTED, 1.2),
        line(lags["lag_ms"], lags["after"], "Tied", ACCENT, 1.8),
        line(ends, [summary["r_chance"]] * 2, "Chance", BAD, 1, "dot"),
    ]
    page.plot(
        "correlation",
        "Cross-correlation",
        chart(curves, Axis("Delay of the synthetic (ms)"), Axis("r", (-1, 1)), **_SMALL),
        help="r against a further shift. A good tie peaks at zero, evenly, well above its side "
        "lobes.",
    )


def _scores(page: Page, summary: dict[str, Any]) -> None:
    rows = [
        html.Tr(
            [html.Th([label, html.Small(note)]), html.Td(f"{summary[key]:z.2f}")], className=kind
        )
        for key, label, note, kind in (
            ("r", "r", f"{summary['start_ms']:.0f}–{summary['end_ms']:.0f} ms", "blind"),
            ("r_chance", "Chance", "the same search on noise", "baseline"),
            (
                "r_bulk_shift",
                "Bulk shift alone",
                f"{summary['bulk_shift_ms']:+z.1f} ms",
                "baseline",
            ),
        )
    ]
    margin = summary["r"] - summary["r_chance"]
    level = "good" if margin >= CLEAR_MARGIN else "weak" if margin > 0 else "bad"
    facts = {
        "Mean shift": f"{summary['shift_ms']:+z.1f} ms",
        "Phase": f"{summary['phase_deg']:+z.0f}°",
        "Velocity change": f"up to {summary['max_velocity_change']:.1%}",
    }
    page.panel(
        "score",
        "Quality",
        html.Table(html.Tbody(rows), className="scores"),
        html.P(summary["verdict"], className=f"verdict {level}", role="status"),
        widgets.facts(facts),
        help=SCORE_HELP,
    )


def _tracks(result: Result, params: TieParameters, unit: DepthUnit) -> Figure:
    tie: TieDetails = result.details
    at, start, end = tie.after, result.summary["start_ms"], result.summary["end_ms"]
    margin = 0.06 * (end - start) + 20
    times = at.volume.survey.z * 1e3
    shown = slice(*np.searchsorted(times, [start - 3 * margin, end + 3 * margin]))
    impedance, around = np.exp(at.log_impedance[shown]), _around(tie, shown)
    parts = [
        ("Impedance", 1.1, round_limits(impedance, False, 0.2)),
        ("Synthetic", 1.0, None),
        ("At the well", 1.0, None),
    ]
    parts[:0] = [("Tops (MD)", 1.0, None)] * bool(len(result.tables["tops"]))
    all_lanes = lanes([*parts, *[("Around it", 1.7, None)] * (len(around) > 1)])
    tracks = all_lanes[len(parts) - 3 :]
    traces = [tracks[0].curve(impedance, times[shown], "Impedance", "#7950f2")]
    scale = float(np.percentile(np.abs(at.trace[tie.window]), 98)) or 1.0
    panels = [
        (np.tile(tie.synthetic[shown], (_COPIES, 1)), SYNTHETIC),
        (np.tile(at.trace[shown], (_COPIES, 1)), SEISMIC),
        (around, INK),
    ]
    for lane, (data, colour) in zip(tracks[1:], panels, strict=False):
        fine, fine_times = _finer(data, times[shown])
        traces += wiggles(
            fine, lane.spread(len(data)), fine_times, colour=colour, scale=scale, gain=0.9
        )
    right = tracks[-1].left + tracks[-1].width
    figure = lanes_figure(
        all_lanes,
        [*traces, *_tops(result, right, unit, end - start)],
        (start - margin, end + margin),
    )
    figure["layout"]["showlegend"] = False
    for key, level in (("start_ms", start), ("end_ms", end)):
        add_handle(figure, key, y=level, colour=WARNING, label="the window")
    for number, (md, time_s) in enumerate(params.pin_points()):
        label = f"the pin at {unit.show(md):.0f} {unit.symbol}"
        add_handle(figure, f"pin-{number}", y=time_s * 1e3, colour=HIGHLIGHT, label=label)
    return figure


def _finer(traces: FloatArray, times_ms: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Short windows are drawn large, where straight lines between samples would show."""
    from scipy.interpolate import CubicSpline

    factor = int(np.clip(900 // len(times_ms), 1, 4))
    fine = np.linspace(times_ms[0], times_ms[-1], (len(times_ms) - 1) * factor + 1)
    return CubicSpline(times_ms, np.nan_to_num(traces), axis=1)(fine), fine


def _around(tie: TieDetails, samples: slice) -> FloatArray:
    """The traces either side of the well along a line."""
    at, middle = tie.after, (tie.window.start + tie.window.stop) // 2
    row, column = int(at.placement.rows[middle]), int(at.placement.columns[middle])
    if at.volume.survey.shape[1] == 1:
        return at.volume.read(slice(max(row - _NEIGHBOURS, 0), row + _NEIGHBOURS + 1), 0, samples)
    return at.volume.read(
        row, slice(max(column - _NEIGHBOURS, 0), column + _NEIGHBOURS + 1), samples
    )


def _tops(result: Result, right: float, unit: DepthUnit, window_ms: float) -> list[Trace]:
    tops = result.tables["tops"].dropna(subset="twt_ms")
    quiet = {"hoverinfo": "skip", "hovertemplate": None}
    levels = np.repeat(tops["twt_ms"].to_numpy(dtype=float), 3)
    across = line(np.tile([0, right, np.nan], len(tops)), levels, "", MUTED, 0.8) | quiet
    roomy = tops[np.r_[np.diff(tops["twt_ms"]), np.inf][: len(tops)] > 0.025 * window_ms]
    texts = [
        f"{safe(name)} {unit.show(md):.0f} {unit.symbol}"
        for name, md in zip(roomy["name"], roomy["md_m"], strict=True)
    ]
    names = line([0.0] * len(roomy), roomy["twt_ms"].to_numpy(dtype=float)) | quiet
    names |= {"mode": "markers+text", "marker": {"size": 4, "opacity": 0}, "text": texts}
    return [
        across,
        names
        | {"textposition": "bottom right", "textfont": {"size": 10, "color": INK, "shadow": HALO}},
    ]
