"""A figure with type and markers large enough for a projector."""

from typing import Any

from components.figures.base import Figure

PROJECTOR = 1.5


def enlarged(figure: Figure) -> Figure:
    """Takes a figure that has been encoded, so that the template's sizes grow too."""

    def walk(value: Any, key: str, parent: str) -> Any:
        if isinstance(value, dict):
            return {name: walk(item, name, key) for name, item in value.items()}
        if isinstance(value, list):
            return [walk(item, key, parent) for item in value]
        grows = key in ("size", "header_px") or parent == "margin"
        return value * PROJECTOR if grows and isinstance(value, int | float) else value

    return {name: walk(part, name, "") for name, part in figure.items()}
