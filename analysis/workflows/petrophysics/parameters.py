"""Parameters of the petrophysics workflow."""

from dataclasses import fields
from typing import Any

from analysis.petrophysics.interpretation import (
    GammaLog,
    Interpretation,
    PorosityMethod,
    SaturationMethod,
    ShaleMethod,
    SonicMethod,
)
from analysis.petrophysics.neutron import Matrix, NeutronTool
from analysis.workflows.common.selection import WellParameters
from analysis.workflows.engine.parameters import parameter

TOPIC = "petrophysics"
KEPT = tuple(field.name for field in fields(Interpretation))


def _proposed(label: str, help: str, unit: str = "", **limits: float) -> Any:
    return parameter(None, f"{help} Default: from the logs.", label=label, unit=unit, **limits)


def _usual(name: str, label: str, help: str, unit: str = "", **limits: float) -> Any:
    default = getattr(Interpretation, name)
    return parameter(None, f"{help} Default: {default}.", label=label, unit=unit, **limits)


class PetrophysicsParameters(WellParameters):
    """What is not given is the zone's saved value, else the well's, else the default."""

    gamma_log: GammaLog | None = parameter(
        None, "Default: the uranium-free CGR where the well has one.", label="Gamma log"
    )
    shale_method: ShaleMethod | None = _usual(
        "shale_method", "Shale volume", "A transform of the gamma index, or N-D separation."
    )
    gr_clean: float | None = _proposed("Clean line", "Gamma ray of clean rock.", "API", ge=0)
    gr_shale: float | None = _proposed("Shale line", "Gamma ray of shale.", "API", gt=0)
    porosity_method: PorosityMethod | None = _usual(
        "porosity_method",
        "Porosity",
        "Auto takes neutron-density, else density, sonic or neutron; in bad hole, sonic.",
    )
    matrix: Matrix | None = _proposed("Matrix", "Sets the neutron scale and the matrix values.")
    neutron_tool: NeutronTool | None = _usual(
        "neutron_tool", "Neutron tool", "Sets the conversion from limestone units."
    )
    rho_matrix: float | None = parameter(
        None, "In place of the matrix's.", label="Matrix density", unit="g/cm3", ge=1.8, le=4
    )
    rho_fluid: float | None = _usual(
        "rho_fluid", "Fluid density", "Of the flushed zone.", "g/cm3", gt=0, le=1.5
    )
    sonic_method: SonicMethod | None = _usual("sonic_method", "Sonic", "The sonic equation.")
    dt_matrix: float | None = parameter(
        None, "In place of the matrix's.", label="Matrix slowness", unit="us/ft", ge=30, le=120
    )
    dt_fluid: float | None = _usual(
        "dt_fluid", "Fluid slowness", "Of the flushed zone.", "us/ft", ge=150, le=1000
    )
    compaction: float | None = _usual(
        "compaction", "Compaction", "Divides Wyllie's porosity in loose sand.", ge=1, le=2.5
    )
    rho_shale: float | None = _proposed("Shale density", "RHOB in shale.", "g/cm3", ge=1, le=3.5)
    rho_dry_shale: float | None = _usual(
        "rho_dry_shale", "Dry shale density", "Sets the porosity of shale.", "g/cm3", ge=2, le=3.5
    )
    nphi_shale: float | None = _proposed("Shale neutron", "NPHI in shale.", "v/v", ge=-0.15, le=1)
    dt_shale: float | None = _proposed("Shale slowness", "DT in shale.", "us/ft", ge=35, le=250)
    saturation_method: SaturationMethod | None = _usual(
        "saturation_method", "Saturation", "Archie uses PHIT; the others use PHIE and VSH."
    )
    rw: float | None = _proposed(
        "Rw", "Water resistivity at formation temperature.", "ohm.m", gt=0, le=100
    )
    a: float | None = _usual("a", "a", "Tortuosity factor.", gt=0, le=5)
    m: float | None = _usual("m", "m", "Cementation exponent.", ge=1, le=5)
    n: float | None = _usual("n", "n", "Saturation exponent.", ge=1, le=8)
    r_shale: float | None = _proposed("Shale resistivity", "RT in shale.", "ohm.m", gt=0)
    vsh_cutoff: float | None = _usual(
        "vsh_cutoff", "VSH at most", "Shalier rock is not net.", "v/v", ge=0, le=1
    )
    phie_cutoff: float | None = _usual(
        "phie_cutoff", "PHIE at least", "Tighter rock is not net.", "v/v", ge=0, le=1
    )
    sw_cutoff: float | None = _usual(
        "sw_cutoff", "SW at most", "Wetter rock is not pay.", "v/v", ge=0, le=1
    )

    @property
    def given(self) -> dict[str, Any]:
        return self.model_dump(include=set(KEPT), exclude_none=True)
