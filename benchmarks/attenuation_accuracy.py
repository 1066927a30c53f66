"""``python -m benchmarks.attenuation_accuracy [SEED...]``: Q on demo fields against their truth."""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from analysis import demo
from analysis.demo import vsp
from analysis.demo.truth import DemoWell, Field
from analysis.model.dataset import Draft
from analysis.store.adding import add
from analysis.store.project import Project
from analysis.workflows.engine.runner import run
from analysis.workflows.engine.saving import save
from analysis.workflows.engine.workflow import Result

# The methods were tuned on seeds 1 to 3.
UNSEEN_SEEDS = (11, 12, 13, 14, 15)
RECORDINGS = 3
# Half of a normal distribution lies within this many standard deviations.
MEDIAN_DEVIATION = 0.6745
LONG_M = 300.0
MAP = {"horizon": "Top Anhydrite Cap", "offset_ms": -60}


def scored_layers(result: Result, field: Field) -> pd.DataFrame:
    """A result's layers with the planted Q across each, and the estimate's error in percent."""

    def planted(well: str, top_m: float, base_m: float) -> float:
        hole = field.well(well).hole
        inside = (hole.depth_m > top_m) & (hole.depth_m < base_m)
        step_s = np.gradient(hole.twt_s)[inside]
        return float(step_s.sum() / (step_s / hole.q[inside]).sum())

    layers = result.tables["layers"].copy()
    layers["planted"] = list(map(planted, layers["well"], layers["top_m"], layers["base_m"]))
    # Unresolved layers count too: leaving them out would flatter the rest.
    layers["error"] = 100 * (1 / (layers["inverse_q"] * layers["planted"]) - 1)
    layers["held"] = (layers["inverse_q"] - 1 / layers["planted"]).abs() < layers[
        "inverse_q_margin"
    ]
    return layers


def recorded_again(project: Project, well: DemoWell, seed: int, attenuation: bool = True) -> Result:
    """``vsp-q`` on another recording in a well, which takes the place of the project's."""
    volume = well.vsp(seed, attenuation).volume
    add(project, [Draft("vsp", "vsp", volume, well.header)], "Another recording")
    return run(project, "vsp-q", well=well.name)


def map_scores(project: Project, field: Field, zone: str = "Upper Shale") -> dict[str, float]:
    """Needs saved Q logs. The planted Q is under 23 in the cloud and over 47 outside."""
    prediction = run(project, "predict-volume", target="INVQ@vsp-q", zone=zone)
    save(project, prediction, "INVQ")
    loss, cloud = run(project, "horizon-map", seismic="INVQ", **MAP).details, field.gas_cloud
    known, summary = np.isfinite(loss), prediction.summary
    return {
        "blind r": summary["blind"]["r"],
        "blind RMSE": summary["blind"]["rmse"],
        "baseline RMSE": summary["baseline"]["rmse"],
        "map r": float(np.corrcoef(loss[known], cloud[known])[0, 1]),
        "Q in the cloud": 1000 / float(np.nanmedian(loss[cloud > 0.8])),
        "Q outside": 1000 / float(np.nanmedian(loss[cloud < 0.2])),
    }


def noise_floor(well: DemoWell) -> dict[str, float]:
    """The least median error in percent that amplitudes at 10-80 Hz allow, by planted layer.

    This is the Cramér-Rao bound for the planted noise and coupling, with no reflections at all.
    """
    truth, frequency_hz = well.vsp(), np.arange(0.5, 180)
    source = vsp.source_spectrum(frequency_hz)
    kept = np.exp(-np.pi * frequency_hz * truth.t_star_s[:, None])
    peak = (source * kept).sum(axis=1, keepdims=True)
    weight = kept**2 * (source**2).sum() / (vsp.NOISE * peak) ** 2
    weight *= (frequency_hz > 10) & (frequency_hz < 80)
    centred_hz = frequency_hz - (weight @ frequency_hz / weight.sum(axis=1))[:, None]
    variance = 1 / (np.pi**2 * (weight * centred_hz**2).sum(axis=1)) + vsp.COUPLING_T_STAR_S**2
    spent_s = [
        np.interp(truth.depth_m.clip(layer.top_m, layer.base_m), truth.depth_m, truth.travel_time_s)
        for layer in well.q_layers
    ]
    design = np.column_stack([*spent_s, np.ones(len(variance))])
    error = np.sqrt(np.diag(np.linalg.inv(design.T @ (design / variance[:, None]))))
    pairs = zip(well.q_layers, error, strict=False)
    return {
        " + ".join(layer.formations): MEDIAN_DEVIATION * 100 * own * layer.q for layer, own in pairs
    }


def _by_layer(layers: pd.DataFrame) -> str:
    long = layers[layers["base_m"] - layers["top_m"] >= LONG_M]
    groups = long.groupby(["layer", long["planted"] < 30], sort=False)
    table = groups.agg(
        count=("error", "size"),
        planted=("planted", "median"),
        bias=("error", "median"),
        error=("error", lambda error: error.abs().median()),
        within_15=("error", lambda error: (error.abs() <= 15).mean()),
        within_25=("error", lambda error: (error.abs() <= 25).mean()),
        resolved=("q", lambda q: q.notna().mean()),
        held=("held", "mean"),
    )
    size = long["error"].abs()
    return (
        f"{table.droplevel(1).round(2).to_string()}\nAll {len(long)}: median error "
        f"{size.median():.1f} %, {(size <= 15).mean():.0%} within 15 %, "
        f"{(size <= 25).mean():.0%} within 25 %, {long['held'].mean():.0%} held"
    )


def main() -> None:
    found: dict[str, list[pd.DataFrame]] = {"vsp": [], "drift": [], "again": [], "lossless": []}
    fields, floors = [], []
    for seed in map(int, sys.argv[1:] or UNSEEN_SEEDS):
        with tempfile.TemporaryDirectory() as folder:
            os.environ["LITHOSCOPE_CACHE"] = str(Path(folder) / "cache")
            project, field = Project(demo.build(Path(folder) / "demo", seed)), Field(seed)
            result = run(project, "vsp-q")
            save(project, result)
            found["vsp"].append(scored_layers(result, field))
            found["drift"].append(scored_layers(run(project, "drift-q"), field))
            wells = [well for well in field.wells if well.plan.vsp]
            true_ms = 1000 * np.concatenate([well.vsp().first_break_s for well in wells])
            worst_ms = float((result.tables["levels"]["pick_ms"] - true_ms).abs().max())
            for zone in ("Upper Shale", ""):
                facts = {"trained in": zone or "all layers", "seed": seed, "worst pick": worst_ms}
                fields.append(facts | map_scores(project, field, zone))
            for well in wells:
                floors.append(noise_floor(well))
                for number in range(RECORDINGS):
                    again = recorded_again(project, well, 1000 * seed + number)
                    found["again"].append(scored_layers(again, field))
                found["lossless"].append(
                    recorded_again(project, well, seed, False).tables["layers"]
                )
    ratio, drift, again_layers, lossless = (pd.concat(t, ignore_index=True) for t in found.values())
    deviated = drift["well"].map(lambda name: bool(field.well(name).plan.inclination_deg))
    print(f"VSP\n{_by_layer(ratio)}\n\nDrift, vertical wells\n{_by_layer(drift[~deviated])}")
    print(f"\nDrift, the deviated well\n{_by_layer(drift[deviated])}")
    print(f"\nOther noise: {again_layers['held'].mean():.1%} of {len(again_layers)} intervals hold")
    print(f"No attenuation: {lossless['q'].notna().sum()} of {len(lossless)} layers resolved\n")
    print(f"Least median error (%)\n{pd.DataFrame(floors).median().round(1).to_string()}\n")
    maps = pd.DataFrame(fields).set_index(["trained in", "seed"]).sort_index()
    print(maps.round(2).to_string())
    print(f"\nMedians\n{maps.groupby('trained in').median().round(2).to_string()}")


if __name__ == "__main__":
    main()
