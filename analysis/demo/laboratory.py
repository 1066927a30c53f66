"""What comes back from the laboratory: core plugs, core descriptions and Rock-Eval."""

import numpy as np
import pandas as pd
from scipy.ndimage import median_filter

from analysis.demo import layout, rocks
from analysis.demo.boreholes import STEP_M, Borehole
from analysis.demo.chance import stream
from analysis.demo.elastic import solid_sum
from analysis.model.arrays import FloatArray, IntArray

LAB_ERROR = 0.10
PLUG_SPACING_M = 1.5
# A core description leaves out beds thinner than about half of this.
DESCRIBED_SAMPLES = 7
_LITHOLOGY = {
    "vuggy dolomite": "dolomite",
    "clean sand": "sandstone",
    "gas sand": "sandstone",
    "shaly sand": "shaly sandstone",
}


def _rows(hole: Borehole, first: layout.Formation, last: layout.Formation) -> IntArray:
    top, base = (layout.FORMATIONS.index(formation) for formation in (first, last))
    return np.flatnonzero((hole.formation >= top) & (hole.formation <= base))


def core_plugs(hole: Borehole, seed: int) -> pd.DataFrame:
    """Porosity, permeability in mD and grain density through the dolomite and the sand."""
    rng, rock = stream(seed, "core", hole.plan.name), hole.rock
    cored = np.concatenate([_rows(hole, f, f) for f in (layout.DOLOMITE, layout.SAND)])
    rows = cored[:: round(PLUG_SPACING_M / STEP_M)]
    rows = rows[rng.random(rows.size) > 0.12]
    porosity, error = rock.porosity[rows], rng.standard_normal((3, rows.size))
    open_pores = porosity - rock.shale[rows] * rocks.shale_porosity(hole.tvdss_m[rows])
    decades = 4.5 * np.log10(open_pores / 0.29) + 3.0 + 12 * rock.vugs[rows]
    decades -= 3 * rock.dispersed[rows]
    return pd.DataFrame(
        {
            "depth_m": hole.depth_m[rows].round(2),
            "CPOR": (porosity * (1 + LAB_ERROR * error[0])).round(3),
            "CPERM": np.maximum(10 ** (decades + 0.3 * error[1]), 0.001).round(3),
            "CGD": (solid_sum(rock, "density")[rows] / (1 - porosity) + 0.01 * error[2]).round(3),
        }
    )


def vug_labels(hole: Borehole) -> pd.DataFrame:
    vuggy = rocks.rock_type(hole.rock) == rocks.ROCK_TYPES.index("vuggy dolomite")
    rows = _rows(hole, layout.DOLOMITE, layout.DOLOMITE)
    return _describe(hole, rows, vuggy.astype(int), ["not vuggy", "vuggy"])


def lithology_labels(hole: Borehole) -> pd.DataFrame:
    names = [_LITHOLOGY.get(name, name) for name in rocks.ROCK_TYPES]
    codes = np.array([names.index(name) for name in names])[rocks.rock_type(hole.rock)]
    return _describe(hole, _rows(hole, layout.ANHYDRITE, layout.ORGANIC_SHALE), codes, names)


def _describe(hole: Borehole, rows: IntArray, codes: IntArray, names: list[str]) -> pd.DataFrame:
    seen = median_filter(codes[rows], DESCRIBED_SAMPLES, mode="nearest")
    starts = np.flatnonzero(np.diff(seen, prepend=-1))
    edges_m = (hole.depth_m[np.r_[rows[starts], rows[-1] + 1]] - STEP_M / 2).round(2)
    return pd.DataFrame(
        {"top_m": edges_m[:-1], "base_m": edges_m[1:], "label": np.array(names)[seen[starts]]}
    )


def rock_eval(hole: Borehole, seed: int) -> pd.DataFrame:
    """Type II kerogen in the oil window, and lean type III in the shales above it.

    ``fault`` names what is wrong with a bad sample. It is truth, and is not written to the files.
    """
    rng = stream(seed, "rock-eval", hole.plan.name)
    counts = {layout.UPPER_SHALE: 5, layout.SEAL: 3, layout.ORGANIC_SHALE: 45}
    rows = np.array(
        [
            rng.choice(stretch[2:-2])
            for formation, count in counts.items()
            for stretch in np.array_split(_rows(hole, formation, formation), count)
        ]
    )

    def scatter(relative: float = LAB_ERROR) -> FloatArray:
        return np.exp(relative * rng.standard_normal(rows.size))

    toc = hole.rock.toc[rows]
    reflectance = 0.25 * np.exp(hole.tvdss_m[rows] / 2050)
    marine = 1 - np.exp(-((toc / 2.2) ** 1.5))
    converted = 1 / (1 + np.exp(-(reflectance - 0.92) / 0.11))
    potential = toc * (80 + 500 * marine) / 100 * scatter(0.08)
    table = pd.DataFrame(
        {
            "depth_m": hole.depth_m[rows],
            "TOC": toc * scatter(),
            "S1": potential * (0.02 + 0.5 * converted) * scatter(0.2),
            "S2": potential * (1 - converted) * scatter(),
            "S3": toc * (12 + 85 * (1 - marine)) / 100 * scatter(0.2),
            "TMAX": (reflectance + 7.16) / 0.018 + rng.normal(0, 2, rows.size),
            "RO": np.where(np.arange(rows.size) % 5 == 1, reflectance * scatter(), np.nan),
            "fault": "",
        }
    )
    stained, bitumen, unrun = rng.choice(np.flatnonzero(toc > 1), 3, replace=False)
    table.loc[stained, ["S1", "fault"]] = [2.2 * toc[stained], "oil stain"]
    table.loc[stained, "TMAX"] -= 14
    table.loc[bitumen, ["TMAX", "fault"]] = [rng.uniform(340, 375), "Tmax on a bitumen peak"]
    table.loc[unrun, ["S1", "S2", "S3", "TMAX", "fault"]] = [*[np.nan] * 4, "TOC only"]
    faint = table["S2"] < 0.2
    table.loc[faint, "TMAX"] += rng.normal(0, 25, faint.sum())
    table.loc[faint, "fault"] = "S2 too small for Tmax"
    return table.round(2).round({"TMAX": 0})
