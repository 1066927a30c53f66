"""The project's SQLite file: an append-only list of record versions.

Nothing is updated in place, so history, undo and conflict detection need no further tables.
"""

import json
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path

from analysis.model.errors import UserError
from analysis.store.records import Change, Record

FILE_NAME = "lithoscope.sqlite"

# Entry n takes a project from format n to n + 1. Never edit one that has been released.
MIGRATIONS: tuple[tuple[str, ...], ...] = (
    (
        "CREATE TABLE records (revision INTEGER PRIMARY KEY AUTOINCREMENT, kind TEXT NOT NULL,"
        " key TEXT NOT NULL, body TEXT, author TEXT NOT NULL, time TEXT NOT NULL,"
        " note TEXT NOT NULL)",
        "CREATE INDEX records_by_key ON records (kind, key)",
    ),
)
FORMAT_VERSION = len(MIGRATIONS)
_CANNOT_WRITE = (
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_READONLY,
    sqlite3.SQLITE_CANTOPEN,
)


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")


class Journal:
    """Connections are short-lived, so none is ever shared between threads or processes."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME

    @contextmanager
    def _connect(
        self, opening: Callable[[], sqlite3.Connection] | None = None
    ) -> Iterator[sqlite3.Connection]:
        try:
            with closing((opening or self._open)()) as database:
                yield database
        except sqlite3.Error as error:
            raise UserError(
                f"The project's catalogue could not be used ({error}). Nothing was changed. "
                "Check free disk space and permissions, or restore a backup."
            ) from error

    def _open(self, options: str = "", pragma: str = "") -> sqlite3.Connection:
        address = f"{self.path.absolute().as_uri()}?{options}" if options else self.path
        database = sqlite3.connect(address, timeout=30, isolation_level=None, uri=bool(options))
        try:
            database.execute(pragma)
            self._check_version(database)
        except BaseException:
            database.close()
            raise
        return database

    def _open_to_read(self) -> sqlite3.Connection:
        """Even a reader writes a small index file, which a full or read-only disk refuses."""
        try:
            return self._open()
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode & 0xFF not in _CANNOT_WRITE:
                raise
        log = self.path.with_name(f"{FILE_NAME}-wal")
        holds_commits = log.exists() and log.stat().st_size
        return self._open_alone() if holds_commits else self._open("immutable=1")

    def _open_alone(self) -> sqlite3.Connection:
        """A connection that shuts out all others keeps its index in memory."""
        return self._open(pragma="PRAGMA locking_mode = EXCLUSIVE")

    def _check_version(self, database: sqlite3.Connection) -> None:
        version = _version(database)
        if version > FORMAT_VERSION:
            raise UserError(
                f"This project was written by a newer Lithoscope (format {version}; this one reads "
                f"up to {FORMAT_VERSION}). It was left untouched. Upgrade Lithoscope to open it."
            )
        if version < FORMAT_VERSION:
            database.execute("PRAGMA journal_mode = WAL")
            database.execute("BEGIN IMMEDIATE")
            for migration in MIGRATIONS[_version(database) :]:
                for statement in migration:
                    database.execute(statement)
            database.execute(f"PRAGMA user_version = {FORMAT_VERSION}")
            database.execute("COMMIT")

    def since(self, revision: int) -> list[Record]:
        """Records from a revision on, that one included."""
        with self._connect(self._open_to_read) as database:
            return _select(database, "revision >= ?", revision)

    def history(self, kind: str, key: str) -> list[Record]:
        with self._connect(self._open_to_read) as database:
            return _select(database, "kind = ? AND key = ?", kind, key)

    def copy_to(self, path: Path) -> None:
        """Write the catalogue, as it stands at one moment, to a new file."""
        with self._connect(self._open_to_read) as database, closing(sqlite3.connect(path)) as copy:
            database.backup(copy)

    @contextmanager
    def exclusive(self) -> Iterator[list[Record]]:
        """Every record, while writers wait. It needs no free disk, being how disk is freed."""
        with ExitStack() as stack:
            try:
                database = stack.enter_context(self._connect())
            except UserError:
                database = stack.enter_context(self._connect(self._open_alone))
            database.execute("BEGIN IMMEDIATE")
            yield _select(database, "revision >= ?", 0)

    def append(self, plan: Callable[[], list[Change]], author: str, note: str) -> None:
        """Write all of a plan's changes or none. The plan runs while other writers wait."""
        with self._connect() as database:
            database.execute("PRAGMA synchronous = FULL")
            database.execute("BEGIN IMMEDIATE")
            time = now()
            database.executemany(
                "INSERT INTO records (kind, key, body, author, time, note) VALUES (?,?,?,?,?,?)",
                [(c.kind, c.key, json.dumps(c.body), author, time, note) for c in plan()],
            )
            database.execute("COMMIT")


def _version(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def _select(database: sqlite3.Connection, where: str, *values: object) -> list[Record]:
    rows = database.execute(f"SELECT * FROM records WHERE {where} ORDER BY revision", values)
    return [Record(row[0], row[1], row[2], json.loads(row[3]), *row[4:]) for row in rows]
