"""A crossplot's zoom, kept in the view so that it is linked to and thinned afresh."""

from dataclasses import replace

from components.figures.base import Axis
from components.page.actions import Action, Event, action
from components.page.view import View


@action
def _remember(view: View, event: Event) -> None:
    for letter in "xy":
        ends = [float(f"{end:.6g}") for end in event.get(letter) or ()]
        view.set(f"zoom-{letter}-{event['plot']}", ends or None)


def zooms(plot: str) -> Action:
    return _remember.using(plot=plot)


def zoomed(view: View, plot: str, x_axis: Axis, y_axis: Axis) -> tuple[Axis, Axis]:
    def narrowed(axis: Axis, letter: str) -> Axis:
        ends = view.span(f"zoom-{letter}-{plot}")
        if ends is None or (axis.log and ends[0] <= 0):
            return axis
        backwards = axis.limits is not None and axis.limits[0] > axis.limits[1]
        return replace(axis, limits=ends[::-1] if backwards else ends)

    return narrowed(x_axis, "x"), narrowed(y_axis, "y")
