"""Finding the data files in the folders that a user gives."""

import re
from collections.abc import Iterable
from pathlib import Path

from analysis.model.errors import UserError
from analysis.store.journal import FILE_NAME

_NOT_DATA = re.compile(
    r"(.*[ _-])?(read_?me|licen[cs]e|copying)\b.*|thumbs\.db|desktop\.ini"
    r"|.*\.(md|rst|pdf|docx?|pptx?|html?|png|jpe?g|tiff?|gif|svg|json|toml|xml|py|ipynb|zip|log)",
    re.I,
)


def expand(paths: Iterable[str | Path], project: Path) -> tuple[list[Path], list[Path]]:
    """The files to import, and the documents in folders that are passed over."""
    files, skipped = [], []
    for path in map(Path, paths):
        if not path.is_dir():
            files.append(path)
            continue
        inside = [
            found
            for found in sorted(path.rglob("*"))
            if found.is_file()
            and not any(
                part.startswith((".", "~$", "__MACOSX")) for part in found.relative_to(path).parts
            )
            and not _belongs_to(found, project)
        ]
        data = [found for found in inside if not is_document(found)]
        if not data:
            raise UserError(
                f"The folder {path.name} holds no data files. Check that it is the right one."
            )
        files += data
        skipped += [found for found in inside if is_document(found)]
    return list(dict.fromkeys(files)), skipped


def is_document(path: Path) -> bool:
    return _NOT_DATA.fullmatch(path.name) is not None


def _belongs_to(path: Path, project: Path) -> bool:
    """A project may lie inside the folder that is imported."""
    if not path.resolve().is_relative_to(project.resolve()):
        return False
    inside = path.resolve().relative_to(project.resolve()).as_posix()
    return inside.startswith(FILE_NAME) or re.match(r"data/[0-9a-f]{32}\.", inside) is not None
