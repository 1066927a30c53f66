"""Parameters that the rock physics workflows share: curves, fluids, grains and the frame."""

from typing import Any, Literal

from analysis.model.errors import UserError
from analysis.rockphysics import fluids, granular
from analysis.rockphysics.fluids import Fluid
from analysis.rockphysics.minerals import MINERALS, Solid, mix
from analysis.rockphysics.model import FIT_LIMITS, RockModel
from analysis.workflows.engine.parameters import Parameters, parameter

Hydrocarbon = Literal["oil", "gas"]
Mineral = Literal["quartz", "feldspar", "calcite", "dolomite", "anhydrite", "clay"]

_INTERPRETED = "Default: the well's own {}, else that of the petrophysics workflow."


class ReservoirParameters(Parameters):
    porosity: str | None = parameter(None, _INTERPRETED.format("PHIT"), label="Porosity curve")
    shale: str | None = parameter(None, _INTERPRETED.format("VSH"), label="Shale curve")
    saturation: str | None = parameter(None, _INTERPRETED.format("SW"), label="Saturation curve")
    recompute: bool = parameter(
        False, "Pass over imported PHIT, VSH and SW curves.", label="Raw logs only"
    )


class FluidParameters(Parameters):
    hydrocarbon: Hydrocarbon | None = parameter(
        None,
        "What shares the pores with brine. Default: gas if neutron and density cross over widely "
        "in the pay, else oil.",
    )
    temperature_c: float = parameter(
        80.0, "Of the reservoir.", label="Temperature", unit="°C", ge=10, le=200
    )
    pore_pressure_mpa: float = parameter(
        25.0, "Of the fluids.", label="Pore pressure", unit="MPa", ge=1, le=100
    )
    salinity_ppm: float = parameter(
        50_000.0, "As sodium chloride.", label="Salinity", unit="ppm", ge=0, le=300_000
    )
    oil_api: float = parameter(
        32.0, "At the surface.", label="Oil gravity", unit="API", ge=5, le=70
    )
    gas_oil_ratio: float = parameter(
        60.0, "Gas dissolved in the oil.", label="Gas-oil ratio", unit="L/L", ge=0, le=400
    )
    gas_gravity: float = parameter(0.65, "Relative to air.", ge=0.55, le=1.5)

    def pore_fluid(self, name: str, warnings: list[str]) -> Fluid:
        conditions = self.temperature_c, self.pore_pressure_mpa
        if name == "brine":
            return fluids.brine(*conditions, self.salinity_ppm)
        if name == "gas":
            return fluids.gas(*conditions, self.gas_gravity)
        most = fluids.most_dissolved_gas(*conditions, self.oil_api, self.gas_gravity)
        if self.gas_oil_ratio > most:
            warnings.append(
                f"At {self.pore_pressure_mpa:g} MPa this oil can hold only {most:.0f} L/L of gas, "
                f"which is used in place of {self.gas_oil_ratio:g}."
            )
        return fluids.oil(
            *conditions, self.oil_api, min(self.gas_oil_ratio, most), self.gas_gravity
        )


class GrainParameters(Parameters):
    minerals: tuple[Mineral, ...] = parameter(
        (), "The grains outside the shale. Default: quartz in a model, from the logs otherwise."
    )
    fractions: tuple[float, ...] = parameter((), "One for each mineral, summing to 1.")
    critical_porosity: float = parameter(
        0.40, "Above it the grains are a suspension.", unit="v/v", ge=0.15, le=0.6
    )

    def grains(self) -> Solid:
        names = self.minerals or ("quartz",)
        shares = self.fractions or (1.0,)
        if len(shares) != len(names):
            raise UserError(
                f"Give one fraction for each mineral ({', '.join(names)}); "
                f"there are {len(self.fractions)}."
            )
        return mix(shares, [MINERALS[name] for name in names])


def _adjustable(name: str, label: str, help: str, unit: str = "") -> Any:
    low, high = FIT_LIMITS[name]
    return parameter(None, f"{help} Default: fitted.", label=label, unit=unit, ge=low, le=high)


class ModelParameters(GrainParameters, FluidParameters):
    pressure_mpa: float = parameter(
        20.0, "Overburden less pore pressure.", label="Effective pressure", unit="MPa", ge=1, le=80
    )
    contacts: float | None = _adjustable("contacts", "Contacts", "Per grain, at critical porosity.")
    contacts_from_porosity: bool = parameter(
        False, "Take the contacts from the critical porosity, which must be 0.384 or less."
    )
    carbonate: Literal["dolomite", "calcite"] = parameter("dolomite", "For the carbonate line.")
    fit: bool = parameter(
        True,
        "Fit what is not given of the frame and the clay to the wells. Otherwise it is soft sand "
        "with 8.6 contacts and no slip, and clay of 21 GPa, 7 GPa and 2.58 g/cm3.",
        label="Fit to the wells",
    )
    stiffness: float | None = _adjustable("stiffness", "Frame", "0 is soft sand, 1 stiff sand.")
    friction: float | None = _adjustable("friction", "Friction", "The share of contacts that hold.")
    clay_bulk_gpa: float | None = _adjustable("clay_bulk_gpa", "Clay bulk", "Modulus.", "GPa")
    clay_shear_gpa: float | None = _adjustable("clay_shear_gpa", "Clay shear", "Modulus.", "GPa")
    clay_density: float | None = _adjustable("clay_density", "Clay density", "Dry.", "g/cm3")

    @property
    def free(self) -> list[str]:
        """What a fit may change."""
        return [name for name in FIT_LIMITS if self.fit and name not in self._fixed]

    @property
    def _fixed(self) -> dict[str, float]:
        given = self.model_dump(include=set(FIT_LIMITS), exclude_none=True)
        if self.contacts_from_porosity:
            given["contacts"] = granular.contacts_at(self.critical_porosity)
        return given

    def rock_model(self, hydrocarbon: Hydrocarbon, warnings: list[str]) -> RockModel:
        """The model before any fit."""
        return RockModel(
            self.pore_fluid("brine", warnings),
            self.pore_fluid(hydrocarbon, warnings),
            self.grains(),
            carbonate=MINERALS[self.carbonate],
            pack=granular.Pack(self.pressure_mpa, self.critical_porosity),
        ).adjusted(**self._fixed)
