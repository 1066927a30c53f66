"""The VSP view: gathers, picks, the corridor stack and velocities."""

from dataclasses import replace

import numpy as np
import pandas as pd

from analysis.attenuation.gather import Gather
from analysis.attenuation.picking import snap
from analysis.attenuation.wavefields import FLATTEN_AT_S
from analysis.store.records import Dataset
from analysis.store.well import Well
from analysis.workflows.engine.runner import Request
from analysis.workflows.engine.workflow import Result
from analysis.workflows.vsp_process.edits import Edits
from analysis.workflows.vsp_process.running import Processed, find_vsp
from components.controls.job_panel import save_button
from components.figures.base import Axis, Trace, chart, dots, line
from components.figures.depth import DepthUnit
from components.figures.theme import GOOD, HIGHLIGHT, WARNING
from components.figures.wiggles import wiggles
from components.page import widgets
from components.page.actions import Event, action
from components.page.page import Page
from components.page.view import View
from components.tabs.attenuation import inputs, velocities
from components.tabs.attenuation.gather_plot import Display, choose_display, gather_plot

GATHERS = {
    "raw": "Raw",
    "picked": "Picked",
    "flattened": "Flattened",
    "downgoing": "Downgoing",
    "upgoing": "Upgoing",
}
FLAT_SHOWN_MS = 700.0
GATHER_HELP = (
    "First breaks are picked on the largest lobe of the direct arrival, to a fraction of a "
    "sample.\nIn Picked, click a trace to move its pick to the nearest lobe; click again without "
    "moving to put it exactly there. Shift-click leaves a level out, or gives an edited one back "
    "to the automatic picker. Edits are kept in the project.\nThe downgoing field is a median "
    "across the flattened levels. The rest, moved to two-way time, is the upgoing field."
)
CORRIDOR_HELP = (
    "The mean of the upgoing traces just after their first breaks, where multiples are fewest. "
    "It is not deconvolved: it has the downgoing pulse, and a geophone's polarity."
)


@action
def edit_pick(view: View, event: Event) -> None:
    view.project.require_writable()
    result = Request(view.project, "vsp-process", event["values"]).run()
    done: Processed = result.details
    level = int(np.abs(done.raw.depth_m - view.depth.to_m(event["x"])).argmin())
    row = result.tables["levels"].iloc[level]
    depth_m, edits = float(row["depth_m"]), Edits.load(view.well, done.vsp)
    if event.get("shift"):
        edits = edits.without(depth_m) if row["edited"] else edits.changed(depth_m, None)
    else:
        upright = (done.picks.event == "peak") != (row["note"] == "polarity reversed")
        time_s = snap(done.raw, level, event["y"] / 1000, 1 if upright else -1)
        # A click on the lobe that is already picked can only mean "here exactly".
        same_lobe = abs(time_s - row["pick_ms"] / 1000) < done.picks.period_s / 8
        edits = edits.changed(depth_m, event["y"] / 1000 if same_lobe and row["used"] else time_s)
    edits.save(view.well, done.vsp)


@action
def clear_edits(view: View, event: Event) -> None:
    Edits().save(view.well, event["vsp"])


def draw(view: View, page: Page) -> None:
    well = inputs.vsp_well(page)
    shown = page.toolbar.segmented("gather", "", GATHERS, "picked")
    display = choose_display(page, "style", "density")
    values = inputs.pick_values(page.settings, well, folded=False)
    if shown == "upgoing":
        values |= page.settings.form("vsp-process", "corridor_ms")
    dataset = find_vsp(well, values.get("vsp"))
    _import_facts(page, dataset)
    if edits := Edits.load(well, dataset.name).by_depth:
        page.settings.button(
            f"Clear {len(edits)} edit{'s' * (len(edits) > 1)}",
            clear_edits.using(vsp=dataset.name),
            "Give every level back to the automatic picker?",
            disabled=view.project.read_only,
        )
    result = inputs.processed(page, well, values)
    if result is None:
        return
    save_button(page.settings, "Save picks as checkshots", "vsp-process", values)
    if well.datasets("checkshots", computed=False):
        page.settings.note("Ties and drift keep to the well's imported checkshots.")

    levels = result.tables["levels"]
    if shown == "upgoing":
        _upgoing(page, well, result, display)
        page.layout("gather corridor", columns="5fr 1fr")
        return
    done: Processed = result.details
    title = f"{well.name}: {GATHERS[shown].lower()}"
    if shown in ("raw", "picked"):
        height = np.abs(done.raw.traces).max(axis=1, keepdims=True)
        picked = shown == "picked"
        gather_plot(
            page,
            "gather",
            title,
            replace(done.raw, traces=done.raw.traces / np.where(height > 0, height, 1)),
            display,
            time_title="Recorded time (ms)",
            full_scale=0.5,
            overlays=_pick_marks(levels, view.depth) if picked else (),
            help=GATHER_HELP,
            caption=_pick_caption(result) if picked else "Each trace is scaled to its own peak.",
            on_click=edit_pick.using(values=values) if picked else None,
        )
    else:
        flat = done.wavefield(shown)
        gather_plot(
            page,
            "gather",
            title,
            replace(flat, start_s=flat.start_s + FLATTEN_AT_S),
            display,
            time_title=f"Time (ms), with first breaks at {1000 * FLATTEN_AT_S:.0f}",
            full_scale=0.5,
            times_ms=(0, FLAT_SHOWN_MS),
            help=GATHER_HELP,
            caption=f"A median of {done.median_levels} levels." if shown == "downgoing" else "",
        )
    used = levels[levels["used"]]
    page.plot(
        "time", "Time-depth", velocities.time_depth_chart(used, view.depth), help=velocities.HELP
    )
    page.plot(
        "velocity",
        "Velocity",
        velocities.velocity_chart(used, view.depth),
        help=velocities.HELP,
        data=lambda: levels,
    )
    page.layout("gather time", "gather velocity", columns="2.3fr 1fr", rows="1fr 1.5fr")


def _import_facts(page: Page, dataset: Dataset) -> None:
    meta, unit = dataset.meta, page.view.depth
    if "levels" not in meta:
        return
    section = page.settings.section("As imported", folded=not dataset.warnings)
    source = f"byte {meta['depth_byte']}" if meta["depth_byte"] else "a table"
    offsets = [unit.show(offset) for offset in meta.get("offsets_m", [0.0])]
    offset = "–".join(dict.fromkeys(f"{value:.0f}" for value in (min(offsets), max(offsets))))
    facts = {
        "Levels": f"{meta['levels']}, from {meta['traces']} traces",
        "Depths": unit.span(meta["top_m"], meta["base_m"]),
        "Read from": f"{source}, in {meta['depth_unit']}",
        "Offset": f"{offset} {unit.symbol}",
    }
    section.add(widgets.facts(facts))
    for warning in dataset.warnings:
        section.note(warning)


def _pick_caption(result: Result) -> str:
    summary = result.summary
    return (
        f"{summary['levels_used']} of {summary['levels']} levels, picked on the "
        f"{summary['event']}. Click to move a pick; shift-click to leave a level out."
    )


def _pick_marks(levels: pd.DataFrame, unit: DepthUnit) -> list[Trace]:
    used, edited = levels["used"], levels["edited"]
    groups = {
        "Picks": (used & ~edited, "#2fe36b", 4, "circle"),
        "Edited": (used & edited, HIGHLIGHT, 8, "diamond"),
        "Left out": (~used, WARNING, 8, "x"),
    }
    return [
        dots(
            unit.show(levels["depth_m"][rows].to_numpy()),
            levels["pick_ms"][rows].to_numpy(),
            name,
            marker={"color": colour, "size": size, "symbol": symbol},
        )
        for name, (rows, colour, size, symbol) in groups.items()
        if rows.any()
    ]


def _upgoing(page: Page, well: Well, result: Result, display: Display) -> None:
    done: Processed = result.details
    upgoing: Gather = done.fields.upgoing
    levels, stack = result.tables["levels"], result.tables["corridor"]
    depth = page.view.depth.show(upgoing.depth_m)
    twt_ms = levels["twt_ms"][levels["used"]].to_numpy()
    corridor_ms = result.provenance.parameters["corridor_ms"] if result.provenance else 0.0
    edges = [
        line(depth, twt_ms, "First break", GOOD),
        line(depth, twt_ms + corridor_ms, "Corridor's end", GOOD, dash="dot"),
    ]
    amplitude = stack["amplitude"].to_numpy()
    scale = float(np.nanpercentile(np.abs(amplitude), 99)) or 1.0
    figure = gather_plot(
        page,
        "gather",
        f"{well.name}: upgoing",
        upgoing,
        display,
        time_title="Two-way time (ms)",
        full_scale=scale,
        overlays=edges,
        times_ms=(0, twt_ms.max() + 400),
        help=GATHER_HELP,
        caption="The corridor lies between the green lines.",
    )
    copies = np.arange(5.0)
    repeated = np.tile(np.nan_to_num(amplitude), (len(copies), 1))
    drawn = wiggles(repeated, copies, stack["twt_ms"].to_numpy(), gain=display.gain, scale=scale)
    beside = chart(drawn, Axis(" ", (-1.5, 5.5)), Axis(), margin={"t": 38, "b": 8, "l": 36})
    beside["layout"]["xaxis"] |= {"side": "top", "showticklabels": False, "showgrid": False}
    beside["layout"]["yaxis"]["range"] = figure["layout"]["yaxis"]["range"]
    # With no legend below either, the two keep one time scale.
    figure["layout"]["showlegend"] = False
    page.plot(
        "corridor",
        "Corridor stack",
        beside,
        help=CORRIDOR_HELP,
        caption="Five copies.",
        data=lambda: stack,
    )
