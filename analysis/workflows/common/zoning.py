"""Parameters kept for a well and for its zones."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from analysis.model.arrays import BoolArray, FloatArray
from analysis.store.well import Well
from analysis.workflows.common.selection import within, zone_names


@dataclass(frozen=True, eq=False)
class Stretch:
    """The rows of one zone, ``""`` being rock in none, and the values kept for it."""

    zone: str
    rows: BoolArray
    for_zone: dict[str, Any]
    for_well: dict[str, Any]


def stretches(well: Well, topic: str, depth_m: FloatArray) -> Iterator[Stretch]:
    """From the top down. A member inherits what is kept for the formation around it."""
    saved = {zone.lower(): values for zone, values in well.settings(topic).items()}
    names = zone_names(well, depth_m)
    for code in dict.fromkeys(names.codes.tolist()):
        rows = names.codes == code
        own: dict[str, Any] = {}
        for zone in sorted(well.zones, key=lambda zone: zone.top_m - zone.base_m):
            if zone.name.lower() in saved and within(well.zone(zone.name), depth_m[rows]).all():
                own |= saved[zone.name.lower()]
        yield Stretch(names.categories[code], rows, own, saved.get("", {}))


def copy_settings(source: Well, others: Sequence[Well], topic: str) -> None:
    """Add one well's kept values to those of others, for the well and the zones they share."""
    kept = {zone.lower(): values for zone, values in source.settings(topic).items()}
    for well in others:
        for zone in dict.fromkeys(["", *(zone.name for zone in well.zones)]):
            if zone.lower() in kept:
                keep_settings(well, topic, zone, kept[zone.lower()])


def keep_settings(well: Well, topic: str, zone: str | None, values: Mapping[str, Any]) -> None:
    """Add values to those kept for a zone, or for the whole well."""
    name = well.zone(zone)[0].name if zone else ""
    well.save_setting(topic, well.settings(topic).get(name, {}) | dict(values) or None, name)
