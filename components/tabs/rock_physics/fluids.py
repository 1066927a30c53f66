"""Fluid substitution: logs before and after, and the reflection from one interface."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from analysis.model.well import Interval
from analysis.rockphysics.gassmann import Flag
from analysis.workflows.fluid_substitution import changed
from components.controls.depth_plot import depth_plot, log_track
from components.controls.job_panel import save_button
from components.figures.base import Axis, chart, line
from components.figures.crossplot import Colouring, crossplot
from components.figures.theme import BAD, GOOD, INK, MUTED, WARNING
from components.page.actions import Event, action
from components.page.controls import form_key
from components.page.page import Page
from components.page.view import View
from components.tabs.rock_physics import shared

WORKFLOW = "fluid-substitution"
FLUID_COLOURS = {"brine": "#1c7ed6", "oil": GOOD, "gas": BAD}
FLAG_COLOURS = {
    Flag.SUBSTITUTED: "#96d6b0",
    Flag.POROSITY_ABOVE_CRITICAL: "#9467d6",
    Flag.NEGATIVE_DRY_MODULUS: BAD,
    Flag.DRY_MODULUS_ABOVE_MINERAL: WARNING,
}
HELP = (
    "Gassmann: `K/(K0 − K) − Kf/(φ (K0 − Kf))` and the shear modulus do not depend on the fluid. "
    "Fluids follow Batzle and Wang and are mixed by Wood.\nIt holds at seismic frequency in "
    "connected pores. Depths with an impossible dry modulus are flagged and left as they were.\n"
    "Click a depth to move the reflector."
)


@action
def move_reflector(view: View, event: Event) -> None:
    view.set(form_key(WORKFLOW, "interface_m", True), round(view.depth.to_m(event["y"]), 1))


def _avo(
    page: Page, curves: pd.DataFrame, facts: Mapping[str, Any], after: str, colour: str
) -> None:
    if "avo" not in facts:
        page.message(
            "There are no logs on both sides of the reflector. Click another depth.", "avo", "AVO"
        )
        return
    angles, words = curves["angle_deg"].to_numpy(), []
    traces = [line([0, 40], [0, 0], colour=MUTED, width=0.7)]
    for key, name, ink in (("before", "In place", INK), ("after", after, colour)):
        traces.append(line(angles, curves[key].to_numpy(), name, ink, 2))
        found = facts["avo"][key]
        kind = f", class {found['class']}" if found["class"] else ""
        words.append(f"{name}: A {found['intercept']:z.3f}, B {found['gradient']:z.3f}{kind}")
    depth = page.view.depth
    page.plot(
        "avo",
        f"AVO at {depth.show(facts['interface_m']):.0f} {depth.symbol}",
        chart(traces, Axis("Angle (°)", (0, 40)), Axis("Reflection coefficient")),
        caption=" · ".join(words),
        help="Zoeppritz's exact coefficient between the Backus averages of the two shaded "
        "windows. `A + B sin²θ` is fitted up to 30°.",
    )


def _shift(
    page: Page, table: pd.DataFrame, after: str, colour: str, changes: Mapping[str, float]
) -> None:
    done = table[changed(table)]
    zp, ratio = (np.r_[done[f"{name}_BEFORE"], done[name]] for name in ("ZP", "VPVS"))
    states = Colouring(
        "", np.repeat([0, 1], len(done)), classes=["In place", after], colours=[MUTED, colour]
    )
    plot = crossplot(zp, ratio, Axis("Zp (m/s·g/cm3)"), Axis("Vp/Vs"), states)
    plot.figure["layout"]["dragmode"] = "zoom"
    names = {"zp": "Zp", "vp_vs": "Vp/Vs", "density": "density"}
    caption = ", ".join(f"{label} {changes[key]:+.1f} %" for key, label in names.items() if changes)
    page.plot(
        "shift",
        "Where the fluid changed",
        plot.figure,
        caption=caption and f"Mean change: {caption}",
    )


def draw(view: View, page: Page) -> None:
    well, settings = view.well, page.settings
    values: dict[str, Any] = {"well": well.name, "zone": shared.sand_zone(page, well)}
    values |= settings.form(WORKFLOW, "fluid")
    saturations = ("sw_before",) if values["fluid"] == "brine" else ("sw_before", "sw_after")
    values |= settings.row().form(WORKFLOW, *saturations, placeholders={"sw_before": "Log"})
    row = settings.row()
    values |= row.form(WORKFLOW, "interface_m", per_well=True, placeholders={"interface_m": "Auto"})
    values |= row.form(WORKFLOW, "window_m")
    values |= shared.fluid_form(settings)
    rock = settings.section("Rock", folded=True)
    values |= rock.row().form(WORKFLOW, "vsh_cutoff", "porosity_cutoff")
    values |= rock.form(
        WORKFLOW,
        "minerals",
        "fractions",
        "critical_porosity",
        placeholders={"minerals": "From the logs"},
    )
    values |= shared.curves_form(settings, well)
    result = page.run(WORKFLOW, values)
    fluid, facts = values["fluid"], result.summary["wells"][well.name]
    save_button(settings, "Save substituted logs", WORKFLOW, values, name=fluid)
    table, after, colour = result.details[0].copy(), fluid.capitalize(), FLUID_COLOURS[fluid]
    for end in ("", "_BEFORE"):
        table[f"ZP{end}"] = table[f"VP{end}"] * table[f"RHOB{end}"]
        table[f"VPVS{end}"] = table[f"VP{end}"] / table[f"VS{end}"]
    span = shared.span_of(result.tables["curves"], "VP", 25)
    table = table[table["depth_m"].between(*span)].copy()
    table["SW"] = table["SW_AFTER"]
    shown = (
        ("SW", "Sw", "v/v"),
        ("VP", "Vp", "m/s"),
        ("VS", "Vs", "m/s"),
        ("RHOB", "RHOB", "g/cm3"),
        ("VPVS", "Vp/Vs", ""),
    )
    tracks = [
        log_track(well, "GR"),
        *(
            shared.compared(table, u, (n, after, colour), (f"{n}_BEFORE", label, INK))
            for n, label, u in shown
        ),
        shared.class_track(table, "FLAG", FLAG_COLOURS, "", 0.2),
    ]
    at, reach = facts.get("interface_m"), values.get("window_m", 0)
    windows = [(at - reach, at, "#868e96"), (at, at + reach, "#ffd43b")] if at else []
    bands = [(Interval("", top, base), tint) for top, base, tint in windows]
    depth_plot(
        page,
        "tracks",
        well.name,
        well,
        tracks,
        bands=bands,
        depths_m=span,
        help=HELP,
        on_click=move_reflector,
    )
    _avo(page, result.tables["avo"], facts, after, colour)
    _shift(page, table, after, colour, facts["change_percent"])
    page.layout("tracks avo", "tracks shift", columns="1.9fr 1fr")
