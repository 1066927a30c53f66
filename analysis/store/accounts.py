"""Who may sign in to a project, and who has. Kept beside its catalogue, for its owner alone."""

import hashlib
import re
import secrets
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from enum import StrEnum
from functools import cache
from pathlib import Path

from analysis.model.errors import UserError

FILE_NAME = "accounts.sqlite"
SESSION_SECONDS = 14 * 24 * 3600
PASSWORD_LENGTHS = (10, 1000)
_NAME = re.compile(r"\w(?:[\w .@'-]{0,62}\w)?")
_TABLES = """
    CREATE TABLE IF NOT EXISTS accounts (
        key TEXT PRIMARY KEY, name TEXT NOT NULL, role TEXT NOT NULL, password TEXT NOT NULL);
    CREATE TABLE IF NOT EXISTS sessions (
        token TEXT PRIMARY KEY, key TEXT NOT NULL, expires REAL NOT NULL);
"""


class Role(StrEnum):
    VIEWER = "viewer"
    EDITOR = "editor"


@dataclass(frozen=True)
class Account:
    name: str
    role: Role


class Accounts:
    """Names are matched whatever their case. Passwords and session tokens are stored hashed."""

    def __init__(self, project: Path) -> None:
        self.path = project / FILE_NAME

    @contextmanager
    def _connect(self, create: bool = False) -> Iterator[sqlite3.Connection]:
        """One transaction. Without the file there are no accounts; a damaged one is an error."""
        try:
            if create:
                self.path.touch(mode=0o600)
            with closing(
                sqlite3.connect(self.path if self.path.exists() else ":memory:", timeout=30)
            ) as database:
                database.executescript(_TABLES)
                with database:
                    yield database
        except (sqlite3.Error, OSError) as error:
            raise UserError(
                f"The project's {FILE_NAME} could not be used ({error}). "
                "Check free disk space and permissions, or restore it from a backup."
            ) from error

    def all(self) -> list[Account]:
        if not self.path.exists():
            return []
        with self._connect() as database:
            rows = database.execute("SELECT name, role FROM accounts ORDER BY key")
            return [Account(name, Role(role)) for name, role in rows]

    def require_unused(self, name: str) -> None:
        if not _NAME.fullmatch(name):
            raise UserError(
                f"{name!r} cannot be an account's name. Use up to 64 letters and digits, "
                "with spaces or . @ ' - _ between them."
            )
        if any(_key(account.name) == _key(name) for account in self.all()):
            raise UserError(
                f"There is already an account called {name}. "
                "`lithoscope users change` gives it another role or password."
            )

    def add(self, name: str, role: Role, password: str) -> None:
        self.require_unused(name)
        row = (_key(name), name, role.value, _hashed(password))
        with self._connect(create=True) as database:
            database.execute("INSERT INTO accounts VALUES (?,?,?,?)", row)

    def find(self, name: str) -> Account:
        accounts = self.all()
        for account in accounts:
            if _key(account.name) == _key(name):
                return account
        known = ", ".join(account.name for account in accounts) or "none"
        raise UserError(f"There is no account called {name}. The project has: {known}.")

    def change(self, name: str, role: Role | None = None, password: str | None = None) -> None:
        """A new password also ends the account's sessions."""
        key = _key(self.find(name).name)
        hashed = None if password is None else _hashed(password)
        with self._connect() as database:
            if role:
                database.execute("UPDATE accounts SET role = ? WHERE key = ?", (role.value, key))
            if hashed:
                database.execute("UPDATE accounts SET password = ? WHERE key = ?", (hashed, key))
                database.execute("DELETE FROM sessions WHERE key = ?", (key,))

    def remove(self, name: str) -> None:
        key = _key(self.find(name).name)
        with self._connect() as database:
            database.execute("DELETE FROM accounts WHERE key = ?", (key,))
            database.execute("DELETE FROM sessions WHERE key = ?", (key,))

    def sign_in(self, name: str, password: str) -> str | None:
        """A session token, or None. An unknown name takes as long as a wrong password."""
        from werkzeug.security import check_password_hash

        with self._connect() as database:
            query = "SELECT password FROM accounts WHERE key = ?"
            row = database.execute(query, (_key(name),)).fetchone()
        if not check_password_hash(row[0] if row else _decoy(), password) or not row:
            return None
        token = secrets.token_urlsafe(32)
        with self._connect() as database:
            database.execute("DELETE FROM sessions WHERE expires < ?", (time.time(),))
            # Nothing is inserted if the account changed while its password was being checked.
            database.execute(
                "INSERT INTO sessions SELECT ?, key, ? FROM accounts"
                " WHERE key = ? AND password = ?",
                (_digest(token), time.time() + SESSION_SECONDS, _key(name), row[0]),
            )
        return token

    def signed_in(self, token: str) -> Account | None:
        with self._connect() as database:
            row = database.execute(
                "SELECT name, role FROM sessions JOIN accounts USING (key)"
                " WHERE token = ? AND expires > ?",
                (_digest(token), time.time()),
            ).fetchone()
        return Account(row[0], Role(row[1])) if row else None

    def sign_out(self, token: str) -> None:
        with self._connect() as database:
            database.execute("DELETE FROM sessions WHERE token = ?", (_digest(token),))

    def copy_to(self, project: Path) -> None:
        """The accounts without their sessions."""
        with self._connect() as database:
            rows = database.execute("SELECT * FROM accounts").fetchall()
        if rows:
            with Accounts(project)._connect(create=True) as database:
                database.executemany("INSERT INTO accounts VALUES (?,?,?,?)", rows)


def _key(name: str) -> str:
    return name.strip().casefold()


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def check_password(password: str) -> None:
    least, most = PASSWORD_LENGTHS
    if not least <= len(password) <= most:
        raise UserError(
            f"The password has {len(password)} characters. Use {least} to {most}; "
            "a few unrelated words will do."
        )


def _hashed(password: str) -> str:
    from werkzeug.security import generate_password_hash

    check_password(password)
    return generate_password_hash(password, method="scrypt")


@cache
def _decoy() -> str:
    return _hashed(secrets.token_hex(16))
