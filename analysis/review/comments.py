"""Comments. Each is a record of its own, so two people replying at once never collide."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from pydantic import BaseModel

from analysis.model.errors import UserError
from analysis.model.well import Interval
from analysis.store.adding import new_id
from analysis.store.journal import now
from analysis.store.project import Project
from analysis.store.well import Well

PREFIX = "comments/"
MOST_CHARACTERS = 4000


class Pin(BaseModel):
    """What a comment is about. ``state`` brings back what its author was looking at."""

    kind: Literal["view", "selection", "depth"]
    state: dict[str, str]
    saved_view: str | None = None
    well_id: str | None = None
    top_m: float | None = None
    base_m: float | None = None


class Comment(BaseModel):
    """The first comment of a thread has a pin; the others have ``reply_to``."""

    id: str
    text: str
    author: str
    time: str
    pin: Pin | None = None
    reply_to: str | None = None
    resolved_by: str | None = None


@dataclass(frozen=True)
class Thread:
    first: Comment
    pin: Pin
    replies: list[Comment]


def threads(project: Project) -> list[Thread]:
    """Open ones first, then newest first."""
    memo = project.catalogue.memo
    if "threads" not in memo:
        comments = map(Comment.model_validate, project.settings(PREFIX).values())
        ordered = sorted(comments, key=lambda comment: comment.time)
        found = [
            Thread(first, first.pin, [c for c in ordered if c.reply_to == first.id])
            for first in reversed(ordered)
            if first.pin
        ]
        memo["threads"] = sorted(found, key=lambda thread: thread.first.resolved_by is not None)
    return list(memo["threads"])


def require_thread(project: Project, comment_id: str) -> Thread:
    for thread in threads(project):
        if thread.first.id == comment_id:
            return thread
    raise UserError("That comment has been removed.")


def post(
    project: Project, text: object, pin: Pin | None = None, reply_to: str | None = None
) -> None:
    text = str(text or "").strip()
    if not 0 < len(text) <= MOST_CHARACTERS:
        raise UserError(f"A comment needs some text, up to {MOST_CHARACTERS} characters.")
    comment = Comment(
        id=new_id(), text=text, author=project.author, time=now(), pin=pin, reply_to=reply_to
    )
    _store(project, comment, "Replied" if reply_to else "Commented")


def resolve(project: Project, comment: Comment, resolved: bool) -> None:
    changed = comment.model_copy(update={"resolved_by": project.author if resolved else None})
    _store(project, changed, "Resolved" if resolved else "Reopened")


def remove(project: Project, comment: Comment) -> None:
    project.save_setting(PREFIX + comment.id, None, f"Removed the comment: {comment.text[:60]}")


def _store(project: Project, comment: Comment, verb: str) -> None:
    project.save_setting(PREFIX + comment.id, comment.model_dump(), f"{verb}: {comment.text[:60]}")


def threads_at(
    project: Project, state: Mapping[str, str], well: Well | None, saved_view: str | None
) -> list[Thread]:
    """Those on this saved view, on this tab and well, or on a depth interval of this well."""
    return [
        thread
        for thread in threads(project)
        if (saved_view and thread.pin.saved_view == saved_view)
        or (
            thread.pin.well_id == (well and well.id)
            and (thread.pin.kind == "depth" or thread.pin.state.get("tab") == state.get("tab"))
        )
    ]


def commented_intervals(project: Project, well: Well) -> list[Interval]:
    return [
        Interval(f"{thread.first.author}: {thread.first.text[:48]}", pin.top_m, pin.base_m)
        for thread in threads(project)
        if (pin := thread.pin).well_id == well.id and not thread.first.resolved_by
        if pin.top_m is not None and pin.base_m is not None
    ]
