"""The interpreter's changes to automatic picks, which are kept in the project."""

from dataclasses import dataclass, field

from analysis.store.well import Well

TOPIC = "vsp-picks"


@dataclass(frozen=True)
class Edits:
    """By depth in metres: a pick in seconds, or None for a level that is left out."""

    by_depth: dict[float, float | None] = field(default_factory=dict)

    @classmethod
    def load(cls, well: Well, vsp: str) -> "Edits":
        saved = well.settings(TOPIC).get(vsp, {})
        return cls({float(depth): time_s for depth, time_s in saved.items()})

    def save(self, well: Well, vsp: str) -> None:
        value = {f"{depth:.3f}": time_s for depth, time_s in sorted(self.by_depth.items())}
        well.save_setting(TOPIC, value or None, vsp)

    def changed(self, depth_m: float, time_s: float | None) -> "Edits":
        return Edits({**self.by_depth, round(depth_m, 3): time_s})

    def without(self, depth_m: float) -> "Edits":
        return Edits({d: t for d, t in self.by_depth.items() if d != round(depth_m, 3)})
