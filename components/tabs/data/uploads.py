"""The route that files arrive by, a piece at a time and straight to disk."""

import shutil

from flask import Blueprint, request

from analysis.exchange.folders import is_document
from analysis.model.errors import UserError
from analysis.store.files import require_space
from components.server.access import open_project
from components.tabs.data import batches

MOST_PIECE_BYTES = 64 * 2**20

ROUTES = Blueprint("data", __name__)


# A page on another site cannot send PUT without asking first, and is refused when it asks.
@ROUTES.put("/upload/<batch_id>")
def upload(batch_id: str) -> dict[str, str]:
    """Takes the bytes from ``offset`` of the file ``name``, whose whole length is ``size``.

    A refusal is an ordinary answer that holds an ``error``.
    """
    name = request.args.get("name", "")
    offset, size = (request.args.get(key, -1, type=int) for key in ("offset", "size"))
    try:
        project = open_project()
        project.require_writable()
        project.require_room(size - offset)
        _receive(batches.open_batch(project, batch_id), name, offset, size)
    except UserError as error:
        return {"error": f"{name}: {error}"}
    except OSError as error:
        return {"error": f"{name} could not be stored: {error.strerror}. Try again."}
    return {}


def _receive(batch: batches.Batch, name: str, offset: int, size: int) -> None:
    length = request.content_length or 0
    if not name or offset < 0 or offset + length > size or length > MOST_PIECE_BYTES:
        raise UserError("The upload was not understood. Reload the page and try again.")
    batches.start(batch)
    path = batch.path_of(name)
    partial = path.with_name(f".{path.name}.partial")
    if offset == 0:
        require_space(batch.folder, size)
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(b"")
    elif not partial.exists() or partial.stat().st_size != offset:
        raise UserError("Part of it was lost on the way. Drop it here again.")
    with partial.open("ab") as file:
        shutil.copyfileobj(request.stream, file, 2**20)
    if partial.stat().st_size == size:
        partial.replace(path)
        document = "/" in name and is_document(path)
        summary = "Passed over: not a data file" if document else ""
        batch.record(batches.Report(name=name, summary=summary, passed_over=document))
