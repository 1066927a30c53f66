"""What logging tools read in a borehole: blurred, noisy, miscalibrated, and wrong in bad hole."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d

from analysis.demo import layout
from analysis.demo.boreholes import STEP_M, Borehole
from analysis.demo.chance import smooth_noise, stream
from analysis.demo.elastic import bulk_density, solid_sum
from analysis.demo.minerals import BRINE, GAS_NEUTRON
from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.units import SLOWNESS_TO_VELOCITY

# Ohm.m at 1700 m; both fall as it gets hotter with depth.
WATER_RESISTIVITY = 0.06
FILTRATE_RESISTIVITY = 0.18
API_PER_PPM_URANIUM = 8.0
GOOD_HOLE_IN = 0.5


@dataclass(frozen=True)
class Tool:
    """Standard deviations of the noise and of the error in each well's calibration.

    ``resolution_m`` is the width of the tool's response at half height. Logarithmic tools have
    noise and ``shift`` in natural logarithms.
    """

    unit: str
    description: str
    resolution_m: float
    noise: float
    shift: float = 0.0
    gain: float = 0.0
    logarithmic: bool = False
    decimals: int = 2


# The sonic tools time an arrival, which needs no calibration.
TOOLS = {
    "GR": Tool("gAPI", "Gamma ray", 0.6, 5.0, shift=2.0, gain=0.04),
    "CGR": Tool("gAPI", "Uranium-free gamma ray", 0.6, 5.0, shift=2.0, gain=0.04),
    "CALI": Tool("in", "Caliper", 0.2, 0.04),
    "BS": Tool("in", "Bit size", 0.01, 0.0),
    "RT": Tool("ohm.m", "Deep resistivity", 1.2, 0.04, 0.04, logarithmic=True, decimals=3),
    "RSHA": Tool("ohm.m", "Shallow resistivity", 0.5, 0.05, 0.04, logarithmic=True, decimals=3),
    "RHOB": Tool("g/cm3", "Bulk density", 0.45, 0.02, shift=0.01, decimals=3),
    "DRHO": Tool("g/cm3", "Density correction", 0.45, 0.008, decimals=3),
    "NPHI": Tool("v/v", "Neutron porosity, limestone units", 0.6, 0.015, shift=0.007, decimals=4),
    "PEF": Tool("b/e", "Photoelectric factor", 0.3, 0.15, shift=0.06),
    "DT": Tool("us/ft", "Compressional slowness", 0.6, 2.0),
    "DTS": Tool("us/ft", "Shear slowness", 0.9, 4.5),
}


@dataclass(frozen=True, eq=False)
class LogRun:
    """``rows`` are the borehole's samples that were logged, one for each row of the tables.

    ``noiseless`` is what the same tools would have read in the same hole without noise.
    """

    rows: slice
    logs: pd.DataFrame
    noiseless: pd.DataFrame
    good_hole: BoolArray


def run_logs(hole: Borehole, seed: int) -> LogRun:
    rng = stream(seed, "logs", hole.plan.name)
    washout_in = _washouts(hole, rng)
    readings = _in_hole(_responses(hole, rng), hole, washout_in)
    # The two gamma curves come from one detector, and so share a calibration.
    calibration = {name: rng.standard_normal(2).clip(-2, 2) for name in TOOLS}
    calibration["CGR"] = calibration["GR"]
    noiseless, logs = {"depth_m": hole.depth_m}, {"depth_m": hole.depth_m}
    for name, tool in TOOLS.items():
        if name in hole.plan.lacks:
            continue
        shift, gain = calibration[name] * (tool.shift, tool.gain)
        blurred = gaussian_filter1d(readings[name], tool.resolution_m / 2.355 / STEP_M)
        noise = tool.noise * smooth_noise(rng, blurred.shape, 0.6)
        if tool.logarithmic:
            noiseless[name] = np.exp(shift) / blurred
            measured = noiseless[name] * np.exp(noise)
        else:
            noiseless[name] = blurred * (1 + gain) + shift
            measured = noiseless[name] + noise
        logs[name] = (np.abs(measured) if tool.unit == "gAPI" else measured).round(tool.decimals)
    _cut_gaps(logs, hole, rng)
    rows = slice(int(np.searchsorted(hole.depth_m, hole.zones[layout.CHALK.name].top_m - 30)), None)
    return LogRun(
        rows,
        pd.DataFrame({name: values[rows] for name, values in logs.items()}),
        pd.DataFrame({name: values[rows] for name, values in noiseless.items()}),
        washout_in[rows] < GOOD_HOLE_IN,
    )


def _responses(hole: Borehole, rng: np.random.Generator) -> dict[str, FloatArray]:
    """Perfect readings. Resistivity tools average conductivity, so theirs are in S/m."""
    rock, shape = hole.rock, hole.depth_m.shape
    # Mud filtrate pushes some of the gas beyond the reach of the shallow-reading tools.
    flushed_gas = 1 - (1 - rock.gas) ** 0.4
    density = bulk_density(rock, flushed_gas)
    neutron_fluid = BRINE.neutron * (1 - flushed_gas) + GAS_NEUTRON * flushed_gas
    absorption = solid_sum(rock, "u") + rock.porosity * (1 - flushed_gas) * BRINE.u
    uranium_ppm = 0.3 + 2 * rock.minerals["clay"] + 1.5 * rock.toc + 12 * rock.vugs
    uranium_ppm = uranium_ppm * np.exp(0.22 * smooth_noise(rng, shape, 12))
    potassium_thorium = solid_sum(rock, "gamma") * (1 + 0.04 * smooth_noise(rng, shape, 12))

    warmth = (hole.tvdss_m + 1100) / 2800
    connected = np.maximum(rock.porosity - 0.6 * rock.vugs, 0.006) ** 2
    invaded = 0.7 * np.clip(1 - rock.shale / 0.7, 0, 1)

    def conductivity(water_ohmm: FloatArray | float, hydrocarbon: FloatArray) -> FloatArray:
        in_clay = 0.25 * rock.minerals["clay"] * (1 - rock.oil)
        saturation = 1 - hydrocarbon - rock.oil
        return np.asarray(warmth * saturation * (connected * saturation / water_ohmm + in_clay))

    mixed_ohmm = 1 / (invaded / FILTRATE_RESISTIVITY + (1 - invaded) / WATER_RESISTIVITY)
    return {
        "GR": potassium_thorium + API_PER_PPM_URANIUM * uranium_ppm,
        "CGR": potassium_thorium,
        "RT": conductivity(WATER_RESISTIVITY, rock.gas),
        "RSHA": conductivity(mixed_ohmm, flushed_gas),
        "RHOB": density,
        "NPHI": solid_sum(rock, "neutron") + rock.porosity * neutron_fluid,
        "PEF": absorption * 1.0704 / (density + 0.1883),
        "DT": SLOWNESS_TO_VELOCITY / hole.sonic.vp,
        "DTS": SLOWNESS_TO_VELOCITY / hole.sonic.vs,
    }


def _washouts(hole: Borehole, rng: np.random.Generator) -> FloatArray:
    """Inches over gauge. Caves open in shale and, less often, in vuggy rock."""
    weakness = hole.rock.shale**2 + 4 * hole.rock.vugs
    weakness = weakness * (hole.formation > 0)
    washout_in = np.zeros_like(hole.depth_m)
    for centre_m in rng.choice(hole.depth_m, rng.integers(7, 13), p=weakness / weakness.sum()):
        reach = (hole.depth_m - centre_m) / rng.uniform(1.0, 4.5)
        washout_in += rng.uniform(1.5, 4.5) * np.exp(-(reach**2))
    return np.asarray(washout_in * np.exp(0.2 * smooth_noise(rng, washout_in.shape, 2)))


def _in_hole(
    perfect: dict[str, FloatArray], hole: Borehole, washout_in: FloatArray
) -> dict[str, FloatArray]:
    """Pad tools lose the wall in a cave and read partly mud."""
    bit_in = np.where(hole.depth_m < hole.zones[layout.ANHYDRITE.name].top_m + 20, 12.25, 8.5)
    mud = 0.3 * np.tanh(np.maximum(washout_in - GOOD_HOLE_IN, 0) / 3)
    mudcake_in = 0.25 * np.clip((hole.rock.porosity - hole.rock.shale) / 0.25, 0, 1)
    return perfect | {
        "BS": bit_in,
        "CALI": bit_in + washout_in + 0.25 * hole.rock.shale - mudcake_in,
        "GR": perfect["GR"] * (1 - 0.3 * mud),
        "CGR": perfect["CGR"] * (1 - 0.3 * mud),
        "RSHA": perfect["RSHA"] + 0.8 * mud,
        "RHOB": perfect["RHOB"] + mud * (1.2 - perfect["RHOB"]),
        "DRHO": 0.8 * mud + 0.05 * mudcake_in,
        "NPHI": perfect["NPHI"] + 0.5 * mud * (1 - perfect["NPHI"]),
        "PEF": perfect["PEF"] * (1 - 0.6 * mud),
        "DT": perfect["DT"] + 20 * mud,
        "DTS": perfect["DTS"] + 50 * mud,
    }


def _cut_gaps(logs: dict[str, FloatArray], hole: Borehole, rng: np.random.Generator) -> None:
    """The pad tools miss the casing shoe, and each of two tools drops out once."""
    shoe_m = hole.zones[layout.ANHYDRITE.name].top_m + 20
    pad: tuple[str, ...] = ("RHOB", "DRHO", "PEF")
    gaps: list[tuple[tuple[str, ...], float, float]] = [
        ((*pad, "NPHI", "RSHA"), shoe_m - 2, shoe_m + 3)
    ]
    for names in (pad, ("DT", "DTS")):
        top_m = rng.uniform(600, hole.depth_m[-1] - 50)
        gaps.append((names, top_m, top_m + rng.uniform(3, 10)))
    for names, top_m, base_m in gaps:
        for name in logs.keys() & names:
            logs[name][(hole.depth_m >= top_m) & (hole.depth_m < base_m)] = np.nan
