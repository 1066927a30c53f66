"""Wells of three planted rocks."""

import numpy as np

from tests.builders import add_curves, add_table

ROCKS = np.array(["sand", "lime", "shale"])
RESPONSE = {"GR": (20, 45, 110), "RHOB": (2.25, 2.68, 2.45), "NPHI": (0.22, 0.03, 0.33)}
NOISE = {"GR": 4, "RHOB": 0.02, "NPHI": 0.015}
BED_SAMPLES = 25
DEPTH_M = 1000 + 0.2 * np.arange(600)


def add_rocks(project, name, seed, labelled=True, lacks=(), rocks=3, **changes):
    """Add a well and return each sample's rock. ``changes`` alter logs before they are stored."""
    rng = np.random.default_rng(seed)
    beds = rng.permutation(np.arange(DEPTH_M.size // BED_SAMPLES) % rocks)
    truth = np.repeat(beds, BED_SAMPLES)
    logs = {
        log: np.array(values)[truth] + NOISE[log] * rng.standard_normal(truth.size)
        for log, values in RESPONSE.items()
        if log not in lacks
    }
    add_curves(project, name, DEPTH_M, **{k: changes.get(k, np.array)(v) for k, v in logs.items()})
    if labelled:
        tops = DEPTH_M[::BED_SAMPLES]
        add_table(project, name, "labels", "core", label=ROCKS[beds], top_m=tops, base_m=tops + 5)
    return truth


def with_gap(values):
    return np.where((DEPTH_M >= 1020) & (DEPTH_M < 1030), np.nan, values)
