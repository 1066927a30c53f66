"""Telling who sent a request: by their account if the project has any, else by their browser."""

import hashlib
import os
import secrets
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

from flask import Flask, current_app, session

from analysis.store import files
from analysis.store.accounts import SESSION_SECONDS, Accounts, Role
from analysis.store.cache import cache_folder
from analysis.store.project import local_user
from components.server.access import User
from components.server.sandboxes import Sandboxes
from components.server.site import Site
from components.server.throttle import Throttle

KEY_BYTES = 32
# What the signed cookie holds.
TOKEN, BROWSER, NAME = "token", "browser", "name"


class Identities:
    def __init__(self, server: Flask, project: Path, site: Site) -> None:
        self.project, self.site = project.absolute(), site
        self.accounts = Accounts(self.project)
        self.throttle = Throttle()
        self.sandboxes = Sandboxes(site.sandbox_hours * 3600) if site.demo else None
        self._locked = site.shared or bool(self.accounts.all())
        # Cookies take no notice of ports, and two projects may be served side by side.
        label = _hashed(f"{self.project} {site.demo}")[:8]
        server.secret_key = hashlib.sha256(_secret_key() + label.encode()).digest()
        server.config.update(
            SESSION_COOKIE_NAME=f"{'__Secure-' * site.secure}lithoscope-{label}",
            SESSION_COOKIE_PATH=site.prefix.rstrip("/") or "/",
            SESSION_COOKIE_SECURE=site.secure,
            SESSION_COOKIE_HTTPONLY=True,
            SESSION_COOKIE_SAMESITE="Lax",
            SESSION_REFRESH_EACH_REQUEST=False,
            PERMANENT_SESSION_LIFETIME=timedelta(seconds=SESSION_SECONDS),
        )
        server.extensions[__name__] = self

    @property
    def need_accounts(self) -> bool:
        """Stays true once it is, so that removing the last account does not open the door."""
        if not self._locked and self.accounts.all():
            self._locked = True
        return self._locked and not self.site.demo

    def greet(self) -> None:
        """Mark a browser that has opened the page, so that it can be told from others."""
        if not self.need_accounts and BROWSER not in session:
            session.permanent = True
            session[BROWSER] = secrets.token_hex(16)

    def identify(self) -> User | None:
        if self.need_accounts:
            account = self.accounts.signed_in(session[TOKEN]) if TOKEN in session else None
            if account is None:
                return None
            key, edits = _hashed(f"account {account.name}"), account.role is Role.EDITOR
            return User(key, account.name, "editor" if edits else "viewer", self.project)
        key = _hashed(f"browser {session.get(BROWSER)}")
        tag, name = key[:4].upper(), session.get(NAME)
        if self.sandboxes is None:
            usual = f"{local_user()} (browser {tag})" if BROWSER in session else local_user()
            return User(key, name or usual, "local", self.project)
        if BROWSER not in session:
            return None
        folder, limit = self.sandboxes.visit(key), int(self.site.sandbox_mb * 1e6)
        return User(key, name or f"Visitor {tag}", "visitor", self.project, folder, limit)


def identities() -> Identities:
    found: Identities = current_app.extensions[__name__]
    return found


def _hashed(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:32]


def _secret_key() -> bytes:
    """Kept in the private cache folder, so that it never travels with a project or a backup."""
    path = cache_folder() / "secret.key"
    with suppress(OSError):
        if len(known := path.read_bytes()) == KEY_BYTES:
            return known
    key, staged = secrets.token_bytes(KEY_BYTES), files.staging_path(path.parent)
    with suppress(OSError):  # On a full disk the key lasts for this run only.
        with os.fdopen(os.open(staged, os.O_WRONLY | os.O_CREAT, 0o600), "wb") as file:
            file.write(key)
        staged.replace(path)
    files.remove(staged)
    return key
