"""Label sets that the user has drawn on crossplots."""

import numpy as np
from pydantic import BaseModel, ConfigDict

from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.model.errors import UserError
from analysis.model.polygons import inside
from analysis.store.project import Project
from analysis.store.well import Well

TOPIC = "facies-polygons/"
# With only one class drawn, the rest of the crossplot is this one.
OUTSIDE = "other"


class Polygon(BaseModel):
    """``corners`` are values of the curves ``x`` and ``y``. Edges are straight as they were drawn,
    so on a logarithmic axis they are straight in the logarithm."""

    model_config = ConfigDict(frozen=True)

    name: str
    x: str
    y: str
    corners: tuple[tuple[float, float], ...]
    log_x: bool = False
    log_y: bool = False

    def covers(self, x: FloatArray, y: FloatArray) -> BoolArray:
        def placed(values: FloatArray, logarithmic: bool) -> FloatArray:
            return np.log10(np.where(values > 0, values, np.nan)) if logarithmic else values

        xs, ys = np.array(self.corners).T
        corners = placed(xs, self.log_x), placed(ys, self.log_y)
        return inside(*corners, placed(x, self.log_x), placed(y, self.log_y))


def drawn_sets(project: Project) -> dict[str, list[Polygon]]:
    return {
        name: [Polygon(**polygon) for polygon in saved["polygons"]]
        for name, saved in project.settings(TOPIC).items()
    }


def drawn_set(project: Project, name: str) -> list[Polygon]:
    return [Polygon(**p) for p in (project.setting(TOPIC + name) or {}).get("polygons", [])]


def save_drawn(project: Project, name: str, polygons: list[Polygon]) -> None:
    """Replace a set of polygons; an empty list removes it."""
    if not name.strip() or "," in name:
        raise UserError("Give the set of polygons a name, without commas.")
    for polygon in polygons:
        if not polygon.name.strip():
            raise UserError("Give the polygon a class name, such as sand.")
        if len(set(polygon.corners)) < 3:
            raise UserError("A polygon needs three corners or more. Draw it again.")
    value = {"polygons": [polygon.model_dump(mode="json") for polygon in polygons]}
    project.save_setting(TOPIC + name, value if polygons else None, f"Polygons: {name}")


def drawn_classes(polygons: list[Polygon]) -> list[str]:
    names = list(dict.fromkeys(polygon.name for polygon in polygons))
    return [*names, OUTSIDE] if len(names) == 1 and names != [OUTSIDE] else names


def drawn_at(well: Well, polygons: list[Polygon], depth_m: FloatArray) -> IntArray:
    """Each depth's place in ``drawn_classes``, or -1. Where polygons overlap, the later wins."""
    names = drawn_classes(polygons)
    index = np.full(depth_m.size, -1)
    plotted = np.zeros(depth_m.size, dtype=bool)
    for polygon in polygons:
        if well.has(polygon.x, polygon.y):
            x, y = (well.curve(selector).at(depth_m) for selector in (polygon.x, polygon.y))
            index[polygon.covers(x, y)] = names.index(polygon.name)
            plotted |= np.isfinite(x + y)
    if len(names) > len({polygon.name for polygon in polygons}):
        index[plotted & (index < 0)] = names.index(OUTSIDE)
    return index
