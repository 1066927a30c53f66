"""A shaly sand as a forward model: porosity, shale and saturation in, elastic rock out."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.rockphysics.elastic import Elastic, Values
from analysis.rockphysics.fluids import Fluid, wood
from analysis.rockphysics.gassmann import saturated_bulk
from analysis.rockphysics.granular import Pack, dry_frame
from analysis.rockphysics.minerals import MINERALS, Solid, hashin_shtrikman, mix, voigt

# What a fit may change, with its limits. Shale solids hold silt, so they can be far from pure clay.
FIT_LIMITS = {
    "stiffness": (0.0, 1.0),
    "friction": (0.0, 1.0),
    "contacts": (3.0, 25.0),
    "clay_bulk_gpa": (8.0, 60.0),
    "clay_shear_gpa": (2.0, 40.0),
    "clay_density": (2.2, 2.95),
}
FEWEST_TO_FIT = 20
MOST_TO_FIT = 1500
# A misfit in ln velocity or density beyond this counts as an outlier, such as another lithology.
USUAL_MISFIT = 0.04
# Moving a value across its whole range costs as much as this share of the samples being outliers.
PULL = 0.2


@dataclass(frozen=True)
class RockModel:
    """Sand and clay grains mixed by Hill, a frame between soft and stiff sand, then Gassmann."""

    brine: Fluid
    hydrocarbon: Fluid
    sand: Solid = MINERALS["quartz"]
    clay: Solid = MINERALS["clay"]
    carbonate: Solid = MINERALS["dolomite"]
    pack: Pack = field(default_factory=Pack)
    stiffness: float = 0.0

    def grain(self, shale: Values) -> Solid:
        return mix([1 - shale, shale], [self.sand, self.clay])

    def clastic(self, porosity: Values, shale: Values, water: Values = 1.0) -> Elastic:
        """``shale`` is the clay's share of the solid. NaN above critical porosity."""
        return self._filled(self.grain(shale), porosity, water, self.stiffness)

    def carbonate_rock(self, porosity: Values, water: Values = 1.0) -> Elastic:
        """Carbonates are cemented, so they always take the stiff frame."""
        return self._filled(self.carbonate, porosity, water, 1.0)

    def bound(self, porosity: FloatArray, upper: bool, shale: float = 0.0) -> Elastic:
        """A Hashin-Shtrikman bound on sand, clay and brine."""
        shares = [(1 - porosity) * (1 - shale), (1 - porosity) * shale, porosity]
        phases = [self.sand, self.clay, Solid(self.brine.bulk_gpa, 0.0, self.brine.density)]
        bulk, shear = [float(p.bulk_gpa) for p in phases], [float(p.shear_gpa) for p in phases]
        moduli = hashin_shtrikman(shares, bulk, shear, upper)
        return Elastic.from_moduli(*moduli, voigt(shares, [p.density for p in phases]))

    def _filled(self, grain: Solid, porosity: Values, water: Values, stiffness: float) -> Elastic:
        fluid = wood(self.brine, self.hydrocarbon, water)
        bulk, shear = dry_frame(grain, porosity, self.pack, stiffness)
        return Elastic.from_moduli(
            saturated_bulk(bulk, grain.bulk_gpa, fluid.bulk_gpa, porosity),
            shear,
            (1 - porosity) * grain.density + porosity * fluid.density,
        )

    @property
    def adjustable(self) -> dict[str, float]:
        values = self.stiffness, self.pack.friction, self.pack.contacts, *vars(self.clay).values()
        return dict(zip(FIT_LIMITS, map(float, values), strict=True))

    def adjusted(self, **changes: float) -> "RockModel":
        stiffness, friction, contacts, *clay = (self.adjustable | changes).values()
        pack = replace(self.pack, friction=friction, contacts=contacts)
        return replace(self, stiffness=stiffness, pack=pack, clay=Solid(*clay))


@dataclass(frozen=True, eq=False)
class RockSamples:
    """What is known of the rock at some depths or times."""

    elastic: Elastic
    porosity: FloatArray
    shale: FloatArray
    water: FloatArray

    @classmethod
    def joined(cls, parts: Sequence["RockSamples"]) -> "RockSamples":
        vp, vs, density, *rest = np.hstack(
            [
                [p.elastic.vp, p.elastic.vs, p.elastic.density, p.porosity, p.shale, p.water]
                for p in parts
            ]
        )
        return cls(Elastic(vp, vs, density), *rest)

    def __getitem__(self, rows: Any) -> "RockSamples":
        return RockSamples(
            self.elastic[rows], self.porosity[rows], self.shale[rows], self.water[rows]
        )

    def misfit(self, model: RockModel) -> FloatArray:
        """``ln(modelled / measured)`` of Vp, Vs and density: (3, samples)."""
        made, seen = model.clastic(self.porosity, self.shale, self.water), self.elastic
        return np.log([made.vp / seen.vp, made.vs / seen.vs, made.density / seen.density])


def fit(model: RockModel, samples: RockSamples, free: Collection[str] = FIT_LIMITS) -> RockModel:
    """Adjust the frame and the clay until the model best gives the measured Vp, Vs and density."""
    from scipy.optimize import least_squares

    names = [name for name in FIT_LIMITS if name in free]
    if not names:
        return model
    rows = np.flatnonzero(np.isfinite(samples.misfit(model)).all(axis=0))
    if rows.size < FEWEST_TO_FIT:
        raise UserError(
            f"Only {rows.size} samples have velocities, density, shale volume and a porosity below "
            "critical: too few to fit the rock model. Widen the depth range, or set fit=false."
        )
    thinned = samples[rows[:: -(-rows.size // MOST_TO_FIT)]]
    low, high = np.array([FIT_LIMITS[name] for name in names]).T
    start = np.clip((np.array([model.adjustable[n] for n in names]) - low) / (high - low), 0.1, 0.9)

    pull = np.sqrt(PULL * thinned.porosity.size)

    def trial(scaled: FloatArray) -> RockModel:
        return model.adjusted(
            **dict(zip(names, (low + scaled * (high - low)).tolist(), strict=True))
        )

    def residuals(scaled: FloatArray) -> FloatArray:
        misfit = thinned.misfit(trial(scaled)) / USUAL_MISFIT
        # Squared, this is Cauchy's loss. The pull to the start settles what samples leave open.
        robust = np.sign(misfit) * np.sqrt(np.log1p(misfit**2))
        return np.append(robust, pull * (scaled - start))

    best = least_squares(residuals, start, bounds=(0, 1), ftol=1e-4, max_nfev=40)
    return trial(best.x)
