"""The interpreted well: tracks with draggable gamma lines, the Pickett plot, and core."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.model.curve import Curve
from analysis.model.errors import UserError
from analysis.store.well import Well
from analysis.workflows.common.selection import zone_names
from analysis.workflows.engine.workflow import Result
from analysis.workflows.petrophysics.settling import main_zone
from components.controls.depth_plot import depth_plot, log_track
from components.figures.base import Axis, add_handle
from components.figures.histogram import histogram
from components.figures.rock_colours import SHALE
from components.figures.scales import number
from components.figures.scores import predicted_against_measured
from components.figures.theme import GOOD, INK, faded
from components.figures.track_parts import Classes, Handle, Line, Shade, Stack, Track
from components.figures.tracks import extent
from components.page.actions import Event, action
from components.page.controls import Controls
from components.page.page import Page
from components.page.view import View
from components.tabs.petrophysics.form import parameter_form
from components.tabs.petrophysics.keeping import keeping_controls, set_parameter
from components.tabs.petrophysics.pickett import draw_pickett

GAMMA_LINES = {"gr_clean": ("#e0a800", "the clean line"), "gr_shale": (SHALE, "the shale line")}
_NET_COLOURS = {"reservoir": "#e6c229", "pay": "#e03131"}
HELP = (
    "Drag the clean and shale lines on the gamma ray. Drag elsewhere, or scroll, to zoom.\n"
    "`VSH = f((GR − clean) / (shale − clean))`\n"
    "`PHIE = φlog − VSH φlog,shale` and `PHIT = PHIE + VSH φshale`\n"
    "`Sw^n = a Rw / (φ^m RT)` (Archie)\n"
    "Grey values in the settings are those in use. Dots are core, which has no part in the "
    "calculation. Kerogen reads as porosity: use Minerals in source rock."
)


@action
def drag_gamma_line(view: View, event: Event) -> None:
    value = float(event["value" if "value" in event else "x"])
    if event["key"] in GAMMA_LINES:
        set_parameter(view, "petrophysics", event["key"], round(max(value, 0.0), 1))


def _gamma_track(well: Well, result: Result) -> Track:
    used = main_zone(result.details).values
    curve = well.find(used.gamma_log)
    if curve is None:
        return log_track(well, "CALI")
    gamma = Line.of(curve, scale=(0, max(150.0, 50 * np.ceil(used.gr_shale / 45))))
    handles = [Handle(k, gamma, getattr(used, k), *style) for k, style in GAMMA_LINES.items()]
    lines, depth = [gamma, *log_track(well, "CALI").lines], result.curve("VSH").depth_m
    for key, (colour, label) in GAMMA_LINES.items():
        by_zone = result.tables["parameters"].set_index("zone")[key]
        if by_zone.nunique() > 1:
            steps = by_zone.reindex(zone_names(well, depth)).to_numpy()
            own = Curve(key, depth, steps, "API")
            lines.append(Line.of(own, label, gamma.scale, colour, width=2, header=False))
    return Track(lines, handles=handles)


def _core_lines(well: Well, scale: tuple[float, float], *selectors: str) -> list[Line]:
    found = next(filter(None, map(well.points, selectors)), None)
    return [Line.of(found, "Core", scale, INK)] if found else []


def _result_tracks(well: Well, result: Result, by_log: bool) -> list[Track]:
    shale, total, effective, water, oil = map(result.curve, ("VSH", "PHIT", "PHIE", "SW", "BVH"))
    scale = (0.5, 0.0) if np.mean(total.values > 0.4) > 0.02 else (0.4, 0.0)
    core = _core_lines(well, scale, "CPOR", "PHIT")
    porosity = Track([Line.of(total, scale=scale), Line.of(effective, scale=scale), *core])
    colours = {"PHID": "#e03131", "PHINC": "#1c7ed6", "PHIS": "#7950f2"}
    each = [Line.of(result.curve(name), None, scale, colour) for name, colour in colours.items()]
    secondary = Line.of(result.curve("PHI2"), None, (0.2, 0), "#e8590c")
    saturation = Line.of(water)
    shaly = np.minimum(np.nan_to_num(shale.values), 1 - effective.values)
    shaly = np.where(np.isnan(effective.values), shale.values, shaly)
    hydrocarbon = np.minimum(np.nan_to_num(oil.values), effective.values)
    parts = [
        ("shale", shaly, SHALE),
        ("matrix", 1 - shaly - effective.values, "#f3dd8c"),
        ("hydrocarbon", hydrocarbon, GOOD),
        ("water", effective.values - hydrocarbon, "#8fc9f7"),
    ]
    net = result.curve("NET")
    flags = replace(
        net,
        values=np.where(net.values > 0, net.values, np.nan),
        categories={code: name for code, name in net.categories.items() if code},
    )
    return [
        porosity,
        Track(each if by_log else []),
        Track(
            [secondary] if by_log else [], [Shade(secondary, 1.0, faded("#e8590c", 0.3))], width=0.6
        ),
        Track(stack=Stack(shale.depth_m, parts), title="Volumes"),
        Track(classes=Classes.of(flags, _NET_COLOURS), title="Net", width=0.22),
        Track(
            [saturation, *_core_lines(well, saturation.scale, "SW")] if well.has("RT") else [],
            [Shade(0.0, saturation, faded(GOOD, 0.3))],
            width=0.7,
        ),
    ]


def _draw_core(page: Page, core: pd.DataFrame, scores: dict[str, float]) -> None:
    figure = predicted_against_measured(core["CPOR"].to_numpy(), core["PHIT"].to_numpy(), "")
    figure["layout"]["xaxis"]["title"]["text"] = "Core porosity (v/v)"
    figure["layout"]["yaxis"]["title"]["text"] = "PHIT (v/v)"
    page.plot(
        "check",
        "PHIT against core",
        figure,
        help="PHIT at each plug's depth. Core is not shifted, nor corrected for overburden.",
        caption=f"{len(core):,} plugs · RMSE {scores['rmse']:.3f} · bias {scores['bias']:+.3f} v/v",
    )


def _draw_histogram(page: Page, gamma: Line, result: Result, shown: Curve) -> None:
    groups = [(gamma.label, gamma.curve.at(shown.depth_m), gamma.colour)]
    figure = histogram(groups, Axis(f"{gamma.curve.family} (API)", gamma.scale))
    for key, (colour, label) in GAMMA_LINES.items():
        value = getattr(main_zone(result.details).values, key)
        add_handle(figure, key, x=value, colour=colour, label=label)
    help = "The clean and shale lines can be dragged here too."
    page.plot("check", "Gamma ray", figure, help=help, on_drag=drag_gamma_line)


def _caption(view: View, result: Result) -> str:
    row, unit = result.tables["zones"].iloc[-1], view.depth
    parts = [
        f"{name} {number(unit.show(row[f'{name}_m']), 4)} {unit.symbol}"
        for name in ("gross", "net", "pay")
    ]
    means = {"N/G": "net_to_gross", "net PHIE": "PHIE_net", "net SW": "SW_net"}
    return " · ".join([*parts, *(f"{name} {number(row[key], 2)}" for name, key in means.items())])


def draw(view: View, page: Page) -> None:
    well, zone = view.well, page.toolbar.zone()
    values = {"well": well.name, "zone": zone} | parameter_form(Controls(view), [])
    result = None
    try:
        result = page.run("petrophysics", values)
    except UserError as error:
        page.message(str(error))
    parameter_form(page.settings, result.details if result else [])
    by_log = page.settings.switch("by-log", "Show each log's porosity")
    keeping_controls(page, "petrophysics", values)
    if result is None:
        return

    gamma, total = _gamma_track(well, result), result.curve("PHIT")
    raw = [log_track(well, "RT"), log_track(well, "RHOB", "NPHI")]
    tracks = [gamma, *raw, *_result_tracks(well, result, by_log)]
    shown = total if np.isfinite(total.values).any() else result.curve("VSH")
    depth_plot(
        page,
        "tracks",
        well.name,
        well,
        tracks,
        depths_m=None if zone else extent([Track([Line.of(shown)])]),
        help=HELP,
        caption=_caption(view, result),
        on_drag=drag_gamma_line,
    )
    with page.guard("pickett", "Pickett plot"):
        draw_pickett(page, result, values)
    if "core" in result.summary:
        _draw_core(page, result.tables["core"], result.summary["core"])
    elif gamma.handles:
        _draw_histogram(page, gamma.lines[0], result, shown)
    lower = "check" if len(page.panels) > 2 else "pickett"
    page.layout("tracks pickett", f"tracks {lower}", columns="1.9fr 1fr", rows="1.2fr 1fr")
