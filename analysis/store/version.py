"""What tells one state of the code from another."""

import hashlib
from functools import cache
from pathlib import Path

import analysis


@cache
def code_version() -> str:
    digest = hashlib.sha256()
    for path in sorted(Path(analysis.__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    return f"{analysis.__version__}+{digest.hexdigest()[:12]}"
