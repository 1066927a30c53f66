"""Layer 1/Q as the slope of accumulated attenuation against travel time.

Both methods end here. From a VSP, t* is measured; from sonic drift, it is the drift times
``pi / ln(f_sonic / f_seismic)``. Attenuation accumulates without jumps, so one broken line is
fitted through all layers, which pins a layer's slope far better than its own levels alone do.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from analysis.attenuation.gather import neighbours, running_median
from analysis.attenuation.quality import LEAST_SIGNIFICANCE
from analysis.model.arrays import BoolArray, FloatArray

OUTLIER_DEVIATIONS = 5.0
# The stated errors count as this many observations of the scatter, which matters with few levels.
_PRIOR_LEVELS = 3
_MOST_CORRELATION = 0.9
_MOST_BREAKS = 10


@dataclass(frozen=True, eq=False)
class Profile:
    """Attenuation time and its error at increasing depths, against one-way travel time."""

    depth_m: FloatArray
    time_s: FloatArray
    t_star_s: FloatArray
    error_s: FloatArray

    def select(self, rows: BoolArray) -> "Profile":
        return Profile(
            self.depth_m[rows], self.time_s[rows], self.t_star_s[rows], self.error_s[rows]
        )


@dataclass(frozen=True, eq=False)
class LayerFit:
    """``inverse_q`` has one value a layer, and ``duration_s`` is the travel time across each.

    ``scatter`` is the observed error of a level over its stated one. ``coverage_factor`` turns a
    standard error into half a 95 % interval.
    """

    inverse_q: FloatArray
    covariance: FloatArray
    duration_s: FloatArray
    fitted_s: FloatArray
    scatter: float
    coverage_factor: float

    def mean(self, layers: slice = slice(None)) -> tuple[float, float]:
        """The effective 1/Q across a run of layers, and its standard error."""
        share = np.zeros(len(self.duration_s))
        share[layers] = self.duration_s[layers]
        if share.sum() <= 0:
            return np.nan, np.nan
        share /= share.sum()
        return float(share @ self.inverse_q), float(np.sqrt(abs(share @ self.covariance @ share)))


def fit_layers(profile: Profile, edges_m: FloatArray, smeared_levels: int = 1) -> LayerFit:
    """Weighted least squares, with errors that allow for correlation from level to level.

    Leftover reflections disturb runs of levels alike. The residuals' own size and lag-one
    correlation therefore set the error bars. Where t* was measured after a filter across
    ``smeared_levels``, the model is smeared the same way, and so are the errors.
    """
    edges_s = np.interp(edges_m, profile.depth_m, profile.time_s)
    spent_s = np.column_stack(
        [
            np.interp(profile.depth_m.clip(top, base), profile.depth_m, profile.time_s) - top_s
            for top, base, top_s in zip(edges_m[:-1], edges_m[1:], edges_s[:-1], strict=True)
        ]
    )
    # A median smears like a mean where noise rules, and not at all where the trend does.
    runs = neighbours(spent_s, smeared_levels)
    spent_s = (runs.mean(axis=-1) + np.median(runs, axis=-1)) / 2
    design = np.column_stack([np.ones(len(spent_s)), spent_s]) / profile.error_s[:, None]
    solver = np.linalg.pinv(design, 1e-9)
    solution = solver @ (profile.t_star_s / profile.error_s)
    residual = profile.t_star_s / profile.error_s - design @ solution

    levels, unknowns = len(residual), round(float(np.sum(design * solver.T)))
    least = (smeared_levels - 1) / (smeared_levels + 1)
    correlation = max(_lag_one(residual, unknowns), least)
    lag = np.arange(levels)
    spread = solver @ (correlation**lag)[np.abs(lag[:, None] - lag)]
    freedom = max(levels - float(np.sum(design.T * spread)), 0.0)
    variance = (residual @ residual + _PRIOR_LEVELS) / (freedom + _PRIOR_LEVELS)
    # The correlation is itself uncertain, which costs about two thirds of the freedom.
    independent = freedom * (1 - correlation) / (1 + correlation) / 3 + _PRIOR_LEVELS
    return LayerFit(
        solution[1:],
        variance * (spread @ solver.T)[1:, 1:],
        np.diff(edges_s),
        design @ solution * profile.error_s,
        float(np.sqrt(variance)),
        float(stdtrit(independent, 0.975)),
    )


def indistinct_layer(fit: LayerFit, edges_m: FloatArray, thin_m: float) -> tuple[int, int] | None:
    """The thinnest layer that differs neither from zero nor from a neighbour, and their edge.

    Left alone it would only loosen the fit on either side. Of two such neighbours the thinner is
    taken, which gains most.
    """
    thickness_m, variance = np.diff(edges_m), np.diag(fit.covariance)
    for thin in np.argsort(thickness_m)[: np.count_nonzero(thickness_m < thin_m)].tolist():
        if fit.inverse_q[thin] ** 2 > LEAST_SIGNIFICANCE**2 * variance[thin]:
            continue
        beside = [other for other in (thin - 1, thin + 1) if 0 <= other < len(thickness_m)]
        for other in sorted(beside, key=lambda other: thickness_m[other]):
            spread = variance[thin] + variance[other] - 2 * fit.covariance[thin, other]
            if (fit.inverse_q[thin] - fit.inverse_q[other]) ** 2 <= 4 * spread:
                return thin, max(thin, other)
    return None


def outliers(profile: Profile) -> BoolArray:
    """Levels far off the run of their neighbours, as at a badly clamped geophone."""
    if len(profile.depth_m) < 9:
        return np.zeros(len(profile.depth_m), bool)
    t_star_s, depth_m = profile.t_star_s, profile.depth_m
    slope = running_median(np.gradient(t_star_s, depth_m), 15)
    carried = neighbours(t_star_s, 7) + slope[:, None] * (depth_m[:, None] - neighbours(depth_m, 7))
    deviation = np.abs(t_star_s - np.median(np.delete(carried, 3, 1), axis=1)) / profile.error_s
    far: BoolArray = deviation > OUTLIER_DEVIATIONS * max(1.48 * float(np.median(deviation)), 1.0)
    return far


def find_breaks(profile: Profile, least_thickness_m: float) -> FloatArray:
    """Depths where the slope changes by more than the scatter explains, for wells with no tops.

    Breaks are added one at a time and moved to their best places; an information criterion then
    says how many to keep.
    """
    depth_m, levels = profile.depth_m, len(profile.depth_m)
    places = np.arange(3, levels - 3, max(levels // 200, 1))
    clear = np.minimum(depth_m[places] - depth_m[0], depth_m[-1] - depth_m[places])
    places = places[clear >= least_thickness_m]
    weight = 1 / profile.error_s[:, None]
    below = np.arange(levels)[:, None] > places
    hinges = below * (profile.time_s[:, None] - profile.time_s[places]) * weight
    line = np.column_stack([np.ones(levels), profile.time_s]) * weight
    crowded = (np.abs(depth_m[places, None] - depth_m[places]) < least_thickness_m) | (
        np.abs(places[:, None] - places) < 3
    )

    def unexplained(chosen: list[int], values: FloatArray) -> FloatArray:
        basis = np.linalg.qr(np.column_stack([line, hinges[:, chosen]]))[0]
        rest: FloatArray = values - basis @ (basis.T @ values)
        return rest

    observed = profile.t_star_s / profile.error_s

    def best(others: list[int]) -> int:
        free = unexplained(others, hinges)
        gain = (observed @ free) ** 2 / ((free**2).sum(axis=0) + 1e-12)
        return int(np.where(crowded[others].any(axis=0), -1, gain).argmax())

    chosen: list[int] = []
    models = [chosen]
    while len(chosen) < min(_MOST_BREAKS, levels // 6) and not crowded[chosen].any(axis=0).all():
        chosen = [*chosen, best(chosen)]
        for _ in range(3 * len(chosen)):
            chosen = [*chosen[1:], best(chosen[1:])]
        models.append(chosen)
    residuals = [unexplained(model, observed) for model in models]
    unknowns = 2 + 2 * len(chosen)
    correlation = _lag_one(residuals[-1], unknowns)
    variance = max(float(residuals[-1] @ residuals[-1]) / max(levels - unknowns, 1), 0.25)
    penalty = 3 * np.log(levels) * variance * (1 + correlation) / (1 - correlation)
    scores = [r @ r + penalty * len(model) for r, model in zip(residuals, models, strict=True)]
    return np.sort(depth_m[places[models[int(np.argmin(scores))]]])


def _lag_one(residual: FloatArray, unknowns: int) -> float:
    """Correlation between neighbours, corrected for the part that the fit has absorbed."""
    observed = float(residual[1:] @ residual[:-1] / (residual @ residual + 1e-300))
    corrected = observed + (unknowns * (1 + observed) + 2 * observed) / len(residual)
    return float(np.clip(corrected, 0.0, _MOST_CORRELATION))
