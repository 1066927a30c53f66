"""Net, pay and averages of each zone, across wells."""

import pandas as pd

from analysis.model.errors import UserError
from analysis.petrophysics.summation import AVERAGED
from analysis.workflows.petrophysics.running import ALL_DEPTHS
from components.controls.well_choice import choose_wells, choose_zone
from components.figures.base import Axis, Figure, chart, dots, safe
from components.figures.depth import DepthUnit
from components.figures.theme import ACCENT, MUTED, faded
from components.page.actions import Event, action
from components.page.page import Page, Table
from components.page.view import View

_THICKNESSES = {"Pay": "#e03131", "Net, not pay": "#e6c229", "Non-net": faded("#7a869a", 0.35)}
_STATISTICS = {"min": "min", "mean": "mean", "max": "max", "net": "in net"}
HELP = (
    "From each well's saved parameters, and proposed ones for the rest. Gross is the thickness "
    "that has a porosity; net passes the VSH and PHIE cut-offs, and pay the SW cut-off too. "
    "Thicknesses are along the hole.\n`HC = Σ φ (1 − Sw) h` over pay. Means are weighted by "
    "thickness, and SW in net by pore volume. Click a row to open it."
)


@action
def open_row(view: View, event: Event) -> None:
    row = event["row"]
    view.set("well", row["well"])
    view.set("zone", None if row["zone"] == ALL_DEPTHS else row["zone"])
    view.set("mode", None)


def _thickness_chart(rows: pd.DataFrame, names: list[str], unit: DepthUnit) -> Figure:
    pay = rows["pay_m"].fillna(0)
    parts = pay, rows["net_m"] - pay, rows["gross_m"] - rows["net_m"]
    traces = [
        {"type": "bar", "name": label, "x": names, "y": unit.show(part.to_numpy())}
        | {"marker": {"color": colour}, "hovertemplate": f"%{{x}}: %{{y:.1f}} {unit.symbol}"}
        for (label, colour), part in zip(_THICKNESSES.items(), parts, strict=True)
    ]
    figure = chart(traces, Axis(), Axis(f"Thickness ({unit.symbol})"), barmode="stack")
    figure["layout"]["xaxis"]["type"] = "category"
    return figure


def _range_chart(rows: pd.DataFrame, names: list[str], curve: str) -> Figure:
    low, mean, high, net = (rows[f"{curve}_{statistic}"].to_numpy() for statistic in _STATISTICS)
    spread = {"array": high - mean, "arrayminus": mean - low, "color": MUTED, "thickness": 1}
    style = {"x": names, "hovertemplate": "%{x}: %{y:.3f}"}
    traces = [
        dots([], mean, "Mean and range", MUTED, 7, error_y=spread) | style,
        dots([], net, "Mean in net", ACCENT, 9) | style,
    ]
    figure = chart(traces, Axis(), Axis(f"{curve} (v/v)"))
    figure["layout"]["xaxis"]["type"] = "category"
    return figure


def draw(view: View, page: Page) -> None:
    wells = choose_wells(page.settings, "all")
    zone = choose_zone(page.toolbar, wells)
    curve = page.toolbar.segmented("average", "", AVERAGED, "PHIE")
    cutoffs = page.settings.section("Try other cut-offs")
    hints = dict.fromkeys(("vsh_cutoff", "phie_cutoff", "sw_cutoff"), "Each well's own")
    values = cutoffs.form("petrophysics", *hints, placeholders=hints)
    every = page.settings.switch("every-curve", "Show every column")
    rows = page.run("petrophysics", {"wells": [w.name for w in wells], **values}).tables["zones"]
    if zone:
        rows = rows[rows["zone"].str.lower() == zone.lower()]
    if rows.empty:
        raise UserError(f"None of these wells has logs in {zone}. Choose another zone.")

    whole = rows["zone"] == ALL_DEPTHS
    by_zone = len(wells) == 1 and not zone and not whole.all()
    charted = rows if zone else rows[~whole if by_zone else whole]
    names = [safe(name) for name in charted["zone" if by_zone else "well"]]
    title = wells[0].name if by_zone else zone or ALL_DEPTHS
    page.plot(
        "net", f"Net and pay: {title}", _thickness_chart(charted, names, view.depth), help=HELP
    )
    page.plot("means", f"{curve}: {title}", _range_chart(charted, names, curve), help=HELP)
    headers = {"net_to_gross": "N/G", "hydrocarbon_column_m": "HC"} | {
        f"{name}_{key}": f"{name} {word}" if every else word.capitalize()
        for name in AVERAGED
        for key, word in _STATISTICS.items()
    }
    others = tuple(name for name in AVERAGED if name != curve and not every)
    others += () if every else ("top_m", "base_m")
    shown = rows[[column for column in rows if not column.startswith(others)]]
    table = Table(shown.round(3), headers, on_click=open_row)
    page.table(
        "zones",
        "Zones",
        table,
        help=HELP,
        caption=f"{'Averages' if every else f'Min, mean and max of {curve}'} in v/v.",
    )
    page.layout("net means", "zones zones", rows="1fr 1.4fr")
