"""Starting values for an interpretation, read from the logs. None means they suggest nothing."""

from collections.abc import Mapping

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray
from analysis.petrophysics import lithology
from analysis.petrophysics.endpoints import FLUIDS, EndPoint
from analysis.petrophysics.interpretation import GammaLog, Logs
from analysis.petrophysics.neutron import Matrix
from analysis.petrophysics.porosity import density_porosity

FEWEST_SAMPLES = 10
CLEAN_INDEX, SHALE_INDEX = 0.25, 0.75
# In a well of one rock type the percentiles lie close together and mean nothing.
LEAST_GAMMA_CONTRAST_API = 40.0
HIGHEST_CLEAN_API = 70.0
# Gamma ray above this comes from uranium, not from more clay.
HOT_SHALE_API = 200.0
SHALE_SEPARATION = 0.1
# More porous rock that reads like dolomite is loose sand with clay in it.
HIGHEST_DOLOMITE_POROSITY = 0.27
LEAST_WET_POROSITY = 0.06
BARITE_PEF, BARITE_SHARE = 6.0, 0.1


def typical(values: FloatArray, *choices: BoolArray) -> float | None:
    """The median over the first choice of rows that holds enough values."""
    for rows in choices:
        known = values[rows & np.isfinite(values)]
        if known.size >= FEWEST_SAMPLES:
            return float(np.median(known))
    return None


def porosity_logged(logs: Logs) -> BoolArray:
    return np.isfinite(logs["RHOB"]) | np.isfinite(logs["NPHI"]) | np.isfinite(logs["DT"])


def gamma_log_of(logs: Logs) -> GammaLog:
    """The uranium-free curve, if it covers most of what the total gamma ray does."""
    logged = porosity_logged(logs)
    rows = logged if logged.any() else ~logged
    total, free = (np.isfinite(logs[name][rows]).sum() for name in ("GR", "CGR"))
    return "CGR" if free > total / 2 else "GR"


def gamma_lines(gamma_api: FloatArray, logs: Logs) -> tuple[float, float] | None:
    """The 5th and 95th percentiles, where the porosity logs were run and hot shale is absent.

    Where shale is too rare for that, its line is the upper quartile of the rock in which neutron
    and density part as they do in shale.
    """
    parted = logs["NPHI"] - density_porosity(logs["RHOB"], 2.71, 1.0) > SHALE_SEPARATION
    for rows in (porosity_logged(logs) & (gamma_api < HOT_SHALE_API), np.isfinite(gamma_api)):
        if rows.sum() >= FEWEST_SAMPLES:
            clean, shale = np.percentile(gamma_api[rows], [5, 95]).tolist()
            if (rows & parted).sum() >= FEWEST_SAMPLES:
                shale = max(shale, float(np.percentile(gamma_api[rows & parted], 75)))
            clean = min(clean, HIGHEST_CLEAN_API)
            return clean, max(shale, clean + LEAST_GAMMA_CONTRAST_API)
    return None


def barite_mud(pef: FloatArray, limit: float = BARITE_PEF) -> bool:
    """Whether PEF is so often too high for rock that its other readings are raised too."""
    return bool((pef > limit).sum() > BARITE_SHARE * np.isfinite(pef).sum())


def matrix(logs: Logs, minerals: Mapping[str, EndPoint], *choices: BoolArray) -> Matrix | None:
    """The rock whose mineral lies nearest in apparent matrix density, and in U if PEF is sound."""
    fluid = FLUIDS["fresh"]
    pores = lithology.mean_porosity(logs["RHOB"], logs["NPHI"], minerals["calcite"], fluid)
    density = typical(lithology.apparent_matrix(logs["RHOB"], pores, fluid.density_g_cm3), *choices)
    if density is None:
        return None
    section = lithology.volumetric_pef(logs["PEF"], logs["RHOB"])
    u = typical(lithology.apparent_matrix(section, pores, fluid.u), *choices)
    u = None if barite_mud(logs["PEF"]) else u

    def distance(rock: Matrix) -> float:
        # Each difference is divided by its usual scatter in clean rock.
        mineral = minerals[lithology.MATRIX_MINERALS[rock]]
        by_u = 0.0 if u is None else (u - mineral.u) / 1.5
        return float(np.hypot((density - mineral.density_g_cm3) / 0.05, by_u))

    nearest = min(lithology.MATRIX_MINERALS, key=distance)
    loose = (typical(pores, *choices) or 0.0) > HIGHEST_DOLOMITE_POROSITY
    return "sandstone" if nearest == "dolomite" and loose else nearest


def water_resistivity(apparent_ohmm: FloatArray) -> float | None:
    """The middle of the lowest group of ``Rt phi^m / a`` values, which is water-bearing rock."""
    known = apparent_ohmm[np.isfinite(apparent_ohmm)]
    if known.size < FEWEST_SAMPLES:
        return None
    return float(np.median(known[known <= 2 * np.percentile(known, 5)]))
