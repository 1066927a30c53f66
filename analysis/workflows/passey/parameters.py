"""Parameters of the ΔlogR workflow."""

from typing import Any, Literal

from analysis.geochemistry.maturity import Kerogen
from analysis.geochemistry.passey import Form
from analysis.workflows.common.selection import WellParameters
from analysis.workflows.engine.parameters import parameter

TOPIC = "passey"
LomSource = Literal["maturity", "s2-toc", "fit"]
Mask = Literal["reservoir", "tight", "salt", "bad-hole"]
BASE_OF: dict[Form, str] = {"sonic": "dt_base", "density": "rhob_base", "neutron": "nphi_base"}
BASELINE_VALUES = ("r_base", *BASE_OF.values())
BASELINE_INTERVAL = ("baseline_top_m", "baseline_base_m")
# What is kept for each well and zone.
SAVED = (*BASELINE_VALUES, *BASELINE_INTERVAL, "lom", "lom_from", "kerogen", "background_toc")


class PasseyParameters(WellParameters):
    form: Form | None = parameter(
        None, "The porosity log to overlay. Default: the first of these that the well has."
    )
    r_base: float | None = parameter(
        None, "Resistivity of lean rock.", label="Resistivity", unit="ohm.m", gt=0
    )
    dt_base: float | None = parameter(
        None, "Slowness of lean rock.", label="Sonic", unit="us/ft", ge=30, le=250
    )
    rhob_base: float | None = parameter(
        None, "Density of lean rock.", label="Density", unit="g/cm3", ge=1, le=3.5
    )
    nphi_base: float | None = parameter(
        None, "Neutron porosity of lean rock.", label="Neutron", unit="v/v", ge=-0.15, le=1
    )
    baseline_top_m: float | None = parameter(
        None, "Top of the interval whose medians are the baseline.", label="From", unit="m"
    )
    baseline_base_m: float | None = parameter(None, "Base of that interval.", label="To", unit="m")
    lom: float | None = parameter(None, "Level of organic metamorphism.", label="LOM", ge=0, le=20)
    lom_from: LomSource | None = parameter(
        None,
        "Where LOM comes from if not typed: Ro or Tmax (the default), the S2-TOC chart, "
        "or a fit to lab TOC.",
        label="LOM from",
    )
    kerogen: Kerogen | None = parameter(
        None, "Kerogen type on the S2-TOC chart. Default: II.", label="Kerogen type"
    )
    immature_hi: float | None = parameter(
        None,
        "HI of the immature kerogen on that chart. Default: 550 for type II, 200 for III.",
        label="Immature HI",
        unit="mg/g TOC",
        gt=0,
        le=1200,
    )
    background_toc: float | None = parameter(
        None,
        "TOC of the baseline rock. Default: 0; 0.8 is common.",
        label="Background",
        unit="wt%",
        ge=0,
        le=10,
    )
    masks: tuple[Mask, ...] = parameter((), "Leave TOC empty in these rocks.", label="Mask out")

    def over(self, *saved: dict[str, Any]) -> "PasseyParameters":
        """These parameters, with saved values wherever none was given. Later saves win."""
        merged: dict[str, Any] = {}
        for layer in (*saved, self.model_dump(exclude_none=True)):
            if any(name in layer for name in BASELINE_INTERVAL):
                merged = {k: v for k, v in merged.items() if k not in BASELINE_VALUES}
            if "lom_from" in layer:
                merged.pop("lom", None)
            merged |= layer
        return self.parse(merged)
