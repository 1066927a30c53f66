"""The spectral ratio of two levels, with the window and the band to drag."""

import numpy as np

from analysis.model.errors import UserError
from analysis.workflows.vsp_q.measuring import Measured
from analysis.workflows.vsp_q.pair import Pair, compare
from components.figures.base import Axis, Figure, add_handle, chart, dots, line
from components.figures.depth import DepthUnit
from components.figures.section import outlined
from components.figures.theme import GOOD, INK, MUTED, class_colour
from components.page.actions import Event, action
from components.page.controls import Controls, form_key
from components.page.page import Page
from components.page.view import View
from components.tabs.attenuation import inputs
from components.tabs.attenuation.gather_plot import choose_display, gather_plot
from components.tabs.attenuation.q_charts import in_words

LEVELS = "_levels"
LEVEL_COLOURS = (class_colour(0), class_colour(1))
DRAGGED = ("f_min", "f_max", "before_ms", "after_ms")
SHOWN_DB = 60.0
HELP = (
    "`ln(A / Aref) = c − π f t*` and `Q = Δt / t*`, with one-way times. The constant c takes up "
    "spreading, transmission loss and trace scaling.\nEach frequency counts by its "
    "signal-to-noise ratio, and those in the noise not at all. Two levels give a far less certain "
    "Q than a whole layer does.\nClick two levels in the gather. Drag the dashed lines to change "
    "the window and the band, which Layer Q then uses too."
)


@action
def choose_level(view: View, event: Event) -> None:
    """Each click replaces the level that was chosen longer ago."""
    view.set(LEVELS, [event["kept_m"], round(view.depth.to_m(event["x"]), 1)])


@action
def drag(view: View, event: Event) -> None:
    name = event["key"]
    if name in ("f_min", "f_max"):
        low, high = event["band"]
        gap = event["least_hz"]
        value = min(event["x"], high - gap) if name == "f_min" else max(event["x"], low + gap)
        view.set(form_key("vsp-q", name), max(round(value), 0))
    else:
        side = -1 if name == "before_ms" else 1
        view.set(form_key("vsp-q", name), round(max(side * event["y"], event["least_ms"])))


def draw(view: View, page: Page) -> None:
    well = inputs.vsp_well(page)
    display = choose_display(page, "ratio-style", "density")
    picking = inputs.pick_values(Controls(view), well)
    values = inputs.vsp_q_values(page, well) | {"min_thickness_m": 0}
    result = None
    try:
        if picked := inputs.processed(page, well, picking):
            result = page.run("vsp-q", values)
    finally:
        inputs.spectral_values(page.settings, result.summary if result else None)
        reset = {form_key("vsp-q", name): None for name in DRAGGED}
        page.settings.button("Reset band and window", reset)
        inputs.pick_values(page.settings, well)
    if picked is None or result is None:
        return
    measured: Measured = result.details[well.name]
    chosen_m = _chosen(view, measured)
    pair = compare(measured, *chosen_m, values["q_max"])
    flat = picked.details.wavefield(values["wavefield"])
    dragged = drag.using(
        band=measured.band_hz,
        least_hz=int(2 * measured.spectra.resolution_hz) + 2,
        least_ms=5000 * flat.interval_s,
    )

    start_ms, end_ms = (1000 * end for end in measured.window_s)
    ends_ms = 1000 * flat.time_s[[0, -1]]
    marks = [
        trace
        for row, colour in zip(pair.rows, LEVEL_COLOURS, strict=True)
        for trace in outlined(
            np.full(2, view.depth.show(measured.depth_m[row])), ends_ms, "", colour, 2
        )
    ]
    figure = gather_plot(
        page,
        "gather",
        f"{well.name}: direct arrivals",
        flat,
        display,
        time_title="From first break (ms)",
        full_scale=0.8,
        overlays=marks,
        times_ms=(min(-100, 1.5 * start_ms), max(150, 1.5 * end_ms)),
        help=HELP,
        caption="Click two levels. Drag the dashed lines to change the window.",
        on_click=choose_level.using(kept_m=chosen_m[1]),
        on_drag=dragged,
    )
    add_handle(figure, "before_ms", y=start_ms, colour=GOOD, label="the window's start")
    add_handle(figure, "after_ms", y=end_ms, colour=GOOD, label="the window's end")

    page.plot(
        "spectra",
        "Spectra",
        _with_band(_spectra(measured, pair, view.depth), measured),
        help=HELP,
        caption="Each is scaled to its own peak. Dotted: its noise.",
        on_drag=dragged,
    )
    slope = f"Slope {pair.line.slope_per_hz:.5f} per Hz over " if pair.line else "Over "
    page.plot(
        "ratio",
        f"Log ratio: {in_words(pair.estimate)}"
        if pair.estimate.resolved
        else "Log ratio: unresolved",
        _with_band(_ratio(measured, pair), measured),
        help=HELP,
        caption=f"{slope}{1000 * pair.time_s:.1f} ms. {_sentence(pair.estimate.reason)}",
        on_drag=dragged,
    )
    page.layout("gather spectra", "gather ratio", columns="1.3fr 1fr")


def _sentence(reason: str) -> str:
    return f"{reason[:1].upper()}{reason[1:]}." if reason else ""


def _chosen(view: View, measured: Measured) -> tuple[float, float]:
    """The two depths clicked, in that order; until then, a level near each end."""
    clicked = view.data(LEVELS, [])
    if view.span(LEVELS):
        return float(clicked[0]), float(clicked[1])
    good = measured.levels["depth_m"][measured.levels["used"]].to_numpy()
    if good.size < 2:
        raise UserError("Fewer than two levels have a usable spectrum.")
    return float(good[len(good) // 10]), float(good[-1 - len(good) // 4])


def _with_band(figure: Figure, measured: Measured) -> Figure:
    for name, frequency in zip(("f_min", "f_max"), measured.band_hz, strict=True):
        add_handle(figure, name, x=frequency, colour=GOOD, label="the band")
    return figure


def _frequency_axis(measured: Measured) -> Axis:
    return Axis("Frequency (Hz)", (0, float(measured.spectra.frequency_hz[-1])))


def _spectra(measured: Measured, pair: Pair, unit: DepthUnit) -> Figure:
    spectra, traces = measured.spectra, []
    for row, colour in zip(pair.rows, LEVEL_COLOURS, strict=True):
        peak = spectra.amplitude[row].max()
        signal, noise = (
            20 * np.log10(part[row].clip(1e-9) / peak)
            for part in (spectra.amplitude, spectra.noise)
        )
        name = f"{unit.show(measured.depth_m[row]):.0f} {unit.symbol}"
        traces.append(line(spectra.frequency_hz, signal, name, colour, 2))
        traces.append(
            line(spectra.frequency_hz, noise, f"{name} noise", colour, 1, "dot", showlegend=False)
        )
    return chart(traces, _frequency_axis(measured), Axis("Amplitude (dB)", (-SHOWN_DB, 3)))


def _ratio(measured: Measured, pair: Pair) -> Figure:
    frequency_hz, ratio = measured.spectra.frequency_hz, pair.log_ratio
    traces = [
        line(frequency_hz, ratio, "Log ratio", MUTED, 1),
        dots(frequency_hz[pair.fitted], ratio[pair.fitted], "Fitted", LEVEL_COLOURS[1], 5),
    ]
    shown = ratio[pair.fitted] if pair.fitted.any() else ratio
    if pair.line:
        ends_hz = np.array(measured.band_hz)
        fitted = pair.line.intercept + pair.line.slope_per_hz * ends_hz
        traces.append(line(ends_hz, fitted, "Line", INK, 2))
        shown = np.append(shown, fitted)
    margin = max(0.15 * float(np.ptp(shown)), 0.2)
    limits = (float(shown.min()) - margin, float(shown.max()) + margin)
    return chart(traces, _frequency_axis(measured), Axis("ln(deep / shallow)", limits))
