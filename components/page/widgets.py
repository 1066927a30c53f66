"""The few components of our own. Their browser side is in ``assets/``."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from components.page.actions import Action
from components.page.view import View, as_text


class Widget(Component):
    """A React component that a script in ``assets/`` has put in ``window.lithoscope``."""

    _namespace = "lithoscope"

    def __init__(self, component: str, /, **props: Any) -> None:
        self._type = component
        self._prop_names = self.available_properties = list({"children": None, **props})
        self._valid_wildcard_attributes = self.available_wildcard_properties = []
        super().__init__()  # type: ignore[no-untyped-call]
        # Given them itself, Dash would search the disk for a package of this name for each one.
        vars(self).update(props)


def acts(action: Action, confirm: str = "") -> dict[str, Any]:
    """Attributes that make any HTML component perform an action when clicked."""
    return {
        "data-act": json.dumps(action.to_json()),
        **({"data-confirm": confirm} if confirm else {}),
    }


def sets(view: View, changes: Mapping[str, Any]) -> dict[str, Any]:
    """Attributes that make any HTML component change the view when clicked."""
    patch = {view.full_key(k): None if v is None else as_text(v) for k, v in changes.items()}
    return {"data-set": json.dumps(patch)}


def button(
    label: str,
    attributes: Mapping[str, Any],
    *,
    kind: str = "",
    disabled: bool = False,
    hint: str = "",
    key: str = "",
) -> Component:
    """``kind`` is ``primary``, ``quiet`` or ``danger``. ``key``, such as ArrowLeft, presses it."""
    extra: dict[str, Any] = {**attributes, **({"data-key": key} if key else {})}
    return html.Button(
        label, className=f"button {kind}".strip(), disabled=disabled, title=hint or None, **extra
    )


def message(text: str, buttons: Sequence[Component] = ()) -> Component:
    """What stands where a picture cannot be drawn."""
    row = html.Div(buttons, className="row")
    return html.Div([html.P(text), row], className="message", role="status")


def facts(items: Mapping[str, str]) -> Component:
    """Names and values, two to a row."""
    rows = [part for name, value in items.items() for part in (html.Dt(name), html.Dd(value))]
    return html.Dl(rows, className="facts")


def legend(colours: Mapping[str, str]) -> Component:
    entries = [html.Span([html.I(style={"background": c}), name]) for name, c in colours.items()]
    return html.Div(entries, className="swatches")
