"""Where a demo's sandboxes are, and when they expire."""

import logging
import os
import secrets
import threading
import time
from contextlib import suppress
from pathlib import Path

from analysis.store import files
from components.server import scratch

log = logging.getLogger(__name__)

SWEEP_SECONDS = 60.0


class Sandboxes:
    """A sandbox is deleted once its visitor has been away for ``idle_seconds``."""

    def __init__(self, idle_seconds: float) -> None:
        self.folder = scratch.folder("sandboxes", secrets.token_hex(4))
        self.idle_seconds = idle_seconds
        threading.Thread(target=self._keep_sweeping, daemon=True).start()

    def visit(self, key: str) -> Path:
        """A visitor's folder, which exists only once they have saved something."""
        path = self.folder / key
        self._expire(path)
        with suppress(FileNotFoundError):
            os.utime(path)
        return path

    def discard(self, path: Path) -> None:
        with files.staging(self.folder.parent) as doomed, suppress(FileNotFoundError):
            path.rename(doomed)

    def sweep(self) -> None:
        for path in list(self.folder.glob("*")):
            self._expire(path)

    def _expire(self, path: Path) -> None:
        with suppress(FileNotFoundError):
            if time.time() - path.stat().st_mtime > self.idle_seconds:
                self.discard(path)
                log.info("sandbox expired")

    def _keep_sweeping(self) -> None:
        while True:
            time.sleep(SWEEP_SECONDS)
            self.sweep()
