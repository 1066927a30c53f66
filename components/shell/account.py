"""The header's account menu."""

from dash.development.base_component import Component

from components.page.widgets import Widget
from components.server.access import User, current_user
from components.server.account_routes import LONGEST_NAME
from components.server.identity import identities

_ABOUT = {
    "viewer": "Viewer. You can look, run and export, but not change the project.",
    "editor": "Editor. What you save is kept in the project under this name.",
    "local": "No sign-in is needed on this machine. What you save is kept under this name.",
}


def _about(user: User) -> str:
    if user.standing != "visitor":
        return _ABOUT[user.standing]
    site = identities().site
    return (
        "This is a demo. What you save or upload goes into a sandbox that no other visitor sees. "
        f"It holds {site.sandbox_mb:g} MB and is deleted after {site.sandbox_hours:g} h away."
    )


def account_menu() -> list[Component]:
    if (user := current_user()) is None:
        return []
    props = {"name": user.name, "standing": user.standing, "about": _about(user)}
    return [Widget("Account", id="account", longest=LONGEST_NAME, **props)]
