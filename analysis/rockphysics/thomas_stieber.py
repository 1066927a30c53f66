"""Where shale sits in a sand, from total porosity and shale volume (Thomas and Stieber, 1975)."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.model.errors import UserError


class ShaleType(IntEnum):
    CLEAN_SAND = 0
    LAMINAR = 1
    DISPERSED = 2
    STRUCTURAL = 3
    SHALE = 4

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").capitalize()


@dataclass(frozen=True)
class EndPoints:
    """The total porosity of clean sand and of pure shale."""

    sand: float
    shale: float

    def __post_init__(self) -> None:
        if not (0 < self.sand < 1 and 0 <= self.shale < 1):
            raise UserError(
                f"The end points must be porosities between 0 and 1: clean sand is {self.sand:g} "
                f"and shale {self.shale:g}."
            )

    @property
    def corners(self) -> dict[str, tuple[float, float]]:
        """(shale volume, porosity) at each corner, in order round the diagram."""
        return {
            "Clean sand": (0.0, self.sand),
            "Structural": (1 - self.sand, self.sand + (1 - self.sand) * self.shale),
            "Shale": (1.0, self.shale),
            "Dispersed": (self.sand, self.sand * self.shale),
        }


@dataclass(frozen=True, eq=False)
class Distribution:
    """Fractions of the whole rock, which sum to the shale volume.

    ``outside`` marks points that no mixture of the end points explains. They take the volumes of
    the diagram's edge at the same shale volume. ``sand_porosity`` is that of the rock between the
    laminae.
    """

    laminar: FloatArray
    dispersed: FloatArray
    structural: FloatArray
    sand_porosity: FloatArray
    outside: BoolArray


def distribute(porosity: FloatArray, shale: FloatArray, ends: EndPoints) -> Distribution:
    """Split shale into laminar and dispersed below the laminated line, or structural above it.

    >>> found = distribute(np.array([0.17, 0.27]), np.array([0.3, 0.3]), EndPoints(0.30, 0.10))
    >>> found.laminar.round(3), found.dispersed.round(3), found.structural.round(3)
    (array([0.2, 0.2]), array([0.1, 0. ]), array([0. , 0.1]))
    """
    volume = np.clip(shale, 0, 1)
    excess = porosity - (ends.sand + volume * (ends.shale - ends.sand))
    dispersed = np.maximum(-excess, 0) / (1 - ends.sand)
    structural = np.maximum(excess, 0) / ends.sand
    # Dispersed shale can at most fill the sand's pores, and structural shale replace its grains.
    filled = np.minimum(volume, (1 - volume) * ends.sand / (1 - ends.sand))
    replaced = np.minimum(volume, (1 - volume) * (1 - ends.sand) / ends.sand)
    slack = 1e-6
    outside = (dispersed > filled + slack) | (structural > replaced + slack)
    outside |= np.abs(shale - volume) > slack
    dispersed, structural = np.minimum(dispersed, filled), np.minimum(structural, replaced)
    laminar = np.maximum(volume - dispersed - structural, 0)
    sand = np.where(laminar < 0.95, 1 - laminar, np.nan)
    between = np.clip((porosity - laminar * ends.shale) / sand, 0, 1)
    return Distribution(laminar, dispersed, structural, between, outside)


def shale_type(found: Distribution, clean_below: float, shale_above: float) -> FloatArray:
    """The ``ShaleType`` that holds most of the shale, where the rock is a shaly sand."""
    parts = np.stack([found.laminar, found.dispersed, found.structural])
    total = parts.sum(axis=0)
    largest: IntArray = 1 + parts.argmax(axis=0)
    return np.select(
        [np.isnan(total), total < clean_below, total > shale_above],
        [np.nan, ShaleType.CLEAN_SAND, ShaleType.SHALE],
        largest,
    )
