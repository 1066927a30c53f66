"""Where shale sits in a sand, from total porosity and shale volume (Thomas and Stieber, 1975)."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray, IntArray
from analysis.model.errors import UserError

# End points are proposed from this many samples or more, sand being no shalier than the next.
FEWEST_PICKED = 30
SHALIEST_SAND = 0.25
LEANEST_SHALE = 0.6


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
    """The total porosity of clean sand and of pure shale.

    ``sand_vsh`` is what the shale volume log reads in clean sand. It is not zero where the log's
    clean line was set on rock less radioactive than the sand's own grains.
    """

    sand: float
    shale: float
    sand_vsh: float = 0.0

    def __post_init__(self) -> None:
        if not (0 < self.sand < 1 and 0 <= self.shale < 1 and 0 <= self.sand_vsh < 1):
            raise UserError(
                f"The end points must be porosities between 0 and 1: clean sand is {self.sand:g} "
                f"and shale {self.shale:g}."
            )

    def shale_volume(self, logged: FloatArray) -> FloatArray:
        """The log, rescaled to read zero in clean sand."""
        if not self.sand_vsh:
            return logged
        return np.asarray(np.maximum(logged - self.sand_vsh, 0) / (1 - self.sand_vsh))

    @property
    def corners(self) -> dict[str, tuple[float, float]]:
        """(logged shale volume, porosity) at each corner, in order round the diagram."""
        corners = {
            "Clean sand": (0.0, self.sand),
            "Structural": (1 - self.sand, self.sand + (1 - self.sand) * self.shale),
            "Shale": (1.0, self.shale),
            "Dispersed": (self.sand, self.sand * self.shale),
        }
        return {name: (v + (1 - v) * self.sand_vsh, phi) for name, (v, phi) in corners.items()}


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
    shale = ends.shale_volume(shale)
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


@dataclass(frozen=True)
class Pick:
    """A typical sample of one end of the diagram."""

    shale: float
    porosity: float

    def carried_to(self, shale: float, other: "Pick | None") -> float:
        """The porosity at another shale volume, along the line to the other end's pick."""
        slope = (other.porosity - self.porosity) / (other.shale - self.shale) if other else 0.0
        return float(np.clip(self.porosity + slope * (shale - self.shale), 0.005, 0.6))


def pick_ends(
    porosity: FloatArray, shale: FloatArray, distance_m: FloatArray
) -> tuple[Pick | None, Pick | None]:
    """The cleanest sand and the purest shale; None for one that the samples do not show.

    ``distance_m`` is zero inside the interval of interest. Rock outside it serves, nearest first,
    only where too little is inside.
    """
    known = np.isfinite(porosity + shale)

    def purest(purity: FloatArray, least: float) -> Pick | None:
        rows = np.flatnonzero(known & (purity >= least))
        if not rows.size:
            return None
        reach = np.sort(distance_m[rows])[min(4 * FEWEST_PICKED, rows.size) - 1]
        inside = rows[distance_m[rows] == 0]
        rows = inside if inside.size >= FEWEST_PICKED else rows[distance_m[rows] <= reach]
        rows = rows[purity[rows] >= np.median(purity[rows])]
        return Pick(float(np.median(shale[rows])), float(np.median(porosity[rows])))

    return purest(1 - shale, 1 - SHALIEST_SAND), purest(shale, 0.85) or purest(shale, LEANEST_SHALE)
