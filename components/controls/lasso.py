"""A lasso kept in the view: it links plots, survives a reload and is exact on all samples."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.polygons import inside
from components.figures.crossplot import Guide, logarithm
from components.figures.theme import HIGHLIGHT
from components.page.actions import Action, Event, action
from components.page.view import View

# A polygon means the same in any well, so it stays while the user steps through them.
KEY = "lasso"
MOST_CORNERS = 80


@dataclass(frozen=True)
class Lasso:
    """A polygon drawn on the plot called ``plot``."""

    plot: str
    x: list[float]
    y: list[float]

    def holds(
        self, x: FloatArray, y: FloatArray, log_x: bool = False, log_y: bool = False
    ) -> BoolArray:
        return inside(
            logarithm(self.x) if log_x else self.x,
            logarithm(self.y) if log_y else self.y,
            logarithm(x) if log_x else x,
            logarithm(y) if log_y else y,
        )

    def outline(self, plot: str) -> list[Guide]:
        closed = Guide([*self.x, self.x[0]], [*self.y, self.y[0]], HIGHLIGHT, 1.2, "dot")
        return [closed] if plot == self.plot else []


@action
def _remember(view: View, event: Event) -> None:
    if len(event.get("x") or ()) < 3:
        view.set(event["key"], None)
        return
    stride = -(-len(event["x"]) // MOST_CORNERS)
    x, y = ([float(f"{v:.5g}") for v in event[axis][::stride]] for axis in "xy")
    view.set(event["key"], {"plot": event["plot"], "x": x, "y": y})
    for key in event["clears"]:
        view.set(key, None)


def draws_lasso(plot: str, key: str = KEY, clears: tuple[str, ...] = ()) -> Action:
    """The ``on_select`` of a plot. ``clears`` are the keys of selections that it replaces."""
    return _remember.using(plot=plot, key=key, clears=clears)


def lasso_of(view: View, key: str = KEY) -> Lasso | None:
    saved = view.data(key, {})
    try:
        x, y = np.array([saved["x"], saved["y"]], dtype=float).reshape(2, -1).tolist()
        return Lasso(str(saved["plot"]), x, y) if len(x) >= 3 else None
    except (KeyError, TypeError, ValueError):
        return None
