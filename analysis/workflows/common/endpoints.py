"""The project's mineral end points, shared by the crossplot overlays and the solver."""

from analysis.petrophysics.endpoints import MINERALS, EndPoint
from analysis.store.project import Project
from analysis.workflows.engine.parameters import explained

SETTING = "end-points"


def minerals_of(project: Project) -> dict[str, EndPoint]:
    saved = project.setting(SETTING) or {}
    return MINERALS | {name: EndPoint.model_validate(values) for name, values in saved.items()}


def save_end_point(project: Project, mineral: str, **values: float) -> None:
    """Change some of a mineral's values, or add a mineral by giving them all."""
    known = minerals_of(project).get(mineral)
    with explained(EndPoint):
        point = EndPoint.model_validate((known.model_dump() if known else {}) | values)
    saved = (project.setting(SETTING) or {}) | {mineral: point.model_dump()}
    project.save_setting(SETTING, saved, f"End points: {mineral}")


def reset_end_points(project: Project) -> None:
    project.save_setting(SETTING, None, "End points reset")
