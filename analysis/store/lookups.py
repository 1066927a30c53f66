"""Every question that a workflow can ask of the catalogue.

A run records each question with a hash of its answer. Asking them again tells whether a cached
or saved result still holds, so no workflow has to list its own inputs. Saved results store
these names and arguments: keep them.
"""

import hashlib
import json
import re
from collections.abc import Callable
from typing import Any

from pydantic_core import to_jsonable_python

from analysis.model.dataset import Column
from analysis.model.families import FAMILIES
from analysis.model.well import WellHeader, well_key
from analysis.store.catalogue import Catalogue
from analysis.store.records import Dataset

Source = tuple[Dataset, Column]
CHOICES_TOPIC = "curve-choices"
# Regional tables list these for wells that the user has nothing else for.
_REGIONAL_KINDS = {"tops", "path"}


def wells(catalogue: Catalogue, everything: bool) -> list[tuple[str, str]]:
    listed = [
        (well_id, header.name)
        for well_id, header in catalogue.wells.items()
        if everything or any(d.kind not in _REGIONAL_KINDS for d in catalogue.datasets_of(well_id))
    ]
    return sorted(listed, key=lambda well: _natural(well[1]))


def _natural(name: str) -> list[str]:
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name.upper())]


def well(catalogue: Catalogue, name: str) -> tuple[str, str] | None:
    well_id = name if name in catalogue.wells else catalogue.well_ids.get(well_key(name))
    return None if well_id is None else (well_id, catalogue.wells[well_id].name)


def header(catalogue: Catalogue, well_id: str) -> WellHeader | None:
    return catalogue.wells.get(well_id)


def datasets(
    catalogue: Catalogue, kind: str | None, well_id: str | None, computed: bool | None
) -> list[Dataset]:
    pool = catalogue.datasets.values() if well_id is None else catalogue.datasets_of(well_id)
    return [d for d in pool if kind in (None, d.kind) and computed in (None, d.computed)]


def dataset(catalogue: Catalogue, kind: str, name: str) -> Dataset | None:
    named = [d for d in datasets(catalogue, kind, None, None) if d.name.lower() == name.lower()]
    return min(named, key=lambda d: (d.name != name, d.computed), default=None)


def saved_by(catalogue: Catalogue, kind: str, workflow: str) -> list[Dataset]:
    """One workflow's saved outputs, without depending on those of any other."""
    saved = [
        (d, catalogue.results.get(d.result or "")) for d in datasets(catalogue, kind, None, True)
    ]
    return [d for d, result in saved if result and result.provenance.workflow == workflow]


def marks(catalogue: Catalogue, kind: str, well_id: str, key: str) -> list[Any]:
    """One fact from a well's saved results, without depending on the rest of them."""
    return [d.meta[key] for d in datasets(catalogue, kind, well_id, True) if d.meta.get(key)]


def unmarked(catalogue: Catalogue, kind: str, well_id: str, key: str) -> list[Dataset]:
    """A well's saved results that lack a fact, without depending on those that have it."""
    return [d for d in datasets(catalogue, kind, well_id, True) if key not in d.meta]


def setting(catalogue: Catalogue, key: str) -> dict[str, Any] | None:
    return catalogue.settings.get(key)


def settings(catalogue: Catalogue, prefix: str) -> dict[str, dict[str, Any]]:
    return {k[len(prefix) :]: v for k, v in catalogue.settings.items() if k.startswith(prefix)}


def curve(
    catalogue: Catalogue, well_id: str, selector: str, kind: str, measured: bool
) -> list[Source]:
    """The columns that answer to a family, a name or ``NAME@data set``, best first."""
    sources = [
        (d, column)
        for d in catalogue.datasets_of(well_id)
        if d.kind == kind
        for column in d.columns
        if column.valid
    ]
    chosen = catalogue.settings.get(f"{CHOICES_TOPIC}/{well_id}/", {}).get(selector.upper())
    if chosen:
        exact = [s for s in _qualified(sources, chosen) if not (measured and s[0].computed)]
        if exact:
            return exact
    if "@" in selector:
        return _qualified(sources, selector)
    name = selector.upper()
    # A bare name reaches a computed curve only if it cannot be mistaken for a measured one.
    computed = not measured and name not in catalogue.measured_names
    sources = [s for s in sources if s[0].computed == computed]
    family = FAMILIES.get(name)
    found = [s for s in sources if s[1].family == name]
    if not found:
        found = [s for s in sources if s[1].name.upper() == name and not (family and not computed)]
    if computed:
        return found[-1:]
    longest = max((_span(column) for _, column in found), default=0.0)
    return sorted(
        found,
        key=lambda s: (
            _span(s[1]) < longest / 2,
            family.rank(s[1].name) if family else s[1].name != selector,
            -_span(s[1]),
        ),
    )


def _span(column: Column) -> float:
    return (column.base_m or 0.0) - (column.top_m or 0.0)


def _qualified(sources: list[Source], selector: str) -> list[Source]:
    found = [s for s in sources if f"{s[1].name}@{s[0].name}".lower() == selector.lower()]
    return found[-1:]


_LOOKUPS: dict[str, Callable[..., Any]] = {
    lookup.__name__: lookup
    for lookup in (
        wells,
        well,
        header,
        datasets,
        dataset,
        marks,
        saved_by,
        unmarked,
        setting,
        settings,
        curve,
    )
}


def fingerprint(catalogue: Catalogue, question: str) -> str:
    """A hash of the answer to a question, which is written as a JSON list: name, arguments."""
    if question not in catalogue.memo:
        name, *arguments = json.loads(question)
        answer = _essence(_LOOKUPS[name](catalogue, *arguments))
        text = json.dumps(to_jsonable_python(answer), sort_keys=True)
        catalogue.memo[question] = hashlib.sha256(text.encode()).hexdigest()[:20]
    return str(catalogue.memo[question])


def _essence(answer: Any) -> Any:
    """An answer without what cannot change a result, such as which run saved equal numbers."""
    if isinstance(answer, list | tuple):
        return [_essence(part) for part in answer]
    if isinstance(answer, Dataset):
        columns = [_essence(column) for column in answer.columns]
        return [answer.kind, answer.name, answer.well_id, answer.blob, answer.meta, columns]
    if isinstance(answer, Column):
        return [answer.name, answer.family, answer.unit, answer.categories]
    return answer
