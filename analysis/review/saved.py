"""Saved views: a view's state, with the versions of the data that it showed."""

import json
from collections.abc import Mapping

from pydantic import BaseModel

from analysis.model.errors import UserError
from analysis.store.adding import new_id
from analysis.store.journal import now
from analysis.store.project import Project

PREFIX = "views/"
# Keys that say how a view is being looked at, not what it shows.
SAVED, PAST, PRESENTING, SIDEBAR = "saved", "past", "present", "sidebar"
PERSONAL = ("theme", PRESENTING, SIDEBAR, "sidebar.pin")
# The long workflows whose results were on screen.
COMPUTED = "computed"
MOST_NAME_CHARACTERS = 120


class SavedView(BaseModel):
    """``inputs`` are the look-ups behind the picture, as in a result's provenance."""

    id: str
    name: str
    note: str = ""
    state: dict[str, str]
    revision: int
    inputs: dict[str, str]
    order: float
    author: str
    time: str

    def outdated(self, project: Project) -> bool:
        return not project.unchanged(self.inputs)


def picture_of(state: Mapping[str, str]) -> dict[str, str]:
    return {k: v for k, v in state.items() if k not in (*PERSONAL, SAVED, PAST)}


def saved_views(project: Project) -> list[SavedView]:
    memo = project.catalogue.memo
    if "saved views" not in memo:
        views = map(SavedView.model_validate, project.settings(PREFIX).values())
        memo["saved views"] = sorted(views, key=lambda view: view.order)
    return list(memo["saved views"])


def find_view(project: Project, view_id: str) -> SavedView | None:
    return next((view for view in saved_views(project) if view.id == view_id), None)


def opening_view(project: Project) -> SavedView | None:
    """The view that a project opens on, such as the start of the demo's tour."""
    return find_view(project, project.catalogue.settings.get("project", {}).get("opens_on", ""))


def require_view(project: Project, view_id: str) -> SavedView:
    if found := find_view(project, view_id):
        return found
    raise UserError("That saved view has been removed. Review, History can bring it back.")


def checked_name(name: object) -> str:
    text = " ".join(str(name or "").split())
    if not 0 < len(text) <= MOST_NAME_CHARACTERS:
        raise UserError(f"A view needs a name of up to {MOST_NAME_CHARACTERS} characters.")
    return text


def save_view(
    project: Project,
    name: str,
    state: Mapping[str, str],
    inputs: Mapping[str, str],
    note: str = "",
    replacing: SavedView | None = None,
) -> SavedView:
    last = max((view.order for view in saved_views(project)), default=0.0)
    view = SavedView(
        id=replacing.id if replacing else new_id(),
        name=checked_name(name),
        note=note,
        state=picture_of(state),
        revision=project.catalogue.revision,
        inputs={question: answer for question, answer in inputs.items() if _shown(question)},
        order=replacing.order if replacing else last + 1,
        author=project.author,
        time=now(),
    )
    store(project, view, "Saved")
    return view


def store(project: Project, view: SavedView, verb: str) -> None:
    project.save_setting(PREFIX + view.id, view.model_dump(), f"{verb} the view {view.name}")


def remove_view(project: Project, view: SavedView) -> None:
    project.save_setting(PREFIX + view.id, None, f"Removed the view {view.name}")


def _shown(question: str) -> bool:
    """Whether a look-up can change a picture, and does not merely fill a list to choose from."""
    name, *arguments = json.loads(question)
    if name == "datasets":
        kind, well_id, computed = arguments
        if well_id is None:
            return computed is False
        return kind not in (None, "logs")
    return not (name == "settings" and arguments[0] in (PREFIX, "comments/"))


def opening(project: Project, view: SavedView, personal: Mapping[str, str]) -> dict[str, str]:
    """The state that shows a saved view: on the data of its time, if that has changed."""
    kept = {key: value for key, value in personal.items() if key in PERSONAL}
    past = {PAST: "true"} if view.outdated(project) else {}
    return {**view.state, **kept, **past, SAVED: view.id}
