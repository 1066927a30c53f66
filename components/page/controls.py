"""Controls bound to the view. Each adds itself to the page and returns its current value."""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from analysis.workflows.engine import registry
from analysis.workflows.engine.parameters import Description
from components.figures.scales import number as written
from components.page import widgets
from components.page.actions import Action
from components.page.view import View

Options = Mapping[str, str] | Sequence[str]


def _listed(options: Options) -> list[dict[str, str]]:
    labels = options if isinstance(options, Mapping) else {option: option for option in options}
    return [{"value": value, "label": label} for value, label in labels.items()]


class Controls:
    """A column of the settings panel, a toolbar, or a row or section inside one.

    Every control also takes ``help``, ``disabled``, ``width`` in pixels, and one of:
    ``on_change``, an action that gets ``value`` instead of the view being changed; or
    ``draft=True``, which keeps the value out of the URL and hands it to the next action
    under the control's key.
    """

    def __init__(self, view: View) -> None:
        self.view = view
        self.children: list[Component] = []

    def add(self, *components: Component) -> None:
        self.children.extend(components)

    def section(self, title: str, folded: bool = False, help: str = "") -> "Controls":
        inner = Controls(self.view)
        props = {"id": f"section-{self.view.full_key(title)}".replace(".", "-"), "title": title}
        self.add(
            widgets.Widget("Section", children=inner.children, folded=folded, help=help, **props)
        )
        return inner

    def row(self) -> "Controls":
        inner = Controls(self.view)
        self.add(html.Div(inner.children, className="row"))
        return inner

    def note(self, text: str) -> None:
        self.add(html.P(text, className="hint"))

    def button(
        self, label: str, action: Action | Mapping[str, Any], confirm: str = "", **style: Any
    ) -> None:
        """Performs an action, or makes some changes to the view. See ``widgets.button``."""
        if isinstance(action, Action):
            self.add(widgets.button(label, widgets.acts(action, confirm), **style))
        else:
            self.add(widgets.button(label, widgets.sets(self.view, action), **style))

    def field(self, kind: str, key: str, label: str, value: Any, **props: Any) -> None:
        on_change: Action | None = props.pop("on_change", None)
        name = key if props.get("draft") else self.view.full_key(key)
        props |= {"action": on_change.to_json()} if on_change else {}
        identity = f"field-{name}".replace(".", "-")
        self.add(
            widgets.Widget(
                "Field", id=identity, kind=kind, name=name, label=label, value=value, **props
            )
        )

    def select(
        self, key: str, label: str, options: Options, default: str | None = None, **props: Any
    ) -> str:
        value = self.view.choice(key, list(options), default)
        self.field("select", key, label, value, options=_listed(options), **props)
        return value

    def segmented(
        self, key: str, label: str, options: Options, default: str | None = None, **props: Any
    ) -> str:
        value = self.view.choice(key, list(options), default)
        self.field("segmented", key, label, value, options=_listed(options), **props)
        return value

    def multi(
        self, key: str, label: str, options: Options, default: Sequence[str] = (), **props: Any
    ) -> list[str]:
        values = [v for v in self.view.data(key, list(default)) if v in list(options)]
        self.field("multi", key, label, values, options=_listed(options), **props)
        return values

    def switch(self, key: str, label: str, default: bool = False, **props: Any) -> bool:
        value = self.view.flag(key, default)
        self.field("switch", key, label, value, **props)
        return value

    def text(self, key: str, label: str, default: str = "", **props: Any) -> str:
        """``lines`` makes it a text area; ``on_enter`` is an action for the Enter key."""
        value = self.view.text(key, default)
        if on_enter := props.pop("on_enter", None):
            props["enter"] = on_enter.to_json()
        self.field("text", key, label, value, **props)
        return value

    def colour(self, key: str, label: str, default: str, **props: Any) -> str:
        value = self.view.text(key, default)
        self.field("colour", key, label, value, **props)
        return value

    def number(
        self,
        key: str,
        label: str,
        default: float | None = None,
        unit: str = "",
        placeholder: float | str | None = None,
        **props: Any,
    ) -> float | None:
        """A unit of ``m`` is shown in the view's depth unit, and still returned in metres."""
        value = self.view.number(key, default)
        scale = self.view.depth.metres if unit == "m" else 1.0
        if isinstance(placeholder, int | float):
            placeholder = written(placeholder / scale, 5 if unit == "m" else 4)
        unit = self.view.depth.symbol if unit == "m" else unit
        shown = None if value is None else float(f"{value / scale:.7g}")
        self.field(
            "number", key, label, shown, unit=unit, scale=scale, placeholder=placeholder, **props
        )
        return value

    def slider(
        self,
        key: str,
        label: str,
        low: float,
        high: float,
        step: float,
        default: float,
        **props: Any,
    ) -> float:
        chosen = self.view.number(key)
        value = min(max(default if chosen is None else chosen, low), high)
        self.field("slider", key, label, value, min=low, max=high, step=step, **props)
        return value

    def zone(self, names: Sequence[str] | None = None) -> str | None:
        """The zone that all tabs share: one of the chosen well's, or of ``names``."""
        if names is None:
            well = self.view.find_well()
            names = [zone.name for zone in well.zones] if well else []
        wanted = self.view.text("zone")
        zone = next((name for name in names if name.lower() == wanted.lower()), None)
        options = {"": "All depths", **{name: name for name in names}}
        if wanted and not zone:
            options[wanted] = f"{wanted} (not here)"
        self.field("select", "zone", "Zone", zone or wanted, options=_listed(options), width=180)
        return zone

    def form(
        self,
        workflow: str,
        *names: str,
        per_well: bool = False,
        options: Mapping[str, Options] | None = None,
        defaults: Mapping[str, Any] | None = None,
        placeholders: Mapping[str, Any] | None = None,
    ) -> dict[str, Any]:
        """Controls made from a workflow's parameter model. Returns the values to run it with.

        Values live under ``form_key``, so every tab and link means the same by them.
        ``options`` lists the choices for a parameter that names a curve or a data set;
        ``defaults`` replace the model's; ``placeholders`` show what an empty box stands for.
        """
        described = registry.find(workflow).parameters.describe()
        values = {}
        for name in names:
            key = form_key(workflow, name, per_well)
            if self.view.text(form_key(workflow, name)):
                key = form_key(workflow, name)
            parameter = described[name]
            value = self._parameter(
                key,
                parameter,
                (options or {}).get(name),
                (defaults or {}).get(name, parameter.default),
                (placeholders or {}).get(name),
            )
            if value not in (None, ""):
                values[name] = value
        return values

    def _parameter(
        self, key: str, parameter: Description, options: Options | None, default: Any, hint: Any
    ) -> Any:
        label, props = parameter.label, {"help": parameter.help}
        if options is None and parameter.choices:
            options = {str(c): _spelt(str(c)) for c in parameter.choices}
        if options is not None and parameter.many:
            chosen = [str(item) for item in default or ()]
            return self.multi(key, label, options, chosen, placeholder=hint, **props)
        if options is not None:
            labels = {item["value"]: item["label"] for item in _listed(options)}
            if default is None and not parameter.required:
                labels = {"": str(hint or "Automatic"), **labels}
            return self.select(
                key, label, labels, None if default is None else str(default), **props
            )
        if parameter.kind is bool:
            return self.switch(key, label, bool(default), **props)
        if parameter.kind in (int, float) and not parameter.many:
            return self.number(key, label, default, parameter.unit, hint, **props)
        default = ",".join(map(str, default or ())) if parameter.many else default or ""
        return self.text(key, label, default, placeholder=hint, unit=parameter.unit, **props)


def form_key(workflow: str, name: str, per_well: bool = False) -> str:
    """The view key of a workflow's parameter, for an action that sets or clears it."""
    return f"/{workflow}.{'_' * per_well}{name}"


def _spelt(choice: str) -> str:
    text = choice.replace("_", " ").replace("-", " ")
    return text[:1].upper() + text[1:]
