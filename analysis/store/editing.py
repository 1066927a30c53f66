"""Corrections to what was imported. Each is one commit, and earlier states stay in the history."""

from collections.abc import Sequence
from typing import Any

from pydantic import BaseModel

from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.model.units import QUANTITIES, Unit, find_unit
from analysis.model.well import WellHeader, well_key
from analysis.store import tables
from analysis.store.adding import WellMatcher, with_coverage
from analysis.store.catalogue import Catalogue
from analysis.store.lookups import CHOICES_TOPIC
from analysis.store.project import Project
from analysis.store.records import Change, Dataset, RecordKind

POSITION = ("x_m", "y_m", "kb_m", "ground_m")


def _change(kind: RecordKind, key: str, record: BaseModel, **update: Any) -> Change:
    return Change(kind, key, record.model_copy(update=update).model_dump(mode="json"))


def _header(catalogue: Catalogue, well_id: str) -> WellHeader:
    if well_id not in catalogue.wells:
        raise UserError("That well is no longer in the project. Reload the page.")
    return catalogue.wells[well_id]


def _dataset(catalogue: Catalogue, dataset_id: str) -> Dataset:
    if dataset_id not in catalogue.datasets:
        raise UserError("That data set is no longer in the project. Reload the page.")
    return catalogue.datasets[dataset_id]


def place_wells(project: Project, heads: Sequence[WellHeader], note: str) -> None:
    """Give wells the positions and elevations that these headers have, making wells if need be."""

    def plan(catalogue: Catalogue) -> list[Change]:
        wells = WellMatcher(catalogue)
        changes = {}
        for head in heads:
            well_id = wells.match(head)
            given = {key: value for key, value in head if key in POSITION and value is not None}
            changes[well_id] = _change("well", well_id, wells.headers[well_id], **given)
        return list(changes.values())

    project.commit(plan, note)


def edit_well(project: Project, well_id: str, **changed: Any) -> None:
    """Change fields of a well's header. A well still answers to its old name."""

    def plan(catalogue: Catalogue) -> list[Change]:
        old = _header(catalogue, well_id)
        new = WellHeader.model_validate(old.model_dump() | changed)
        if not well_key(new.name):
            raise UserError("A well needs a name with a letter or digit in it.")
        if well_key(old.name) not in new.keys:
            new = new.model_copy(update={"aliases": (*new.aliases, old.name)})
        for key in new.keys - old.keys:
            if (other := catalogue.well_ids.get(key, well_id)) != well_id:
                raise UserError(
                    f"{catalogue.wells[other].name} already answers to that name or UWI. "
                    "Choose another, or merge the two wells."
                )
        return [_change("well", well_id, new)]

    project.commit(plan, f"Edited {_header(project.catalogue, well_id).name}")


def _settings_of(catalogue: Catalogue, well_id: str) -> list[str]:
    return [key for key in catalogue.settings if f"/{well_id}/" in key]


def remove_well(project: Project, well_id: str) -> None:
    def plan(catalogue: Catalogue) -> list[Change]:
        datasets = catalogue.datasets_of(well_id)
        return [
            *_removals(catalogue, datasets),
            *(Change("setting", key, None) for key in _settings_of(catalogue, well_id)),
            Change("well", well_id, None),
        ]

    project.commit(plan, f"Removed {_header(project.catalogue, well_id).name}")


def merge_wells(project: Project, well_id: str, into_id: str) -> None:
    """Move everything of one well into another, whose own header and settings win."""
    if well_id == into_id:
        raise UserError("A well cannot be merged into itself. Choose another.")

    def plan(catalogue: Catalogue) -> list[Change]:
        gone, kept = _header(catalogue, well_id), _header(catalogue, into_id)
        gained = {key: value for key, value in gone if getattr(kept, key) in (None, "")}
        aliases = (*kept.aliases, *filter(None, (gone.name, gone.uwi, *gone.aliases)))
        changes = [
            Change("well", well_id, None),
            _change("well", into_id, kept, **gained, aliases=tuple(dict.fromkeys(aliases))),
        ]
        taken = {(d.kind, d.name) for d in catalogue.datasets_of(into_id)}
        for dataset in catalogue.datasets_of(well_id):
            name = dataset.name
            while (dataset.kind, name) in taken:
                name = f"{name} ({gone.name})"
            changes.append(_change("dataset", dataset.id, dataset, well_id=into_id, name=name))
        for key in _settings_of(catalogue, well_id):
            changes.append(Change("setting", key, None))
            if (moved := key.replace(well_id, into_id)) not in catalogue.settings:
                changes.append(Change("setting", moved, catalogue.settings[key]))
        return changes

    names = [_header(project.catalogue, key).name for key in (well_id, into_id)]
    project.commit(plan, f"Merged {names[0]} into {names[1]}")


def _removals(catalogue: Catalogue, datasets: Sequence[Dataset]) -> list[Change]:
    """A saved result goes with the last of its outputs."""
    ids = {dataset.id for dataset in datasets}
    left = {d.result for d in catalogue.datasets.values() if d.id not in ids}
    results = sorted({d.result for d in datasets if d.result} - left)
    return [
        *(Change("dataset", dataset.id, None) for dataset in datasets),
        *(Change("result", result, None) for result in results),
    ]


def remove_datasets(project: Project, dataset_ids: Sequence[str]) -> None:
    names = dict.fromkeys(_dataset(project.catalogue, key).name for key in dataset_ids)
    project.commit(
        lambda catalogue: _removals(catalogue, [_dataset(catalogue, key) for key in dataset_ids]),
        f"Removed {', '.join(names)}",
    )


def rename_datasets(project: Project, dataset_ids: Sequence[str], name: str) -> None:
    """Give one name to data sets that lie in different wells."""
    name = name.strip()
    if not name or "@" in name or "," in name:
        raise UserError("A data set needs a name, without @ or commas.")
    project.commit(
        lambda catalogue: [c for key in dataset_ids for c in _renaming(catalogue, key, name)],
        f"Renamed {_dataset(project.catalogue, dataset_ids[0]).name} to {name}",
    )


def _renaming(catalogue: Catalogue, dataset_id: str, name: str) -> list[Change]:
    dataset = _dataset(catalogue, dataset_id)
    rivals = [d for d in catalogue.datasets_of(dataset.well_id) if d.kind == dataset.kind]
    if any(rival.name.lower() == name.lower() for rival in rivals if rival is not dataset):
        raise UserError(f"Another {dataset.kind} data set is called {name}. Choose another name.")
    changes = [_change("dataset", dataset_id, dataset, name=name)]
    key = f"{CHOICES_TOPIC}/{dataset.well_id}/"
    if choices := catalogue.settings.get(key):
        renamed = {f"{c.name}@{dataset.name}": f"{c.name}@{name}" for c in dataset.columns}
        changes.append(Change("setting", key, {f: renamed.get(s, s) for f, s in choices.items()}))
    return changes


def choose_curve(project: Project, well_id: str, family: str, selector: str | None) -> None:
    """Make ``NAME@data set`` the well's curve for a family; None goes back to the usual order."""
    well = project.well(well_id)
    if selector and not well.has(selector):
        raise UserError(f"{well.name} has no curve {selector}. Write it as NAME@data set.")
    choices = well.settings(CHOICES_TOPIC).get("", {}) | {family.upper(): selector}
    well.save_setting(
        CHOICES_TOPIC, {key: value for key, value in choices.items() if value} or None
    )


def correct_curve(
    project: Project, dataset_id: str, name: str, family: str | None, unit: str | None = None
) -> None:
    """Say what a curve is, and which unit the file's numbers were in.

    The file's numbers are recovered and converted afresh. With no unit, the last one that fits the
    family is kept. With no family, the curve goes back to the file's numbers.
    """
    project.require_writable()
    if family is not None and family not in FAMILIES:
        raise UserError(f"{family} is not a curve family. Use one of: {', '.join(FAMILIES)}.")

    def plan(catalogue: Catalogue) -> list[Change]:
        dataset = _dataset(catalogue, dataset_id)
        old = next((column for column in dataset.columns if column.name == name), None)
        if old is None or dataset.computed:
            raise UserError(f"{dataset.name} has no imported curve {name}.")
        chosen = _unit_for(old, family, unit)
        table = project.table(dataset)
        table[name] = chosen.to_internal(
            _unit_for(old, old.family, None).from_internal(table[name].to_numpy())
        )
        new = old.model_copy(
            update={
                "family": family,
                "unit": FAMILIES[family].unit if family else old.file_unit,
                "read_as": chosen.symbol,
            }
        )
        columns = tuple(with_coverage(new, table) if c is old else c for c in dataset.columns)
        changes = [
            _change(
                "dataset",
                dataset_id,
                dataset,
                columns=columns,
                blob=tables.write(project.blobs, table),
            )
        ]
        key = f"{CHOICES_TOPIC}/{dataset.well_id}/"
        choices = catalogue.settings.get(key, {})
        if family != old.family and choices.get(old.family or "") == f"{name}@{dataset.name}":
            changes.append(
                Change("setting", key, {f: s for f, s in choices.items() if f != old.family})
            )
        return changes

    project.commit(plan, f"Corrected {name}")


def _unit_for(column: Column, family: str | None, spelling: str | None) -> Unit:
    if family is None:
        return QUANTITIES["none"][0]
    quantity = FAMILIES[family].quantity
    if spelling is None:
        found = (find_unit(quantity, spelt) for spelt in (column.read_as, column.file_unit))
        return next(filter(None, found), QUANTITIES[quantity][0])
    unit = find_unit(quantity, spelling)
    if unit is None:
        options = ", ".join(option.symbol for option in QUANTITIES[quantity])
        raise UserError(f"{family} cannot be in {spelling}. Use one of: {options}.")
    return unit
