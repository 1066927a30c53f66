"""What a reviewer can do, from the sidebar, the banner or the Review tab."""

from collections.abc import Mapping

from analysis.model.errors import UserError
from analysis.review import comments, saved
from analysis.store.project import Project
from components.page.actions import Event, action
from components.page.drawing import draw
from components.page.view import View


def keep_view(
    project: Project,
    name: str,
    state: Mapping[str, str],
    note: str = "",
    replacing: saved.SavedView | None = None,
) -> saved.SavedView:
    """Draw a view once more, noting what it reads, and save the two together."""
    project.require_writable()
    recorder = project.recording()
    page = draw(recorder, saved.picture_of(state))
    view = page.view
    done = [request.workflow for request, result in page.runs if result]
    view.set(f"/{saved.COMPUTED}", [workflow.name for workflow in done if workflow.long] or None)
    return saved.save_view(project, name, _pinned(view), recorder.inputs or {}, note, replacing)


def _pinned(view: View) -> dict[str, str]:
    """The state with its defaults spelt out, since a colleague's defaults may differ."""
    well = view.find_well()
    named = {"well": well.name} if well else {}
    return saved.picture_of(view.state) | named | {"units": view.depth.symbol}


@action
def save_view(view: View, event: Event) -> None:
    old = saved.require_view(view.live, event["replace"]) if event.get("replace") else None
    name, note = (old.name, old.note) if old else (event.get("view-name", ""), "")
    kept = keep_view(view.live, name, view.state, note, old)
    view.state = saved.opening(view.live, kept, view.state)
    view.notify(f"Saved the view {kept.name}.")


@action
def open_saved(view: View, event: Event) -> None:
    view.state = saved.opening(view.live, saved.require_view(view.live, event["id"]), view.state)
    if event.get("present"):
        view.state[saved.PRESENTING] = "true"


@action
def post_comment(view: View, event: Event) -> None:
    well, kind = view.find_well(), view.choice("/sidebar.pin", ["view", "selection", "depth"])
    kind = kind if kind in event["kinds"] else "view"
    top, base = (
        (event.get("comment-top"), event.get("comment-base")) if kind == "depth" else (None, None)
    )
    if kind == "depth" and (top is None or base is None or top >= base):
        raise UserError("Give the interval a top and a deeper base.")
    pin = comments.Pin.model_validate(
        {
            "kind": kind,
            "state": _pinned(view),
            "saved_view": view.state.get(saved.SAVED),
            "well_id": well and well.id,
            "top_m": top,
            "base_m": base,
        }
    )
    comments.post(view.live, event.get("comment"), pin)


@action
def reply(view: View, event: Event) -> None:
    thread = comments.require_thread(view.live, event["id"])
    comments.post(view.live, event.get(f"reply-{thread.first.id}"), reply_to=thread.first.id)


@action
def resolve(view: View, event: Event) -> None:
    first = comments.require_thread(view.live, event["id"]).first
    comments.resolve(view.live, first, event["resolved"])


@action
def remove_comment(view: View, event: Event) -> None:
    comments.remove(view.live, comments.require_thread(view.live, event["id"]).first)
    view.notify("Removed. Review, History can bring it back.")


@action
def show_pin(view: View, event: Event) -> None:
    pin = comments.require_thread(view.live, event["id"]).pin
    personal = {key: value for key, value in view.state.items() if key in saved.PERSONAL}
    view.state = {**pin.state, **personal, saved.SIDEBAR: "true"}
    if pin.top_m is not None and pin.base_m is not None:
        margin = pin.base_m - pin.top_m
        view.set("_depths", [pin.top_m - margin, pin.base_m + margin])
