"""The server's log: one JSON object a line, or plain text on a terminal.

An entry's own fields go in ``extra={"facts": {...}}``.
"""

import json
import logging
import sys
from datetime import UTC, datetime
from typing import Any


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        entry: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "event": record.getMessage(),
            **getattr(record, "facts", {}),
        }
        if record.exc_info:
            entry["traceback"] = self.formatException(record.exc_info)
        return json.dumps(entry, default=str)


class Text(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        facts = [f"{key}={value!r}" for key, value in getattr(record, "facts", {}).items()]
        return " ".join([self.formatTime(record, "%X"), record.levelname, record.message, *facts])


def configure() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(Text() if sys.stderr.isatty() else JsonLines())
    logging.basicConfig(handlers=[handler], level=logging.WARNING)
    logging.captureWarnings(True)
    logging.getLogger("components").setLevel(logging.INFO)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
