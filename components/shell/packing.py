"""A view drawn and packed as JSON, region by region. Pages that cannot differ are drawn once."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import orjson

from analysis.review.saved import SIDEBAR
from analysis.store.project import Project
from components.page.drawing import draw, open_view
from components.page.page import Page
from components.shell.layout import REGIONS, Id
from components.shell.regions import frame_regions, tab_regions
from components.shell.turns import Turns

MOST_KEPT_BYTES = 64_000_000
# Long enough to draw logs, and short enough that nobody waits for a slow page.
_TURNS = Turns(seconds=0.03)


@dataclass(frozen=True)
class Region:
    content: bytes
    digest: str


@dataclass(frozen=True)
class Packed:
    """``wanted`` are the jobs that the browser should start."""

    regions: dict[str, Region]
    state: dict[str, str]
    well: str | None
    wanted: list[dict[str, Any]]

    @property
    def size(self) -> int:
        return sum(len(region.content) for region in self.regions.values())


_kept: OrderedDict[Hashable, Packed] = OrderedDict()
_keeping = threading.Lock()


def packed_view(project: Project, state: Mapping[str, str]) -> Packed:
    """Every region in the callback's order. The frame names the user, so it is always drawn."""
    tab, view = open_view(project, state)
    # A catalogue is one revision of one project or sandbox.
    revision = project.catalogue.memo.setdefault("identity", object())
    key = (revision, project.read_only, frozenset(state.items()))
    with _keeping:
        if packed := _kept.get(key):
            _kept.move_to_end(key)
    if packed is None:
        with _TURNS.take():
            page = draw(project, state)
            packed = _packed_page(page)
        failed = any(panel.area == "message" for panel in page.panels)
        if tab.steady and SIDEBAR not in view.state and not failed:
            _keep(key, packed)
    return replace(packed, regions=packed.regions | _packed_regions(frame_regions(view)))


def _keep(key: Hashable, packed: Packed) -> None:
    with _keeping:
        _kept[key] = packed
        size = sum(each.size for each in _kept.values())
        while size > MOST_KEPT_BYTES:
            size -= _kept.popitem(last=False)[1].size


def _packed_page(page: Page) -> Packed:
    contents = {**dict.fromkeys(REGIONS), **tab_regions(page), Id.GRID.value: page.grid}
    well = page.view.find_well()
    name = well.name if well else None
    return Packed(_packed_regions(contents), page.view.state, name, page.wanted)


def _packed_regions(contents: Mapping[str, Any]) -> dict[str, Region]:
    options, regions = orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_NON_STR_KEYS, {}
    for name, content in contents.items():
        text = orjson.dumps(content, default=_described, option=options)
        regions[name] = Region(text, hashlib.sha1(text, usedforsecurity=False).hexdigest()[:16])
    return regions


def _described(component: Any) -> dict[str, Any]:
    """What ``to_plotly_json`` gives, without trying every property that could have been set."""
    props = {
        name: value
        for name, value in vars(component).items()
        if not name.startswith(("_", "available_"))
    }
    return {"props": props, "type": component._type, "namespace": component._namespace}
