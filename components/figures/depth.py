"""The unit that depths are shown in. They are always metres inside."""

from dataclasses import dataclass
from typing import TypeVar

from analysis.model.arrays import FloatArray
from analysis.model.units import METRES_PER_FOOT

Depth = TypeVar("Depth", float, FloatArray)


@dataclass(frozen=True)
class DepthUnit:
    symbol: str
    metres: float

    def show(self, depth_m: Depth) -> Depth:
        return depth_m / self.metres

    def to_m(self, shown: float) -> float:
        return shown * self.metres

    def span(self, top_m: float, base_m: float) -> str:
        return f"{self.show(top_m):.1f}–{self.show(base_m):.1f} {self.symbol}"


METRES = DepthUnit("m", 1.0)
FEET = DepthUnit("ft", METRES_PER_FOOT)
