"""Computing ΔlogR and TOC zone by zone."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from analysis.geochemistry import passey
from analysis.model.curve import Curve
from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.hole import bad_hole_at
from analysis.workflows.common.lab import at_samples, lab_table
from analysis.workflows.common.selection import choose_wells, each_well, in_range, within
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.passey.calibration import Calibration, settle_baseline, settle_lom
from analysis.workflows.passey.comparison import compare, held_out_toc
from analysis.workflows.passey.parameters import BASE_OF, TOPIC, PasseyParameters

FLAGS = {1: "reservoir", 2: "tight", 3: "salt", 4: "bad-hole"}
# A smaller separation adds too little TOC to be worth a flag.
FLAGGED_SEPARATION = 0.1
COLUMNS = (
    Column(name="DLOGR", unit="decades", description="Resistivity-porosity separation"),
    Column(name="TOC", family="TOC", unit="wt%", description="TOC from ΔlogR"),
    Column(name="FLAG", description="Separation not from kerogen", categories=FLAGS),
)


def _form(well: Well, params: PasseyParameters) -> passey.Form:
    had = [form for form, name in passey.POROSITY_LOGS.items() if well.has(name)]
    if not had:
        raise UserError(f"ΔlogR needs DT, RHOB or NPHI beside RT. {well.name} has none of them.")
    return params.form or had[0]


def _read(well: Well, form: passey.Form) -> pd.DataFrame:
    logs = well.logs(["RT", passey.POROSITY_LOGS[form]], ["DT", "RHOB", "GR"])
    depth, resistivity, slowness, density, gamma = (
        logs[name].to_numpy() for name in ("depth_m", "RT", "DT", "RHOB", "GR")
    )
    fine = passey.fine_grained(gamma)
    rocks = passey.false_separation(resistivity, slowness, density, fine)
    return logs.assign(fine=fine, **rocks, **{"bad-hole": bad_hole_at(well, depth)})


def _one_well(
    well: Well, params: PasseyParameters
) -> tuple[pd.DataFrame, pd.DataFrame, list[Calibration]]:
    form = _form(well, params)
    logs = _read(well, form)
    name = passey.POROSITY_LOGS[form]
    depth, resistivity, porosity_log = (logs[n].to_numpy() for n in ("depth_m", "RT", name))
    wanted = in_range(well, params, depth)
    usable = wanted & (resistivity > 0) & np.isfinite(porosity_log)
    if not usable.any():
        raise UserError(f"{well.name} has no depth with both RT and {name} in this range.")
    lab = lab_table(well, ["TOC", "S2", "TMAX", "RO"])
    lab = lab[in_range(well, params, lab["depth_m"].to_numpy())].assign(TOC_HELD_OUT=np.nan)
    masked = logs[list(params.masks)].any(axis=1).to_numpy()

    saved = well.settings(TOPIC)
    owner, lab_owner = (np.full(n, params.zone or "", dtype=object) for n in (len(logs), len(lab)))
    for zone in sorted(well.zones, key=lambda zone: zone.top_m - zone.base_m):
        if zone.name in saved and not params.zone:
            owner[within([zone], depth)] = zone.name
            lab_owner[within([zone], lab["depth_m"].to_numpy())] = zone.name
    saved = {zone.lower(): values for zone, values in saved.items()}

    separation, toc = np.full((2, depth.size), np.nan)
    calibrations = []
    for zone_name in dict.fromkeys(owner[usable]):
        rows, samples = usable & (owner == zone_name), lab_owner == zone_name
        own = params.over(saved.get("", {}), saved.get(zone_name.lower(), {}))
        baseline, interval, baseline_from = settle_baseline(logs, rows, form, own)
        separation[rows] = passey.delta_log_r(resistivity[rows], porosity_log[rows], baseline, form)
        kept = Curve("DLOGR", depth, np.where(masked, np.nan, separation))
        here = lab[samples].assign(DLOGR=at_samples(kept, lab[samples]))
        lom, lom_from = settle_lom(here, own)
        background = own.background_toc or 0.0
        toc[rows] = passey.toc(separation[rows], lom, background)
        if own.lom is None and own.lom_from == "fit":
            lab.loc[samples, "TOC_HELD_OUT"] = held_out_toc(here, background)
        top, base = interval or (None, None)
        calibrations.append(
            Calibration(
                well.name, zone_name, form, baseline.resistivity_ohmm, baseline.porosity_log,
                top, base, baseline_from, lom, lom_from, background,
            )
        )  # fmt: skip
    toc[masked] = np.nan
    flag = np.full(depth.size, np.nan)
    for code, rock in FLAGS.items():
        flag[logs[rock].to_numpy() & (separation > FLAGGED_SEPARATION)] = code
    curves = pd.DataFrame(
        {"well": well.name, "depth_m": depth, "DLOGR": separation, "TOC": toc, "FLAG": flag}
    )
    lab = lab.assign(TOC_COMPUTED=at_samples(Curve("TOC", depth, toc), lab))
    lab.insert(0, "well", well.name)
    return curves[wanted], lab.dropna(subset="TOC"), calibrations


def _warnings(calibration: Calibration) -> list[str]:
    where = ", ".join(filter(None, [calibration.well, calibration.zone]))
    warnings = []
    if calibration.baseline_from == "proposed":
        warnings.append(f"{where}: the baseline is only a proposal. Check that it is lean shale.")
    if calibration.lom_from == "assumed":
        warnings.append(f"{where}: no maturity data, so LOM {calibration.lom:g} is assumed.")
    if calibration.lom > passey.CALIBRATION_END_LOM:
        warnings.append(
            f"{where}: LOM {calibration.lom:.1f} is past the calibration, which ends near 10.5."
        )
    return warnings


def run(project: Project, params: PasseyParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    needs = ["RT", passey.POROSITY_LOGS[params.form]] if params.form else ["RT"]
    wells = choose_wells(project, params, needs, warnings)
    parts = each_well(wells, lambda well: _one_well(well, params), warnings)
    curves, lab = (pd.concat([part[n] for part in parts], ignore_index=True) for n in (0, 1))
    calibrations = [calibration for part in parts for calibration in part[2]]
    summary: dict[str, object] = {"wells": list(dict.fromkeys(c.well for c in calibrations))}
    if len(calibrations) == 1:
        (only,) = calibrations
        summary |= {**asdict(only), BASE_OF[only.form]: only.porosity_log_base}
    return Result(
        {
            "curves": curves,
            "baselines": pd.DataFrame(map(asdict, calibrations)),
            "lab": lab.rename(columns={"TOC": "TOC_LAB"}),
        },
        summary=summary | compare(lab),
        warnings=warnings + [text for c in calibrations for text in _warnings(c)],
        columns=COLUMNS,
        details=calibrations,
    )
