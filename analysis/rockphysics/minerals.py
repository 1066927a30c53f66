"""Mineral moduli, and the averages and bounds of their mixtures."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.rockphysics.elastic import Values

# Fractions may miss a sum of one by this much, as rounded ones do.
SUM_TOLERANCE = 0.011


@dataclass(frozen=True, eq=False)
class Solid:
    """A mineral, or a mixture of minerals that varies from sample to sample."""

    bulk_gpa: Values
    shear_gpa: Values
    density: Values


MINERALS = {
    "quartz": Solid(36.6, 45.0, 2.65),
    "feldspar": Solid(75.6, 25.6, 2.63),
    "calcite": Solid(76.8, 32.0, 2.71),
    "dolomite": Solid(94.9, 45.0, 2.87),
    "anhydrite": Solid(62.1, 33.6, 2.96),
    "clay": Solid(21.0, 7.0, 2.58),
}


def stacked_fractions(fractions: Sequence[Values]) -> FloatArray:
    """Fractions as one array, phases first. Refuses any that are negative or do not sum to one."""
    stacked = np.array(np.broadcast_arrays(*fractions), dtype=float)
    if (stacked < -1e-9).any():
        raise UserError(f"A volume fraction is negative ({np.nanmin(stacked):g}).")
    total = stacked.sum(axis=0)
    wrong = np.abs(total - 1) > SUM_TOLERANCE
    if wrong.any():
        raise UserError(
            f"The volume fractions sum to {np.asarray(total)[wrong].flat[0]:g}. They must sum to 1."
        )
    return np.asarray(stacked / total)


def voigt(fractions: Sequence[Values], moduli: Sequence[Values]) -> FloatArray:
    """The stiffest mixture possible: ``sum(f M)``. It also mixes densities."""
    shares = stacked_fractions(fractions)
    return np.asarray(sum(f * m for f, m in zip(shares, moduli, strict=True)))


def reuss(fractions: Sequence[Values], moduli: Sequence[Values]) -> FloatArray:
    """The softest mixture possible: ``1 / sum(f / M)``. Any phase of zero modulus makes it zero."""
    shares = stacked_fractions(fractions)
    with np.errstate(divide="ignore", invalid="ignore"):
        compliance = sum(np.where(f == 0, 0, f / m) for f, m in zip(shares, moduli, strict=True))
        return np.asarray(1 / compliance)


def hill(fractions: Sequence[Values], moduli: Sequence[Values]) -> FloatArray:
    """The mean of the Voigt and Reuss averages.

    >>> hill([0.8, 0.2], [36.6, 21.0]).round(2).item()
    32.67
    """
    return (voigt(fractions, moduli) + reuss(fractions, moduli)) / 2


def mix(fractions: Sequence[Values], solids: Sequence[Solid]) -> Solid:
    """Hill's average of the moduli, with the mean density."""
    return Solid(
        hill(fractions, [solid.bulk_gpa for solid in solids]),
        hill(fractions, [solid.shear_gpa for solid in solids]),
        voigt(fractions, [solid.density for solid in solids]),
    )


def coated(
    fractions: Sequence[Values],
    bulk_gpa: Sequence[Values],
    shear_gpa: Sequence[Values],
    shell_bulk_gpa: Values,
    shell_shear_gpa: Values,
) -> tuple[FloatArray, FloatArray]:
    """Bulk and shear modulus in the Hashin-Shtrikman form, with a given material as the shell."""
    k, g = np.asarray(shell_bulk_gpa), np.asarray(shell_shear_gpa)
    bulk_offset, shear_offset = 4 / 3 * g, g / 6 * (9 * k + 8 * g) / np.maximum(k + 2 * g, 1e-30)
    return (
        reuss(fractions, [m + bulk_offset for m in bulk_gpa]) - bulk_offset,
        reuss(fractions, [m + shear_offset for m in shear_gpa]) - shear_offset,
    )


def hashin_shtrikman(
    fractions: Sequence[Values], bulk_gpa: Sequence[float], shear_gpa: Sequence[float], upper: bool
) -> tuple[FloatArray, FloatArray]:
    """A bound on the bulk and shear modulus of any number of isotropic phases.

    The shell takes the extreme moduli among the phases present, which need not belong to the same
    phase (Walpole's form).
    """
    shares = stacked_fractions(fractions)
    extreme, absent = (np.max, 0.0) if upper else (np.min, max(*bulk_gpa, *shear_gpa))
    shell_bulk, shell_shear = (
        extreme([np.where(f > 0, m, absent) for f, m in zip(shares, moduli, strict=True)], axis=0)
        for moduli in (bulk_gpa, shear_gpa)
    )
    return coated(fractions, bulk_gpa, shear_gpa, shell_bulk, shell_shear)
