"""Q from sonic drift, beside the VSP's, with the corner frequency picked on seismic spectra."""

from typing import Any

import numpy as np
import pandas as pd

from analysis.model.errors import UserError
from analysis.store.well import Well
from analysis.workflows.drift_q import Measured
from analysis.workflows.engine.runner import Request
from components.controls.job_panel import save_button
from components.figures.base import Axis, add_handle, chart, dots, line
from components.figures.theme import GOOD, INK, MUTED
from components.page.actions import Event, action
from components.page.controls import Controls, form_key
from components.page.page import Page
from components.page.view import View
from components.tabs.attenuation import inputs, q_charts
from components.tabs.attenuation.q_charts import DRIFT_COLOUR, ERROR_HELP, VSP_COLOUR

HELP = (
    "Drift is checkshot time less integrated sonic time, one-way and in true vertical depth.\n"
    "`Q = t ln(f_sonic / f_seismic) / (π drift)`, with t and the drift over the same layer.\n"
    "Washouts, cycle skips, invasion, anisotropy and a deviated well also cause drift, so use "
    f"long intervals.\n{ERROR_HELP}"
)
SPECTRA_HELP = (
    "The stack's spectrum at each well, in a window about the middle of its sonic. The corner is "
    "proposed where the amplitude has fallen to half. Drag the line to pick one for all wells.\n"
    "Q depends on it only weakly: halving it raises Q by about 12 %."
)
SHOWN_DB = 40.0


@action
def pick_corner(view: View, event: Event) -> None:
    view.set(form_key("drift-q", "f_seismic"), max(round(event["x"], 1), 1))


def draw(view: View, page: Page) -> None:
    well, scale = view.well, q_charts.choose_scale(page.toolbar)
    values = {"well": well.name} | inputs.drift_values(Controls(view))
    result = None
    try:
        result = page.run("drift-q", values)
    finally:
        inputs.drift_values(page.settings, result.summary["f_seismic"] if result else None)
    row = page.settings.section("Save Q logs").row()
    save_button(row, "This well", "drift-q", values)
    save_button(row, "All wells", "drift-q", inputs.for_all_wells(values))
    measured: Measured = result.details[well.name]
    levels, layers = result.tables["levels"], result.tables["layers"]
    depths = q_charts.depth_axis(levels["depth_m"], view.depth)

    depth = view.depth.show(levels["depth_m"].to_numpy())
    traces = [
        dots(levels["drift_ms"].to_numpy(), depth, "Checkshots", DRIFT_COLOUR, 5),
        line(levels["drift_fit_ms"].to_numpy(), depth, "Layers", INK, 1.3),
    ]
    figure = chart(traces, Axis("Drift (ms)"), depths)
    q_charts.mark_layers(figure, layers, view.depth)
    page.plot("drift", f"{well.name}: drift", figure, help=HELP, data=lambda: levels)

    traces, more = q_charts.layer_traces(layers, "Drift", DRIFT_COLOUR, scale, 0.4), {}
    if (from_vsp := _vsp_layers(page, well, measured)) is not None:
        traces += q_charts.layer_traces(from_vsp, "VSP", VSP_COLOUR, scale, 0.6)
        more = {"VSP Q": _alongside(layers, from_vsp)}
    figure = q_charts.q_chart(traces, layers, depths, scale)
    page.plot("q", "Q", figure, help=HELP, data=lambda: layers)
    _spectra(page, well, values, measured)
    page.table(
        "table",
        f"Layers. Over the whole log: {q_charts.in_words(measured.layering.overall)}",
        q_charts.layer_rows(layers, more),
        help=HELP,
    )
    page.layout("drift q spectra", "table table table", rows="1.7fr 1fr")


def _vsp_layers(page: Page, well: Well, measured: Measured) -> pd.DataFrame | None:
    """The VSP's Q in the drift's own layers, so that the two can be compared."""
    if not well.datasets("vsp"):
        return None
    edges_m = measured.layering.edges_m.tolist()
    values = inputs.vsp_q_values(page, well) | {"boundaries_m": edges_m, "min_thickness_m": 0}
    try:
        if inputs.is_large(well):
            result = inputs.in_background(page, "vsp-q", values)
        else:
            result = Request(page.view.project, "vsp-q", values).run()
    except UserError as error:
        page.warn(f"No VSP Q to compare with. {error}")
        return None
    if result is None:
        return None
    layers = result.tables["layers"]
    shared = layers[(layers["top_m"] < edges_m[-1]) & (layers["base_m"] > edges_m[0])]
    return shared if len(shared) else None


def _alongside(layers: pd.DataFrame, others: pd.DataFrame) -> pd.Series:
    """For each layer, the Q of the other layer that holds its middle."""
    middle_m = (layers["top_m"] + layers["base_m"]).to_numpy() / 2
    row = np.searchsorted(others["top_m"], middle_m).clip(1) - 1
    covered = (others["top_m"].to_numpy()[row] <= middle_m) & (
        middle_m <= others["base_m"].to_numpy()[row]
    )
    shown = q_charts.whole(others["q"], "unresolved").to_numpy()[row]
    return pd.Series(np.where(covered, shown, ""), layers.index)


def _spectra(page: Page, well: Well, values: dict[str, Any], own: Measured) -> None:
    if own.spectrum is None:
        page.message(
            f"No seismic lies at {well.name}, so there is no spectrum to pick the corner on. "
            f"{own.f_seismic_hz:g} Hz is used; type another under Frequencies.",
            "spectra",
            "Seismic spectra",
        )
        return
    spectra = {}
    if sum(map(inputs.has_drift_data, page.view.project.wells())) > 1:
        shared = {name: value for name, value in values.items() if name in ("seismic", "window_ms")}
        everyone = inputs.in_background(page, "drift-q", shared)
        spectra = {name: m.spectrum for name, m in everyone.details.items()} if everyone else {}
    others = [(name, s) for name, s in spectra.items() if s and name != well.name]
    traces = [
        line(
            spectrum.frequency_hz,
            20 * np.log10(spectrum.amplitude.clip(1e-6)),
            name,
            *((DRIFT_COLOUR, 2.5) if name == well.name else (MUTED, 0.8)),
            showlegend=False,
        )
        for name, spectrum in [*others, (well.name, own.spectrum)]
    ]
    highest_hz = min(float(own.spectrum.frequency_hz[-1]), 4 * own.spectrum.corner_hz)
    across = Axis("Frequency (Hz)", (0, max(highest_hz, 1.2 * own.f_seismic_hz)))
    figure = chart(traces, across, Axis("Amplitude (dB)", (-SHOWN_DB, 2)))
    add_handle(figure, "f_seismic", x=own.f_seismic_hz, colour=GOOD, label="the corner frequency")
    start_ms, end_ms = (1000 * end for end in own.spectrum.window_s)
    page.plot(
        "spectra",
        f"Seismic spectra: corner {own.f_seismic_hz:.0f} Hz",
        figure,
        help=SPECTRA_HELP,
        caption=f"{start_ms:.0f}–{end_ms:.0f} ms." + " Grey: the other wells." * bool(others),
        on_drag=pick_corner,
    )
