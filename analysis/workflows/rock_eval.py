"""Screening source rocks from pyrolysis and vitrinite data. Needs no logs."""

import numpy as np
import pandas as pd

from analysis.geochemistry import rock_eval as science
from analysis.geochemistry.maturity import ro_from_tmax
from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.lab import lab_table
from analysis.workflows.common.selection import WellParameters, choose_wells, in_range, zone_names
from analysis.workflows.engine.workflow import Progress, Result, Workflow

MEASURED = ("TOC", "S1", "S2", "S3", "TMAX", "HI", "OI", "PI", "RO")
_CLASSES = {"richness": science.RICHNESS, "kerogen": science.KEROGEN, "maturity": science.MATURITY}
_NEEDS = {"richness": "TOC", "kerogen": "HI, or S2 and TOC", "maturity": "Tmax or Ro"}
COLUMNS = (
    *(Column(name=name, family=name, unit=FAMILIES[name].unit) for name in ("HI", "OI", "PI")),
    Column(name="POTENTIAL", unit="mg/g", description="S1 + S2"),
    Column(name="RO_TMAX", unit="%", description="Vitrinite reflectance estimated from Tmax"),
)


def _samples(well: Well, params: WellParameters) -> pd.DataFrame:
    table = lab_table(well, MEASURED)
    table = table[in_range(well, params, table["depth_m"].to_numpy())]
    table.insert(0, "well", well.name)
    table.insert(4, "zone", np.asarray(zone_names(well, table["depth_m"].to_numpy())))
    return table


def _classified(samples: pd.DataFrame) -> pd.DataFrame:
    toc, s1, s2, s3, tmax, lab_hi, lab_oi, lab_pi, ro = (samples[n].to_numpy() for n in MEASURED)
    computed = science.index(s2, toc), science.index(s3, toc), science.production_index(s1, s2)
    hi, oi, pi = (
        np.where(np.isnan(own), lab, own)
        for own, lab in zip(computed, (lab_hi, lab_oi, lab_pi), strict=True)
    )
    flags = science.quality_flags(toc, s1, s2, tmax, lab_hi)
    reasons = np.array(list(flags))
    by_ro, by_tmax = science.MATURITY_BY_RO.classify(ro), science.MATURITY_BY_TMAX.classify(tmax)
    return samples.assign(
        HI=hi,
        OI=oi,
        PI=pi,
        POTENTIAL=s1 + s2,
        S2_S3=science.ratio(s2, s3),
        RO_TMAX=np.where(science.reliable_tmax(tmax, s2), ro_from_tmax(tmax), np.nan),
        HI_LAB=lab_hi,
        richness=science.RICHNESS_BY_TOC.classify(toc),
        kerogen=science.KEROGEN_BY_HI.classify(hi),
        maturity=np.where(by_ro != "", by_ro, by_tmax),
        product=science.PRODUCT_BY_HI.classify(hi),
        richness_by_s1=science.RICHNESS_BY_S1.classify(s1),
        richness_by_s2=science.RICHNESS_BY_S2.classify(s2),
        kerogen_by_s2_s3=science.KEROGEN_BY_S2_S3.classify(science.ratio(s2, s3)),
        maturity_by_ro=by_ro,
        maturity_by_tmax=by_tmax,
        flags=["; ".join(reasons[row]) for row in np.column_stack(list(flags.values()))],
    )


def _by_well_and_zone(samples: pd.DataFrame) -> pd.DataFrame:
    """Medians and their classes. Values flagged as unreliable stay out of the medians."""
    trusted = samples.assign(
        HI=samples["HI"].mask(samples["TOC"] < science.LOW_TOC_WT),
        TMAX=samples["TMAX"].where(samples["RO_TMAX"].notna()),
        flagged=samples["flags"] != "",
    )
    zones = trusted.groupby(["well", "zone"], sort=False, as_index=False).agg(
        top_m=("depth_m", "min"),
        base_m=("depth_m", "max"),
        samples=("depth_m", "size"),
        flagged=("flagged", "sum"),
        **{name: (name, "median") for name in ("TOC", "S2", "HI", "TMAX", "RO")},
        TOC_MAX=("TOC", "max"),
    )
    by_ro = science.MATURITY_BY_RO.classify(zones["RO"].to_numpy())
    by_tmax = science.MATURITY_BY_TMAX.classify(zones["TMAX"].to_numpy())
    return zones.assign(
        richness=science.RICHNESS_BY_TOC.classify(zones["TOC"].to_numpy()),
        kerogen=science.KEROGEN_BY_HI.classify(zones["HI"].to_numpy()),
        maturity=np.where(by_ro != "", by_ro, by_tmax),
    )


def _richest(zones: pd.DataFrame) -> dict[str, str]:
    """Where the median TOC is highest, among zones with a fair number of samples."""
    zones = zones.dropna(subset="TOC")
    zones = zones[zones["samples"] >= zones["samples"].max() / 4]
    if zones.empty:
        return {}
    best = zones.loc[zones["TOC"].idxmax()]
    return {"richest_well": best["well"], "richest_zone": best["zone"]}


def run(project: Project, params: WellParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    wells = choose_wells(project, params, [], warnings)
    tables = [table for well in wells if len(table := _samples(well, params))]
    if not tables:
        where = wells[0].name if len(wells) == 1 else "These wells"
        raise UserError(
            f"{where}: no TOC, pyrolysis or vitrinite samples in this depth range. "
            "Import a Rock-Eval table, or choose another well or zone."
        )
    samples = _classified(pd.concat(tables, ignore_index=True))
    warnings += [
        f"No sample has {name}, so {column} is empty. If the table holds it under another "
        "heading, set that column's family."
        for column, name in _NEEDS.items()
        if (samples[column] == "").all()
    ]
    summary = {
        "wells": len(tables),
        "samples": len(samples),
        "flagged": int((samples["flags"] != "").sum()),
        **{
            name: {c: int((samples[name] == c).sum()) for c in classes}
            for name, classes in _CLASSES.items()
        },
    }
    outputs = {"samples": samples, "zones": _by_well_and_zone(samples)}
    summary |= _richest(outputs["zones"])
    return Result(outputs, summary=summary, warnings=warnings, columns=COLUMNS)


WORKFLOW = Workflow(
    "rock-eval", "Richness, kerogen type, maturity and quality flags.", WellParameters, run
)
