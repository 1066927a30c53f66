"""Signing in and out, choosing a display name, and emptying a sandbox."""

import logging
import math
from importlib.resources import files

from flask import Blueprint, abort, redirect, render_template_string, request, session
from flask.typing import ResponseReturnValue

from components.server.access import require_user
from components.server.guard import client_address, page_address
from components.server.identity import NAME, TOKEN, identities

log = logging.getLogger(__name__)

LONGEST_NAME = 40
MOST_FORM_BYTES = 20_000

routes = Blueprint("account", __name__)


def _sign_in_page(problem: str = "", name: str = "") -> str:
    template = (files(__package__) / "sign_in.html").read_text("utf-8")
    prefix = identities().site.prefix
    return render_template_string(template, prefix=prefix, problem=problem, name=name)


@routes.route("/sign-in", methods=["GET", "POST"])
def sign_in() -> ResponseReturnValue:
    known = identities()
    if not known.need_accounts:
        return redirect(page_address(), 303)
    if request.method != "POST":
        return redirect(page_address(), 303) if known.identify() else _sign_in_page()
    request.max_content_length = MOST_FORM_BYTES
    name, address = request.form.get("name", "")[:100], client_address()
    if wait := math.ceil(known.throttle.attempt(name, address)):
        log.warning("sign-in throttled", extra={"facts": {"address": address}})
        problem = f"Too many wrong passwords. Try again in {math.ceil(wait / 60)} min."
        return _sign_in_page(problem, name), 429, {"Retry-After": str(wait)}
    token = known.accounts.sign_in(name, request.form.get("password", ""))
    if token is None:
        # Without the name, which is sometimes a password typed in the wrong box.
        log.warning("sign-in failed", extra={"facts": {"address": address}})
        return _sign_in_page("That name and password do not match an account.", name), 401
    known.throttle.succeeded(name, address)
    session.clear()
    session.permanent = True
    session[TOKEN] = token
    log.info("signed in", extra={"facts": {"user": name, "address": address}})
    return redirect(page_address(), 303)


@routes.post("/account/sign-out")
def sign_out() -> dict[str, str]:
    if TOKEN in session:
        identities().accounts.sign_out(session.pop(TOKEN))
        log.info("signed out", extra={"facts": {"user": require_user().name}})
    return {}


@routes.post("/account/name")
def choose_name() -> dict[str, str]:
    """An empty name goes back to the one that the server gave."""
    if require_user().standing not in ("local", "visitor"):
        abort(403, "An account's name is set with `lithoscope users`.")
    name = " ".join(request.form.get("name", "").split())
    if len(name) > LONGEST_NAME or not name.isprintable():
        return {"error": f"A name is up to {LONGEST_NAME} printable characters."}
    session[NAME] = name
    return {}


@routes.post("/account/start-again")
def start_again() -> dict[str, str]:
    sandboxes, sandbox = identities().sandboxes, require_user().sandbox
    if not (sandboxes and sandbox):
        abort(403, "Only a demo's sandbox can be emptied.")
    sandboxes.discard(sandbox)
    return {}
