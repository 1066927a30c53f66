"""The view: everything that decides what is on screen, as text that fits in a URL."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.store.well import Well
from components.figures.depth import FEET, METRES, DepthUnit

SHARED_KEYS = ("tab", "well", "zone", "units", "theme")


@dataclass
class Effects:
    """What an action asks of the browser besides a new view."""

    messages: list[dict[str, str]] = field(default_factory=list)
    downloads: list[dict[str, str]] = field(default_factory=list)
    jobs: list[dict[str, Any]] = field(default_factory=list)


class View:
    """One browser's state on one project.

    A key belongs to the tab unless it is in ``SHARED_KEYS`` or starts with ``/``. A key whose
    last part starts with ``_`` (a zoom, a lasso, a pick) is dropped when the well or zone changes.
    Values come from a URL, so every reader falls back to its default on nonsense.
    """

    def __init__(
        self,
        project: Project,
        state: Mapping[str, str],
        lacks: Callable[[Well], str | None] = lambda well: None,
    ) -> None:
        self.project = project
        # The project as it is now, where ``project`` is a look into its past.
        self.live = project
        self.state = dict(state)
        self.effects = Effects()
        self.lacks = lacks

    def full_key(self, key: str) -> str:
        if key in SHARED_KEYS or key.startswith("/"):
            return key.removeprefix("/")
        return f"{self.state.get('tab', '')}.{key}"

    def text(self, key: str, default: str = "") -> str:
        return self.state.get(self.full_key(key), default)

    def choice(self, key: str, options: Sequence[str], default: str | None = None) -> str:
        """One of the options; by default the first."""
        if (value := self.state.get(self.full_key(key))) in options:
            return str(value)
        return default if default in options and default is not None else next(iter(options), "")

    def data(self, key: str, default: Any = None) -> Any:
        """A value stored as JSON. With a default, only a value of the same type is accepted."""
        try:
            value = json.loads(self.text(key))
        except ValueError:
            return default
        return value if default is None or isinstance(value, type(default)) else default

    def flag(self, key: str, default: bool = False) -> bool:
        return bool(self.data(key, default))

    def number(self, key: str, default: float | None = None) -> float | None:
        value = self.data(key)
        return float(value) if _is_number(value) else default

    def span(self, key: str) -> tuple[float, float] | None:
        """Two different numbers, the lesser first."""
        value = self.data(key, [])
        if len(value) == 2 and all(map(_is_number, value)) and value[0] != value[1]:
            return float(min(value)), float(max(value))
        return None

    def set(self, key: str, value: Any) -> None:
        """Change the view, from an action. None removes a key; other non-text becomes JSON."""
        key = self.full_key(key)
        if key in ("well", "zone") and value != self.state.get(key):
            self.state = {k: v for k, v in self.state.items() if "._" not in k}
        if value is None:
            self.state.pop(key, None)
        else:
            self.state[key] = as_text(value)

    def notify(self, message: str, level: str = "info") -> None:
        """Show a passing message; ``level`` is ``info``, ``warning`` or ``error``."""
        self.effects.messages.append({"text": message, "level": level})

    @property
    def depth(self) -> DepthUnit:
        return FEET if self.text("units") == FEET.symbol else METRES

    @property
    def dark(self) -> bool:
        return self.text("theme") == "dark"

    def find_well(self) -> Well | None:
        """The chosen well; until one is chosen, the first that has what the tab needs."""
        if self.text("well") and (well := self.project.find_well(self.text("well"))):
            return well
        wells = self.project.wells()
        return next((well for well in wells if not self.lacks(well)), wells[0] if wells else None)

    @property
    def well(self) -> Well:
        if well := self.find_well():
            return well
        raise UserError("This project has no wells yet. Drop LAS files or tables in the Data tab.")

    def next_well(self, lacks: Callable[[Well], object]) -> Well | None:
        """The next after the chosen well, going round the list, that lacks nothing."""
        wells = self.project.wells()
        place = [well.id for well in wells].index(self.well.id)
        return next((well for well in wells[place + 1 :] + wells[:place] if not lacks(well)), None)

    @property
    def zone(self) -> str | None:
        """The chosen zone as the chosen well spells it, if that well has it."""
        well, wanted = self.find_well(), self.text("zone").lower()
        if not (well and wanted):
            return None
        return next((zone.name for zone in well.zones if zone.name.lower() == wanted), None)


def as_text(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value)
