"""The dry frame of a granular rock: Hertz-Mindlin, soft sand and stiff sand."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.rockphysics.elastic import Values
from analysis.rockphysics.minerals import Solid, coated

LOOSEST_FITTED_PACK = 0.384

# Bulk and shear modulus, in GPa.
Moduli = tuple[FloatArray, FloatArray]


@dataclass(frozen=True)
class Pack:
    """Grains at critical porosity. ``friction`` is the share of contacts that do not slip."""

    pressure_mpa: float = 20.0
    critical_porosity: float = 0.40
    contacts: float = 8.6
    friction: float = 1.0


def contacts_at(porosity: float) -> float:
    """Contacts per grain from porosity: ``4.46 + 9.7 (0.384 - porosity) ** 0.48``."""
    if porosity > LOOSEST_FITTED_PACK:
        raise UserError(
            f"Contacts follow from porosity only up to {LOOSEST_FITTED_PACK}, and the critical "
            f"porosity is {porosity:g}. Lower it, or give the number of contacts."
        )
    return float(4.46 + 9.7 * (LOOSEST_FITTED_PACK - porosity) ** 0.48)


def hertz_mindlin(grain: Solid, pack: Pack) -> Moduli:
    """A dry, random pack of equal spheres under effective pressure."""
    k, g, f = np.asarray(grain.bulk_gpa), np.asarray(grain.shear_gpa), pack.friction
    poisson = (3 * k - 2 * g) / (6 * k + 2 * g)
    contact = pack.contacts * (1 - pack.critical_porosity) * g / (np.pi * (1 - poisson))
    bulk = np.cbrt(contact**2 * pack.pressure_mpa * 1e-3 / 18)
    return bulk, bulk * 3 * (2 + 3 * f - poisson * (1 + 3 * f)) / (5 * (2 - poisson))


def soft_sand(grain: Solid, porosity: Values, pack: Pack) -> Moduli:
    """Pores filled by sorting: the modified lower bound. NaN above critical porosity."""
    return _towards_mineral(grain, porosity, pack, stiff=False)


def stiff_sand(grain: Solid, porosity: Values, pack: Pack) -> Moduli:
    """Pores filled by cement: the modified upper bound. NaN above critical porosity."""
    return _towards_mineral(grain, porosity, pack, stiff=True)


def dry_frame(grain: Solid, porosity: Values, pack: Pack, stiffness: Values) -> Moduli:
    """Between soft sand (``stiffness`` 0) and stiff sand (1)."""
    soft, stiff = soft_sand(grain, porosity, pack), stiff_sand(grain, porosity, pack)
    return soft[0] + stiffness * (stiff[0] - soft[0]), soft[1] + stiffness * (stiff[1] - soft[1])


def _towards_mineral(grain: Solid, porosity: Values, pack: Pack, stiff: bool) -> Moduli:
    bulk, shear = hertz_mindlin(grain, pack)
    share = np.asarray(porosity) / pack.critical_porosity
    share = np.where((share < 0) | (share > 1 + 1e-9), np.nan, np.minimum(share, 1))
    shell = (grain.bulk_gpa, grain.shear_gpa) if stiff else (bulk, shear)
    return coated([share, 1 - share], [bulk, grain.bulk_gpa], [shear, grain.shear_gpa], *shell)
