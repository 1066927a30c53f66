"""Drilling a well through the earth model, and the truth along it."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pandas as pd

from analysis.demo import elastic, layout, rocks
from analysis.demo.chance import smooth_noise, stream
from analysis.demo.earth import Earth
from analysis.demo.layout import FORMATIONS, WellPlan
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.well import Interval, WellHeader

STEP_M = 0.1524
KICK_OFF_M = 540.0
BUILD_DEG_PER_M = 2.0 / 30
# Wells stop this far into the last formation.
RATHOLE_M = 150.0
# How much the rock varies within a bed, against how much it varies between beds.
TEXTURE = (0.12, 0.4, 0.4)


@dataclass(frozen=True)
class QLayer:
    """Formations that share one Q, in measured depth."""

    top_m: float
    base_m: float
    q: float
    formations: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Borehole:
    """A well from sea level to its bottom, with a sample every half foot of measured depth.

    ``sonic`` holds velocities at sonic frequency and ``seismic`` at seismic frequency.
    """

    plan: WellPlan
    header: WellHeader
    depth_m: FloatArray
    path: pd.DataFrame
    formation: IntArray
    rock: rocks.Rock
    sonic: elastic.Elastic
    seismic: elastic.Elastic
    q: FloatArray
    twt_s: FloatArray

    @property
    def tvdss_m(self) -> FloatArray:
        return np.asarray(self.path["tvd_m"] - self.plan.kb_m)

    @property
    def zones(self) -> dict[str, Interval]:
        tops = self.depth_m[np.searchsorted(self.formation, np.arange(len(FORMATIONS)))]
        edges = np.r_[tops, self.depth_m[-1]].round(2).tolist()
        return {f.name: Interval(f.name, *edges[i : i + 2]) for i, f in enumerate(FORMATIONS)}

    @property
    def q_layers(self) -> list[QLayer]:
        zones, layers = self.zones, []
        for _, group in groupby(FORMATIONS, key=lambda formation: formation.q):
            names = tuple(formation.name for formation in group)
            top_m, base_m = zones[names[0]].top_m, zones[names[-1]].base_m
            inside = (self.depth_m > top_m + STEP_M) & (self.depth_m < base_m - STEP_M)
            layers.append(QLayer(top_m, base_m, float(1 / np.mean(1 / self.q[inside])), names))
        return layers


def trajectory(plan: WellPlan, md_m: FloatArray) -> pd.DataFrame:
    """Vertical, then a circular arc, then straight. Offsets are from the wellhead."""
    final, radius_m = np.radians(plan.inclination_deg), 1 / np.radians(BUILD_DEG_PER_M)
    angle = np.clip((md_m - KICK_OFF_M) / radius_m, 0, final)
    straight_m = np.maximum(md_m - KICK_OFF_M - radius_m * final, 0)
    down_m = np.minimum(md_m, KICK_OFF_M) + radius_m * np.sin(angle) + straight_m * np.cos(final)
    out_m = radius_m * (1 - np.cos(angle)) + straight_m * np.sin(final)
    azimuth = np.radians(plan.azimuth_deg)
    return pd.DataFrame(
        {
            "md_m": md_m,
            "inclination_deg": np.degrees(angle),
            "azimuth_deg": plan.azimuth_deg,
            "tvd_m": down_m,
            "east_m": out_m * np.sin(azimuth),
            "north_m": out_m * np.cos(azimuth),
        }
    )


def drill(earth: Earth, plan: WellPlan) -> Borehole:
    structure = earth.structure
    x_m, y_m = layout.to_map(np.array(plan.u_km), np.array(plan.v_km))
    md_m = (STEP_M * np.arange(np.ceil(plan.kb_m / STEP_M), 4200 / STEP_M)).round(4)
    path = trajectory(plan, md_m)
    tvdss_m = path["tvd_m"].to_numpy() - plan.kb_m
    u_km, v_km = layout.from_map(x_m + path["east_m"].to_numpy(), y_m + path["north_m"].to_numpy())

    # Where the well leaves each bed. Dips are gentle, so a few refinements settle it.
    crossing = np.zeros(structure.beds, int)
    for _ in range(5):
        base_m = structure.bases(u_km[crossing], v_km[crossing])
        crossing = np.searchsorted(tvdss_m, base_m).clip(max=md_m.size - 1)
    variation = earth.variation(u_km[crossing], v_km[crossing])
    count = np.searchsorted(tvdss_m, base_m[structure.top_bed[-1] - 1] + RATHOLE_M)
    md_m, tvdss_m, u_km, v_km = (values[:count] for values in (md_m, tvdss_m, u_km, v_km))
    bed = np.searchsorted(base_m, tvdss_m)

    rng = stream(earth.seed, "texture", plan.name)
    textured = [
        values[bed] + strength * smooth_noise(rng, bed.shape, 2.5)
        for values, strength in zip(variation, TEXTURE, strict=True)
    ]
    formation = structure.formation[bed]
    site = rocks.Site(u_km, v_km, tvdss_m, structure.position[bed], *textured)
    rock = rocks.compose(site, formation, structure.contact_m)
    q = earth.q(u_km, v_km, formation)
    sonic = elastic.sonic(rock, tvdss_m)
    seismic = elastic.at_seismic_frequency(sonic, q)
    twt_s = np.cumsum(2 * np.diff(tvdss_m, prepend=0.0) / seismic.vp)
    if plan.inclination_deg:
        twt_s = _as_vertical_time(earth, site, twt_s)
    header = WellHeader(
        name=plan.name,
        x_m=round(float(x_m), 2),
        y_m=round(float(y_m), 2),
        kb_m=plan.kb_m,
        ground_m=plan.ground_m,
    )
    return Borehole(
        plan, header, md_m, path.iloc[:count], formation, rock, sonic, seismic, q, twt_s
    )


def _as_vertical_time(earth: Earth, site: rocks.Site, along_well_s: FloatArray) -> FloatArray:
    """Seismic time runs straight down to each point, through rock that the well never meets."""
    nodes = np.linspace(0, along_well_s.size - 1, 30).astype(int)
    columns = earth.columns(site.u_km[nodes], site.v_km[nodes])
    vertical_s = [
        np.interp(depth_m, np.r_[0, base_m], np.r_[0, twt_s])
        for depth_m, base_m, twt_s in zip(
            site.depth_m[nodes], columns.base_m, columns.base_twt_s, strict=True
        )
    ]
    correction = np.interp(site.depth_m, site.depth_m[nodes], vertical_s - along_well_s[nodes])
    return np.asarray(along_well_s + correction)
