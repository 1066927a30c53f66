"""What each formation is made of: minerals, pores, shale, kerogen and fluids."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import partial

import numpy as np

from analysis.demo import layout
from analysis.demo.minerals import MINERALS
from analysis.model.arrays import FloatArray, IntArray

CLEAN_SAND_POROSITY = 0.29
CARBON_IN_KEROGEN = 0.8
SHALE_SOLIDS = {"clay": 0.62, "quartz": 0.33, "calcite": 0.05}
ROCK_TYPES = (
    "anhydrite", "dolomite", "vuggy dolomite", "limestone", "chalk",
    "clean sand", "gas sand", "shaly sand", "shale", "organic shale",
)  # fmt: skip
SHALE_TYPES = ("none", "laminar", "dispersed", "structural")


@dataclass(frozen=True)
class Site:
    """Points in the earth, all of one shape, running downward along the last axis.

    ``position`` is 0 at the top of the formation and 1 at its base. ``facies``, ``pores`` and
    ``mix`` are standard normal variables that make one bed differ from the next.
    """

    u_km: FloatArray
    v_km: FloatArray
    depth_m: FloatArray
    position: FloatArray
    facies: FloatArray
    pores: FloatArray
    mix: FloatArray

    def part(self, rows: slice) -> "Site":
        return Site(*(getattr(self, field.name)[..., rows] for field in fields(self)))


@dataclass(frozen=True)
class Rock:
    """Fractions of the bulk volume, but for ``toc`` (wt%) and the saturations (of the pores).

    The minerals and ``porosity`` sum to one. Clay is dry, so ``porosity`` is total porosity.
    ``shale`` counts the pores in the shale, and is laminar where not dispersed or structural.
    """

    minerals: dict[str, FloatArray]
    porosity: FloatArray
    vugs: FloatArray
    shale: FloatArray
    dispersed: FloatArray
    structural: FloatArray
    toc: FloatArray
    gas: FloatArray
    oil: FloatArray


# Shale, pores outside the shale, and the shares of the other grains; quartz makes up the rest.
Recipe = dict[str, FloatArray | float]
_INGREDIENTS = (
    "shale", "pores", "calcite", "dolomite", "anhydrite", "vugs", "dispersed", "structural", "toc",
)  # fmt: skip
_SAND = layout.FORMATIONS.index(layout.SAND)


def _step(value: FloatArray, at: float, width: float) -> FloatArray:
    return np.asarray(0.5 + 0.5 * np.tanh((value - at) / width))


def _spread(middle: float, relative: float, normal: FloatArray) -> FloatArray:
    return np.asarray(middle * np.exp(relative * np.clip(normal, -2.5, 2.5)))


def _overburden(site: Site) -> Recipe:
    shale = 0.1 + 0.8 * _step(site.facies, 0, 0.8)
    return {"shale": shale, "pores": (1 - shale) * (0.34 + 0.015 * site.pores), "calcite": 0.1}


def _chalk(site: Site) -> Recipe:
    marl = 0.3 * (_step(site.position, 0.97, 0.03) + _step(-site.position, -0.03, 0.03))
    shale = _spread(0.06, 0.4, site.facies) + 0.2 * _step(site.facies, 1.2, 0.4) + marl
    hardground = 0.08 * _step(site.mix, 1.2, 0.4)
    porosity = 0.3 - 0.05 * site.position + 0.022 * site.pores - hardground
    return {"shale": shale, "pores": (1 - shale) * porosity, "calcite": 0.97}


def _shale(site: Site, sandy: float = 0.3, limy: float = 0.0) -> Recipe:
    """Silty shale, with some beds of sand and of tight limestone."""
    lime = limy * _step(-site.facies, 1.35, 0.25)
    silt = _spread(0.06, 0.5, site.mix) + sandy * _step(site.facies, 1.1, 0.3)
    shale = 1 - silt - lime
    return {
        "shale": shale,
        "pores": silt * (0.27 + 0.03 * site.pores) + 0.07 * lime,
        "calcite": (0.1 * silt + lime) / (silt + lime),
        "toc": shale * _spread(0.4, 0.35, -site.mix),
    }


def _anhydrite(site: Site) -> Recipe:
    """Nodules in shale at the top, massive below, with stringers of dolomite."""
    shale = 0.01 + 0.8 * np.clip(1 - site.position / 0.25, 0, 1)
    dolomite = 0.03 + 0.6 * _step(site.facies, 1.4, 0.3)
    pores = (1 - shale) * (0.004 + 0.05 * dolomite)
    return {"shale": shale, "pores": pores, "dolomite": dolomite, "anhydrite": 1 - dolomite}


def _dolomite(site: Site) -> Recipe:
    leached = _step(site.facies + 0.7 * (0.5 - site.position), 0.4, 0.2)
    vugs = leached * _spread(0.06, 0.3, site.mix)
    calcite = _spread(0.06, 0.6, -site.mix)
    anhydrite = 0.06 * (1 - leached) * (1 - site.position)
    return {
        "shale": _spread(0.04, 0.5, -site.facies),
        "pores": _spread(0.055, 0.3, site.pores) + 0.025 * leached + vugs,
        "vugs": vugs,
        "calcite": calcite,
        "anhydrite": anhydrite,
        "dolomite": 0.97 - calcite - anhydrite,
    }


def _sand(site: Site) -> Recipe:
    """Laminar shale above, dispersed in the middle and structural below, in dipping belts."""
    shaly = _step(site.facies + 0.25 * site.u_km + 0.8 * (site.position - 0.3), 0, 0.3)
    belt = site.position + 0.09 * site.u_km - 0.07 * site.v_km
    laminar_belt, structural_belt = _step(-belt, -0.36, 0.015), _step(belt, 0.68, 0.015)
    amount = shaly * _spread(1.0, 0.16, site.mix)
    laminar = 0.02 + amount * (0.02 + 0.34 * laminar_belt)
    dispersed = 0.18 * amount * (1 - laminar_belt - structural_belt)
    structural = 0.3 * amount * structural_belt
    pores = (1 - laminar) * (CLEAN_SAND_POROSITY + 0.01 * site.pores) - dispersed
    return {
        "shale": laminar + dispersed + structural,
        "pores": np.maximum(pores, 0.005),
        "dispersed": dispersed,
        "structural": structural,
        "calcite": 0.02,
    }


def _limestone(site: Site) -> Recipe:
    edge = _step(site.position, 0.98, 0.02) + _step(-site.position, -0.02, 0.02)
    shale = _spread(0.05, 0.5, site.facies) + 0.25 * _step(site.facies, 1.6, 0.3) + 0.3 * edge
    dolomite = _spread(0.05, 0.7, site.mix)
    pores = (1 - shale) * _spread(0.06, 0.35, site.pores)
    return {"shale": shale, "pores": pores, "dolomite": dolomite, "calcite": 0.97 - dolomite}


def _organic_shale(site: Site) -> Recipe:
    """Lean at the top, then two organic pulses that are richest toward a basin in the west."""
    upper = np.exp(-(((site.position - 0.42 - 0.03 * site.v_km) / 0.13) ** 2))
    lower = np.exp(-(((site.position - 0.76) / 0.14) ** 2))
    basin = 1 + 0.5 * np.tanh(-0.6 * site.u_km - 0.45 * site.v_km)
    toc = (0.45 + basin * (4.5 * upper + 6.5 * lower)) * _spread(1.0, 0.2, site.facies)
    grains = _spread(0.1, 0.4, site.mix) + 0.018 * toc
    pores = grains * _spread(0.06, 0.3, site.pores) + 0.004 * toc
    return {"shale": 1 - grains - 0.004 * toc, "pores": pores, "calcite": 0.35, "toc": toc}


def _basal(site: Site) -> Recipe:
    edge = _step(-site.position, -0.015, 0.01)
    shale = np.minimum(0.08 + 0.6 * _step(site.facies, 1.0, 0.4) + 0.3 * edge, 0.9)
    pores = (1 - shale) * _spread(0.045, 0.3, site.pores)
    return {"shale": shale, "pores": pores, "calcite": 0.85, "dolomite": 0.08}


_RECIPES: dict[layout.Formation, Callable[[Site], Recipe]] = {
    layout.OVERBURDEN: _overburden,
    layout.CHALK: _chalk,
    layout.UPPER_SHALE: partial(_shale, sandy=0.6, limy=0.7),
    layout.ANHYDRITE: _anhydrite,
    layout.DOLOMITE: _dolomite,
    layout.SEAL: _shale,
    layout.SAND: _sand,
    layout.LIMESTONE: _limestone,
    layout.ORGANIC_SHALE: _organic_shale,
    layout.BASAL: _basal,
}


def shale_porosity(depth_m: FloatArray) -> FloatArray:
    return np.asarray(0.06 + 0.36 * np.exp(-depth_m / 850))


def compose(site: Site, formation: IntArray, contact_m: float) -> Rock:
    """The rock at each point. ``formation`` indexes the formations along the last axis."""
    part = {name: np.zeros_like(site.facies) for name in _INGREDIENTS}
    for index, known in enumerate(layout.FORMATIONS):
        rows = slice(*np.searchsorted(formation, [index, index + 1]))
        for name, values in _RECIPES[known](site.part(rows)).items():
            part[name][..., rows] = values
    shale, pores, toc = part["shale"], part["pores"], part["toc"]
    bound_water = shale * shale_porosity(site.depth_m)
    porosity = pores + bound_water

    # By weight, kerogen is TOC / carbon of the solids; the other grains are near 2.68 g/cm3.
    weight = toc / (100 * CARBON_IN_KEROGEN)
    kerogen = weight / (weight + (1 - weight) * MINERALS["kerogen"].density / 2.68)
    grains, shale_solids = (
        (1 - shale - pores) * (1 - kerogen),
        (shale - bound_water) * (1 - kerogen),
    )
    shares = {name: part[name] for name in ("calcite", "dolomite", "anhydrite")}
    shares["quartz"] = 1 - shares["calcite"] - shares["dolomite"] - shares["anhydrite"]
    minerals = {
        name: grains * shares.get(name, 0.0) + shale_solids * SHALE_SOLIDS.get(name, 0.0)
        for name in MINERALS
    }
    minerals["kerogen"] = kerogen * (1 - porosity)

    height_m = np.maximum(contact_m - site.depth_m, 0) * (formation == _SAND)
    gas = 0.88 * (1 - np.exp(-height_m / 3)) * pores / porosity
    oil = 1 - 1 / (1 + 0.4 * np.maximum(toc - 0.5, 0))
    return Rock(
        minerals, porosity, part["vugs"], shale * (1 - kerogen),
        part["dispersed"], part["structural"], toc, gas, oil,
    )  # fmt: skip


def rock_type(rock: Rock) -> IntArray:
    """Indexes ``ROCK_TYPES``. The rocks grade into each other, so the types overlap on logs."""
    mineral = rock.minerals
    carbonate = mineral["calcite"] + mineral["dolomite"]
    rules = {
        "organic shale": rock.toc >= 2,
        "shale": rock.shale >= 0.55,
        "anhydrite": mineral["anhydrite"] > np.maximum(carbonate, 0.2),
        "vuggy dolomite": rock.vugs >= 0.02,
        "dolomite": mineral["dolomite"] > np.maximum(mineral["calcite"], mineral["quartz"]),
        "chalk": (carbonate > mineral["quartz"]) & (rock.porosity > 0.16),
        "limestone": carbonate > mineral["quartz"],
        "shaly sand": rock.shale >= 0.12,
        "gas sand": rock.gas >= 0.3,
    }
    codes = [ROCK_TYPES.index(name) for name in rules]
    return np.select(list(rules.values()), codes, ROCK_TYPES.index("clean sand"))


def shale_volumes(rock: Rock, formation: IntArray) -> dict[str, FloatArray]:
    """Shale by where it sits, and ``SHALE_TYPE``: the largest share in the sand's shaly beds."""
    volumes = [rock.shale - rock.dispersed - rock.structural, rock.dispersed, rock.structural]
    shaly = (formation == _SAND) & (rock.shale >= 0.12)
    return {
        "VSH": rock.shale,
        **dict(zip(("V_LAMINAR", "V_DISPERSED", "V_STRUCTURAL"), volumes, strict=True)),
        "SHALE_TYPE": shaly * (1 + np.argmax(volumes, axis=0)),
    }
