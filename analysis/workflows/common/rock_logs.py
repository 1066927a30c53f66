"""A well as rock physics sees it: velocities, density, lithology, porosity and fluids."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.curve import Curve
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from analysis.model.units import SLOWNESS_TO_VELOCITY
from analysis.rockphysics import lithology, shear
from analysis.rockphysics.elastic import Elastic
from analysis.rockphysics.fluids import wood
from analysis.rockphysics.model import RockSamples
from analysis.seismic.resampling import blurred, filled
from analysis.store.well import Well
from analysis.workflows.common.rock_parameters import (
    FluidParameters,
    Hydrocarbon,
    ReservoirParameters,
)
from analysis.workflows.engine import runner

# Lithology is read from logs smoothed to about the sonic tool's resolution.
SMOOTHING_M = 1.5
# A log shorter than this many smoothing lengths is mostly edge, and is taken as it is.
FEWEST_WINDOWS = 10
# Where a shear log ends, its departure from the prediction is averaged over this distance.
BLEND_M = 50.0
# Pay is rock with less water and shale, and more porosity, than these.
PAY_WATER, PAY_SHALE, PAY_POROSITY = 0.7, 0.5, 0.06
# Pay whose neutron and density separate by more than this, on top of shale's share, holds gas.
SEPARATION_IN_GAS = -0.115
# Poisson's ratio is negative below the square root of two; no solid goes below this.
LOWEST_VP_VS = (4 / 3) ** 0.5

FROM_PETROPHYSICS = " from petrophysics"

_SLOWNESS_OF = {"VP": "DT", "VS": "DTS"}
_INTERPRETED = {"PHIT": "porosity", "VSH": "shale", "SW": "saturation"}


def velocity(well: Well, family: str, selector: str | None = None) -> Curve | None:
    """``VP`` or ``VS`` in m/s: the curve named, else a measured slowness or velocity log."""
    if selector:
        curve: Curve | None = well.curve(selector)
    else:
        curve = well.find(_SLOWNESS_OF[family], True) or well.find(family, True)
    if curve is None:
        return None
    if curve.unit not in ("us/ft", "m/s"):
        raise UserError(
            f"{curve.name} of {well.name} is in '{curve.unit}', not a slowness or a velocity. "
            "Set its family and unit in the Data tab."
        )
    values = np.where(curve.values > 0, curve.values, np.nan)
    values = values if curve.unit == "m/s" else SLOWNESS_TO_VELOCITY / values
    return Curve(curve.name, curve.depth_m, _plausible(values, family), "m/s", family)


def _plausible(values: FloatArray, family: str) -> FloatArray:
    low, high = FAMILIES[family].plausible
    return np.where((values >= low) & (values <= high), values, np.nan)


def _log(well: Well, family: str, depth_m: FloatArray) -> FloatArray:
    curve = well.find(family, measured=True)
    return _plausible(curve.at(depth_m), family) if curve else np.full(depth_m.size, np.nan)


def _smooth(values: FloatArray, depth_m: FloatArray) -> FloatArray:
    from scipy.ndimage import median_filter

    step_m = Curve("", depth_m, values).step_m
    size = int(SMOOTHING_M / step_m) | 1 if step_m else 1
    if size == 1 or np.isfinite(values).sum() < FEWEST_WINDOWS * size:
        return values
    return np.where(np.isnan(values), np.nan, median_filter(filled(values), size))


def running_mean(values: FloatArray, step_m: float, length_m: float) -> FloatArray:
    """A Gaussian as wide as a plain mean over that length. Gaps stay gaps."""
    return blurred(values, step_m, 0.6 / length_m) if length_m > step_m > 0 else values


def _separation(well: Well, depth_m: FloatArray) -> FloatArray:
    """Neutron minus density porosity, in limestone units."""
    neutron, density = (_log(well, family, depth_m) for family in ("NPHI", "RHOB"))
    return _smooth(neutron - (2.71 - density) / 1.71, depth_m)


def carbonate_share(well: Well, depth_m: FloatArray, shale: FloatArray) -> FloatArray:
    """The share of the solid that neutron and density show to be carbonate."""
    separation = _separation(well, depth_m)
    return np.asarray(lithology.lithology_fractions(shale, separation, np.zeros(depth_m.size))[1])


class Reservoir:
    """Porosity, shale volume and saturation. ``sources`` names where each one read came from."""

    def __init__(self, well: Well, params: ReservoirParameters) -> None:
        self.well, self.params = well, params
        self.sources: dict[str, str] = {}

    def curve(self, family: str) -> Curve:
        well, selector = self.well, getattr(self.params, _INTERPRETED[family])
        curve = None if self.params.recompute else well.find(family, measured=True)
        if selector:
            curve = well.curve(selector)
        elif curve is None or (curve.points and well.datasets("logs", computed=False)):
            table = runner.run(well.project, "petrophysics", well=well.name).tables["curves"]
            depth, values = table["depth_m"].to_numpy(), table[family].to_numpy()
            curve = Curve(family + FROM_PETROPHYSICS, depth, values)
        if np.isfinite(curve.values).any() and np.nanmedian(curve.values) > 1:
            raise UserError(
                f"{curve.name} of {well.name} is mostly above 1, so it is no fraction. "
                "If it is in percent, set its unit in the Data tab."
            )
        self.sources[family] = curve.name
        return curve


class RockLogs:
    """Every array is on the depths of the sonic log, and is worked out when first asked for."""

    def __init__(
        self,
        well: Well,
        curves: ReservoirParameters,
        fluids: FluidParameters,
        warnings: list[str],
        selectors: Sequence[str | None] = (None, None, None),
    ) -> None:
        """``selectors`` name the Vp, Vs and density curves to use in place of measured ones."""
        self.well, self.fluids, self.warnings = well, fluids, warnings
        self.reservoir, self.selectors = Reservoir(well, curves), selectors
        sonic = velocity(well, "VP", selectors[0])
        if sonic is None or np.isnan(sonic.values).all():
            raise UserError(f"{well.name} has no sonic log (DT or VP). Import one.")
        self.depth_m, self.vp, self.step_m = sonic.depth_m, sonic.values, sonic.step_m

    @cached_property
    def density(self) -> FloatArray:
        named = self.selectors[2]
        return (
            self.well.curve(named).at(self.depth_m)
            if named
            else _log(self.well, "RHOB", self.depth_m)
        )

    @cached_property
    def porosity(self) -> FloatArray:
        return self.reservoir.curve("PHIT").at(self.depth_m).clip(0)

    @cached_property
    def shale(self) -> FloatArray:
        return self.reservoir.curve("VSH").at(self.depth_m).clip(0, 1)

    @cached_property
    def water(self) -> FloatArray:
        """Water saturation, which is 1 where it is not known and outside porous, sandy rock."""
        logged = self.reservoir.curve("SW").at(self.depth_m).clip(0, 1)
        wet = np.isnan(logged) | (self.shale > PAY_SHALE) | ~(self.porosity >= PAY_POROSITY)
        return np.where(wet, 1.0, logged)

    @cached_property
    def pay(self) -> BoolArray:
        return self.water < PAY_WATER

    @cached_property
    def hydrocarbon(self) -> Hydrocarbon:
        if self.fluids.hydrocarbon:
            return self.fluids.hydrocarbon
        excess = (self.separation - self.shale * lithology.SEPARATION_IN_SHALE)[self.water < 0.5]
        excess = excess[np.isfinite(excess)]
        return "gas" if excess.size and np.percentile(excess, 25) < SEPARATION_IN_GAS else "oil"

    @cached_property
    def separation(self) -> FloatArray:
        return _separation(self.well, self.depth_m)

    @cached_property
    def fractions(self) -> FloatArray:
        """Lithology from the raw logs, or with a shale curve that was named. An imported shale
        curve stands in where there is no gamma ray."""
        if self.reservoir.params.shale:
            return self.fractions_with(self.shale)
        total, free, shale = (_log(self.well, name, self.depth_m) for name in ("GR", "CGR", "VSH"))
        gamma = free if np.isfinite(free).sum() > np.isfinite(total).sum() / 2 else total
        gamma = _smooth(gamma, self.depth_m)
        if np.isfinite(logged := gamma[np.isfinite(self.vp)]).any():
            clean, shaly = lithology.gamma_picks(logged)
            gamma = (gamma - clean) / (shaly - clean)
        return self.fractions_with(np.where(np.isnan(gamma), shale, gamma))

    @cached_property
    def clastic(self) -> BoolArray:
        """Where the logs do not clearly show carbonate."""
        return np.asarray(self.fractions[0] + self.fractions[3] > 0.4)

    def fractions_with(self, shale: FloatArray) -> FloatArray:
        """Where no log tells the lithology, it is half sandstone and half shale."""
        found = lithology.lithology_fractions(shale, self.separation, self.vp)
        if unknown := int((np.isnan(found[0]) & np.isfinite(self.vp)).sum()):
            self.warnings.append(
                f"{self.well.name}: {unknown} depths have no shale indicator, and are taken as "
                "half sand and half shale."
            )
        return np.where(np.isnan(found), np.array([[0.5], [0], [0], [0.5]]), found)

    @cached_property
    def measured_vs(self) -> FloatArray:
        curve = velocity(self.well, "VS", self.selectors[1])
        return curve.at(self.depth_m) if curve else np.full(self.depth_m.size, np.nan)

    @cached_property
    def predicted_vs(self) -> FloatArray:
        """Greenberg-Castagna, through Gassmann in pay. It never looks at a shear log."""
        vs = shear.brine_shear(self.vp, self.fractions)
        knows_fluid = self.well.has("RT") or self.reservoir.params.saturation or self.well.has("SW")
        if knows_fluid and np.isfinite(self.density).any() and (pay := self.pay).any():
            brine = self.fluids.pore_fluid("brine", self.warnings)
            other = self.fluids.pore_fluid(self.hydrocarbon, self.warnings)
            vs[pay] = shear.shear_with_hydrocarbon(
                self.vp[pay],
                self.density[pay],
                self.fractions[:, pay],
                self.porosity[pay],
                wood(brine, other, self.water[pay]),
                brine,
            )
        return vs

    @cached_property
    def vs(self) -> FloatArray:
        """Measured where it can be; else a saved prediction, or a new one joined on smoothly."""
        measured = np.where(self.vp > LOWEST_VP_VS * self.measured_vs, self.measured_vs, np.nan)
        lacking = np.isnan(measured) & np.isfinite(self.vp)
        if not lacking.any():
            return measured
        saved = self.well.find("VS_PREDICTED")
        guess = saved.at(self.depth_m) if saved else np.full(measured.size, np.nan)
        if np.isnan(guess[lacking]).any():
            guess = np.where(np.isnan(guess), self.predicted_vs, guess)
        share = lacking.sum() / np.isfinite(self.vp).sum()
        if share > 0.02:
            self.warnings.append(
                f"{self.well.name}: measured shear is missing over {share:.0%} of the sonic, so "
                f"{saved.name if saved else 'an uncalibrated prediction'} stands in."
            )
        if np.isfinite(measured / guess).any():
            guess = guess * filled(blurred(measured / guess, self.step_m or 1.0, 1 / BLEND_M))
        return np.where(lacking, guess, measured)

    @cached_property
    def elastic(self) -> Elastic:
        if np.isnan(self.density).all():
            self.well.curve("RHOB")
            raise UserError(f"{self.well.name} has no density at the depths of its sonic log.")
        return Elastic(self.vp, self.vs, self.density)

    @cached_property
    def samples(self) -> RockSamples:
        return RockSamples(self.elastic, self.porosity, self.shale, self.water)

    def smoothed(self, length_m: float) -> RockSamples:
        """Slowness is averaged, not velocity, as a longer sonic tool would."""
        rock = self.elastic
        logs = 1 / rock.vp, 1 / rock.vs, rock.density, self.porosity, self.shale, self.water
        slow, shear_slow, density, *rest = (running_mean(v, self.step_m, length_m) for v in logs)
        return RockSamples(Elastic(1 / slow, 1 / shear_slow, density), *rest)


def field_hydrocarbon(wells: Sequence[RockLogs]) -> Hydrocarbon:
    """What a template should show: gas, unless the wells have pay and all of it is oil."""
    if wells[0].fluids.hydrocarbon:
        return wells[0].fluids.hydrocarbon
    return "oil" if {logs.hydrocarbon for logs in wells if logs.pay.any()} == {"oil"} else "gas"
