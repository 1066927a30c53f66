"""Gassmann's equation, and swapping one pore fluid for another in logs."""

from enum import IntEnum

import numpy as np

from analysis.model.arrays import FloatArray, IntArray
from analysis.rockphysics.elastic import Elastic, Values
from analysis.rockphysics.fluids import Fluid


class Flag(IntEnum):
    """Whether a sample could be substituted, and if not, why."""

    SUBSTITUTED = 0
    NOT_RESERVOIR = 1
    MISSING_INPUT = 2
    POROSITY_ABOVE_CRITICAL = 3
    NEGATIVE_DRY_MODULUS = 4
    DRY_MODULUS_ABOVE_MINERAL = 5

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").capitalize()


def saturated_bulk(dry: Values, mineral: Values, fluid: Values, porosity: Values) -> FloatArray:
    """The bulk modulus of a dry frame once its pores are filled.

    >>> saturated_bulk(12.0, 36.6, 2.8, 0.25).round(2).item()
    16.48
    """
    biot = 1 - np.asarray(dry) / mineral
    storage = porosity / fluid + (biot - porosity) / mineral
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(dry + np.where(np.abs(biot) < 1e-12, 0.0, biot**2 / storage))


def dry_bulk(saturated: Values, mineral: Values, fluid: Values, porosity: Values) -> FloatArray:
    """The inverse of ``saturated_bulk``. Only values between 0 and the mineral's are possible."""
    pores = np.asarray(porosity) * (mineral / fluid - 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray((saturated * (pores + 1) - mineral) / (pores + saturated / mineral - 1))


def substitute(
    rock: Elastic,
    porosity: FloatArray,
    mineral_bulk_gpa: Values,
    before: Fluid,
    after: Fluid,
    critical_porosity: float = 1.0,
) -> tuple[Elastic, IntArray]:
    """The rock with another fluid, and a ``Flag`` a sample. Flagged samples stay as they were."""
    saturated = rock.bulk_gpa
    dry = dry_bulk(saturated, mineral_bulk_gpa, before.bulk_gpa, porosity)
    flags = np.select(
        [
            porosity <= 0,
            ~np.isfinite(saturated + porosity + mineral_bulk_gpa + before.density + after.density),
            porosity > critical_porosity,
            saturated >= mineral_bulk_gpa,
            # Far below the Reuss bound the formula passes through a pole and comes back positive.
            ~((dry > 0) & (dry < mineral_bulk_gpa)),
        ],
        [
            Flag.NOT_RESERVOIR,
            Flag.MISSING_INPUT,
            Flag.POROSITY_ABOVE_CRITICAL,
            Flag.DRY_MODULUS_ABOVE_MINERAL,
            Flag.NEGATIVE_DRY_MODULUS,
        ],
        Flag.SUBSTITUTED,
    )
    new = Elastic.from_moduli(
        saturated_bulk(dry, mineral_bulk_gpa, after.bulk_gpa, porosity),
        rock.shear_gpa,
        rock.density + porosity * (after.density - before.density),
    )
    done = flags == Flag.SUBSTITUTED
    pairs = (new.vp, rock.vp), (new.vs, rock.vs), (new.density, rock.density)
    return Elastic(*(np.where(done, *pair) for pair in pairs)), flags
