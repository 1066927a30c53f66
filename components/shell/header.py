"""The header and the well list."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from analysis.review.saved import SIDEBAR
from components.page import widgets
from components.page.tab import GROUPS, all_tabs
from components.page.view import View
from components.review.sidebar import threads_here
from components.shell.account import account_menu


def _discussion(view: View) -> Component:
    shown, hint = SIDEBAR in view.state, "Save this view, and comments"
    count = sum(thread.first.resolved_by is None for thread in threads_here(view))
    more: dict[str, Any] = {"aria-label": hint, **({"aria-current": "true"} if shown else {})}
    more |= widgets.sets(view, {f"/{SIDEBAR}": None if shown else True})
    return html.Button(
        html.Span(count) if count else None, className="icon discuss", title=hint, **more
    )


def header(view: View) -> list[Component]:
    def choice(label: str, changes: dict[str, Any], current: bool, **more: Any) -> Component:
        state: dict[str, Any] = {"aria-current": "true"} if current else {}
        return html.Button(label, **widgets.sets(view, changes), **state, **more)

    groups = [
        html.Div(
            [html.Span(group, className="group-name")]
            + [choice(tab.label, {"tab": tab.key}, tab.key == view.text("tab")) for tab in tabs],
            className="group",
        )
        for group in GROUPS
        if (tabs := [tab for tab in all_tabs().values() if tab.group == group])
    ]
    units = [choice(unit, {"units": unit}, unit == view.depth.symbol) for unit in ("m", "ft")]
    theme = "light" if view.dark else "dark"
    link: dict[str, Any] = {"data-copy-link": "true", "aria-label": "Copy link"}
    named: dict[str, Any] = {"aria-label": f"Switch to {theme} theme"}
    tools = [
        html.Div(units, className="units", title="Depth unit"),
        choice(
            "",
            {"theme": theme},
            False,
            className=f"icon {theme}",
            title=named["aria-label"],
            **named,
        ),
        _discussion(view),
        html.Button(className="icon link", title="Copy a link to this view", **link),
        *account_menu(),
    ]
    project = [html.Span(view.project.name, className="project-name", title=view.project.name)]
    if view.project.synthetic:
        project.append(html.Span("Synthetic", className="badge", title="Modelled, not measured"))
    return [
        html.Div(
            [html.Span(className="logo", title="Lithoscope"), html.Div(project)], className="brand"
        ),
        html.Nav(groups),
        html.Div(tools, className="tools"),
    ]


def well_list(view: View) -> Component:
    memo, key = view.project.catalogue.memo, f"well list for {view.text('tab')}"
    if key not in memo:
        memo[key] = [[well.name, view.lacks(well)] for well in view.project.wells()]
    return widgets.Widget("WellList", id="well-list", wells=memo[key])
