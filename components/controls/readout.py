"""The true value under the cursor. A plot holds only a picture, so the browser asks for it."""

import hashlib
import math
import threading
from collections import OrderedDict
from collections.abc import Callable

from flask import Blueprint, abort, request

from analysis.model.errors import UserError
from components.figures.base import Figure
from components.figures.colour_scales import Colours
from components.figures.scales import number

# Given a point in the units of the axes, gives the text to show.
Probe = Callable[[float, float], str]
PROBES_HELD = 48

# A cache, not a user's state: a browser whose probe is gone draws its page again.
_probes: OrderedDict[str, Probe] = OrderedDict()
_lock = threading.Lock()
ROUTES = Blueprint("readout", __name__)


def attach(figure: Figure, probe: Probe, *identity: object) -> None:
    """A probe is found by the picture it belongs to, and by whatever else tells it apart."""
    sources = [image["source"] for image in figure["layout"]["images"]]
    digest = hashlib.sha1(repr(identity).encode(), usedforsecurity=False)
    for source in sources:
        digest.update(source.encode())
    key = figure["layout"]["meta"]["readout"] = digest.hexdigest()
    with _lock:
        _probes[key] = probe
        _probes.move_to_end(key)
        while len(_probes) > PROBES_HELD:
            _probes.popitem(last=False)


def value_text(value: float, colours: Colours, label: str, unit: str) -> str:
    if math.isnan(value):
        return f"{label} –".strip()
    if colours.classes and 0 <= round(value) < len(colours.classes):
        return colours.classes[round(value)]
    return f"{label} {number(value, 5)} {unit}".strip()


@ROUTES.get("/readout/<key>")
def readout(key: str) -> dict[str, str]:
    x, y = (request.args.get(name, math.nan, float) for name in "xy")
    if not math.isfinite(x + y):
        abort(400)
    with _lock:
        probe = _probes.get(key)
    try:
        return {"text": probe(x, y)} if probe else {}
    except UserError as error:
        return {"text": str(error)}
