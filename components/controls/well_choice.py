"""One well or many."""

from collections.abc import Sequence

from analysis.store.well import Well
from components.page.controls import Controls


def choose_wells(controls: Controls, default: str = "one") -> list[Well]:
    """The well chosen in the list, all wells, or some."""
    view = controls.view
    current, wells = view.well, view.project.wells()
    scopes = {"one": "This well", "all": "All wells", "some": "Some"}
    scope = controls.segmented("scope", "", scopes, default) if len(wells) > 1 else "one"
    if scope == "some":
        names = controls.multi(
            "wells", "", [well.name for well in wells], [current.name], width=260
        )
        return [well for well in wells if well.name in names] or [current]
    return wells if scope == "all" else [current]


def choose_zone(controls: Controls, wells: Sequence[Well]) -> str | None:
    """The shared zone, from those of any of the wells."""
    memo = controls.view.project.catalogue.memo
    key = f"zones of {[well.id for well in wells]}"
    if key not in memo:
        memo[key] = list(dict.fromkeys(zone.name for well in wells for zone in well.zones))
    return controls.zone(memo[key])
