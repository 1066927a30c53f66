"""The project's mineral end points as a table to edit."""

from collections.abc import Mapping

import pandas as pd

from analysis.model.errors import UserError
from analysis.petrophysics.endpoints import MINERALS, EndPoint
from analysis.workflows.common.endpoints import minerals_of, reset_end_points, save_end_point
from components.page.actions import Event, action
from components.page.controls import Controls
from components.page.page import Page, Table
from components.page.view import View

HEADERS = {
    "density_g_cm3": "g/cm3",
    "neutron": "NPHI",
    "slowness_us_ft": "us/ft",
    "u": "U",
    "gamma_api": "API",
}
HELP = (
    "What each log reads in the pure mineral: density, neutron (v/v, limestone units), slowness, "
    "U (b/cm3) and gamma ray. Click a number to change it. The table is the project's: the solver, "
    "the porosity matrix and the crossplot overlays all use it."
)


@action
def edit_end_point(view: View, event: Event) -> None:
    row = event["row"]
    values = {name: row[name] for name in HEADERS} | {event["column"]: event["value"]}
    known = row["mineral"] in minerals_of(view.project)
    changed = {event["column"]: event["value"]} if known else values
    save_end_point(view.project, row["mineral"], **changed)


@action
def add_mineral(view: View, event: Event) -> None:
    name = str(event.get("new-mineral") or "").strip().lower()
    if not name.replace("-", "").isalnum():
        raise UserError("Name the mineral with one word of letters and digits, such as pyrite.")
    if name in (*minerals_of(view.project), "water", "gas"):
        raise UserError(f"There is already a component called {name}.")
    save_end_point(view.project, name, **MINERALS["quartz"].model_dump())
    view.notify(f"Added {name} with the values of quartz. Type its own in the table.")


@action
def restore_end_points(view: View, event: Event) -> None:
    reset_end_points(view.project)


def end_point_table(page: Page, area: str, points: Mapping[str, EndPoint]) -> None:
    rows = pd.DataFrame({"mineral": name, **point.model_dump()} for name, point in points.items())
    editable = () if page.view.project.read_only else tuple(HEADERS)
    table = Table(
        rows[["mineral", *HEADERS]], HEADERS, editable=editable, digits=4, on_edit=edit_end_point
    )
    page.table(area, "End points", table, help=HELP)


def end_point_controls(controls: Controls) -> None:
    locked = controls.view.project.read_only
    controls.text("new-mineral", "New mineral", draft=True, on_enter=add_mineral, disabled=locked)
    row = controls.row()
    row.button("Add", add_mineral, disabled=locked)
    warning = "Restore the usual end points, and remove the minerals that were added?"
    row.button("Restore", restore_end_points, confirm=warning, disabled=locked)
