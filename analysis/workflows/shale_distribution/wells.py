"""Thomas-Stieber down a well, with end points for each zone."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.rockphysics import thomas_stieber
from analysis.rockphysics.thomas_stieber import EndPoints, ShaleType
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.hole import bad_hole_at
from analysis.workflows.common.rock_logs import (
    FROM_PETROPHYSICS,
    Reservoir,
    carbonate_share,
    running_mean,
)
from analysis.workflows.common.selection import (
    choose_wells,
    each_well,
    in_range,
    within,
    zone_names,
)
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.shale_distribution.parameters import DistributionParameters

TOPIC = "thomas-stieber"
VOLUMES = ("V_LAMINAR", "V_DISPERSED", "V_STRUCTURAL")
# Porosity and gamma tools differ in resolution, and their noise crosses the diagram's lines.
SMOOTHING_M = 0.75
# Stand-ins for an end point that a well does not show.
USUAL = EndPoints(sand=0.30, shale=0.10)
COLUMNS = (
    *(Column(name=n, unit="v/v", description=f"{n[2:].capitalize()} shale") for n in VOLUMES),
    Column(name="PHI_SAND", unit="v/v", description="Porosity of the sand between laminae"),
    Column(name="SHALE_TYPE", description="Shale type", categories={t: t.label for t in ShaleType}),
    Column(name="OUTSIDE", description="Diagram", categories={0: "Inside", 1: "Outside"}),
)


def save_end_points(well: Well, zone: str | None, ends: EndPoints | None) -> None:
    """Keep end points for a zone, or for the whole well; None forgets them."""
    well.save_setting(
        TOPIC, vars(ends) if ends else None, well.zone(zone)[0].name if zone else None
    )


def apply(
    porosity: FloatArray, shale: FloatArray, ends: EndPoints, params: DistributionParameters
) -> dict[str, FloatArray]:
    """Every output, by name."""
    found = thomas_stieber.distribute(porosity, shale, ends)
    return dict(zip(VOLUMES, (found.laminar, found.dispersed, found.structural), strict=True)) | {
        "VSH": ends.shale_volume(shale),
        "PHI_SAND": found.sand_porosity,
        "SHALE_TYPE": thomas_stieber.shale_type(found, params.clean_below, params.shale_above),
        "OUTSIDE": np.where(np.isnan(found.laminar), np.nan, found.outside),
    }


@dataclass(frozen=True, eq=False)
class WellDiagram:
    """The whole of a well's porosity and shale volume. ``sandy`` leaves carbonate out."""

    well: Well
    depth_m: FloatArray
    porosity: FloatArray
    shale: FloatArray
    sandy: BoolArray
    good_hole: BoolArray
    sources: dict[str, str]

    @classmethod
    def read(cls, well: Well, params: DistributionParameters) -> "WellDiagram":
        reservoir = Reservoir(well, params)
        porosity = reservoir.curve("PHIT")
        depth = porosity.depth_m
        shale = reservoir.curve("VSH").at(depth)
        values, length = porosity.values, params.smoothing_m
        if length is None:
            computed = all(name.endswith(FROM_PETROPHYSICS) for name in reservoir.sources.values())
            length = SMOOTHING_M if computed else 0.0
        values, shale = (running_mean(v, porosity.step_m, length) for v in (values, shale))
        sandy = ~(carbonate_share(well, depth, shale) > 0.6)
        return cls(well, depth, values, shale, sandy, ~bad_hole_at(well, depth), reservoir.sources)

    def end_points(
        self, rows: BoolArray, zone: str, params: DistributionParameters
    ) -> tuple[EndPoints, list[str]]:
        """For some depths: given, else saved, else proposed. Also where each one came from."""
        top, base = self.depth_m[rows][[0, -1]]
        distance = np.maximum(np.maximum(top - self.depth_m, self.depth_m - base), 0)
        # In a zone of carbonate the clean end point can only be that carbonate.
        alike = self.sandy | (self.shale > 0.5) | (self.sandy[rows].mean() < 0.5)
        usable = np.where(self.good_hole & alike, self.porosity, np.nan)
        sand, mud = thomas_stieber.pick_ends(usable, self.shale, distance)
        settings = {name.lower(): ends for name, ends in self.well.settings(TOPIC).items()}
        saved = settings.get(zone.lower()) or settings.get("", {})
        # Someone's own shale volume, or own clean sand, is taken at its word.
        adjust = self.computed_shale and params.sand_porosity is None
        zero = saved.get("sand_vsh", round(sand.shale, 3) if sand and adjust else 0.0)
        zero = zero if params.sand_vsh is None else params.sand_vsh
        offers = {
            "given": (params.sand_porosity, params.shale_porosity),
            "saved": (saved.get("sand"), saved.get("shale")),
            "proposed": (
                round(sand.carried_to(zero, mud), 3) if sand else None,
                round(mud.carried_to(1.0, sand), 3) if mud else None,
            ),
            "assumed": (USUAL.sand, USUAL.shale),
        }
        (sand_from, sand_porosity), (shale_from, shale_porosity) = (
            next(
                (origin, value)
                for origin, pair in offers.items()
                if (value := pair[end]) is not None
            )
            for end in (0, 1)
        )
        return EndPoints(sand_porosity, shale_porosity, zero), [sand_from, shale_from]

    @property
    def computed_shale(self) -> bool:
        return self.sources["VSH"].endswith(FROM_PETROPHYSICS)


def _one_well(
    well: Well, params: DistributionParameters, warnings: list[str]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    logs = WellDiagram.read(well, params)
    wanted = in_range(well, params, logs.depth_m)
    known = wanted & np.isfinite(logs.porosity + logs.shale)
    if not known.any():
        raise UserError(
            f"{well.name} has no depth with both porosity and shale volume in this range."
        )
    zones = np.asarray(zone_names(well, logs.depth_m))
    if params.zone:
        zones[:] = well.zone(params.zone)[0].name
    curves = {name: np.full(zones.size, np.nan) for name in (*(c.name for c in COLUMNS), "VSH")}
    rows_of_table = []
    for zone in dict.fromkeys(zones[known]):
        rows = known & (zones == zone)
        ends, origins = logs.end_points(rows, zone, params)
        for name, values in apply(logs.porosity[rows], logs.shale[rows], ends, params).items():
            curves[name][rows] = values
        rows_of_table.append(
            {
                "well": well.name,
                "zone": zone,
                "sand_porosity": ends.sand,
                "shale_porosity": ends.shale,
            }
            | {"sand_vsh": ends.sand_vsh}
            | {"sand_from": origins[0], "shale_from": origins[1], "samples": int(rows.sum())}
            | {name: curves[name][rows].mean() for name in (*VOLUMES, "OUTSIDE")}
            | {"carbonate": 1 - logs.sandy[rows].mean()}
        )
    table = pd.DataFrame(rows_of_table)
    warnings += [f"{well.name}: {text}" for text in _cautions(table)]
    keys = {"well": well.name, "depth_m": logs.depth_m}
    inputs = {"PHIT": logs.porosity, "VSH_LOG": logs.shale}
    return pd.DataFrame(keys | curves | inputs)[wanted], table.assign(**logs.sources)


def _cautions(zones: pd.DataFrame) -> list[str]:
    def names(rows: pd.Series) -> str:
        return ", ".join(zones["zone"][rows].replace("", "rock in no zone"))

    texts = []
    for end, lacking in (("sand", "clean sand"), ("shale", "shale")):
        if (zones[f"{end}_from"] == "assumed").any():
            texts.append(
                f"there is no {lacking}, so its porosity is taken as {getattr(USUAL, end)}."
            )
    if (limy := zones["carbonate"] > 0.5).any():
        texts.append(f"the diagram is for sand, and the logs show carbonate in {names(limy)}.")
    # The diagram narrows to a point at pure shale, so most of a shale lies outside it.
    sandy = ~limy & (zones[list(VOLUMES)].sum(axis=1) < 0.6)
    if (astray := (zones["OUTSIDE"] > 0.4) & sandy).any():
        texts.append(f"over 40 % of points lie outside the diagram in {names(astray)}.")
    return texts


def type_shares(types: pd.Series) -> dict[str, float]:
    shares = types.value_counts(normalize=True)
    return {kind.label: float(shares.get(float(kind), 0.0)) for kind in ShaleType}


def run(project: Project, params: DistributionParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    wells = choose_wells(project, params, [], warnings)
    parts = each_well(wells, lambda well: _one_well(well, params, warnings), warnings)
    curves, zones = (pd.concat(tables, ignore_index=True) for tables in zip(*parts, strict=True))
    summary = {
        "wells": zones["well"].unique().tolist(),
        "mean": curves[list(VOLUMES)].mean().to_dict(),
        "types": type_shares(curves["SHALE_TYPE"]),
        "outside": int(curves["OUTSIDE"].sum()),
    }
    if len(zones) == 1:
        summary |= zones.iloc[0][["sand_porosity", "shale_porosity", "sand_vsh"]].to_dict()
    tables = {"curves": curves, "zones": zones}
    return Result(tables, summary=summary, warnings=warnings, columns=COLUMNS)


def main_sand(well: Well) -> str | None:
    """The zone that holds the most porous sand, and little else; None in a well without zones."""
    logs = WellDiagram.read(well, DistributionParameters())
    sand = logs.sandy & (logs.shale < 0.5) & (logs.porosity > 0.08)
    inside = {zone.name: within([zone], logs.depth_m) for zone in well.zones}
    scores = {
        name: sand[rows].sum() ** 2 / rows.sum() for name, rows in inside.items() if rows.any()
    }
    return max(scores, key=scores.__getitem__, default=None)
