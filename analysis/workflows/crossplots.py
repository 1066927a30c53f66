"""The curves behind the lithology crossplots."""

from typing import Literal

import numpy as np
import pandas as pd

from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.petrophysics import lithology
from analysis.petrophysics.endpoints import FLUIDS, EndPoint, Mud
from analysis.petrophysics.neutron import NeutronTool
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.endpoints import minerals_of
from analysis.workflows.common.hole import bad_hole_at
from analysis.workflows.common.selection import WellParameters, choose_wells, read_logs
from analysis.workflows.engine.parameters import parameter
from analysis.workflows.engine.workflow import Progress, Result, Workflow

COLUMNS = (
    Column(name="PHIA", unit="v/v", description="Apparent porosity"),
    Column(name="M", description="Sonic-density slope"),
    Column(name="N", description="Neutron-density slope"),
    Column(name="RHOMAA", unit="g/cm3", description="Apparent matrix density"),
    Column(name="UMAA", unit="b/cm3", description="Apparent matrix volumetric cross section"),
    Column(name="DTMAA", unit="us/ft", description="Apparent matrix slowness"),
    Column(name="BAD_HOLE", description="1 in washouts or where DRHO is large"),
    Column(name="BARITE", description="1 where PEF is too high for rock"),
)
_NEEDED_FOR = {"PEF": "UMAA is", "DT": "M and DTMAA are"}


class CrossplotParameters(WellParameters):
    porosity: Literal["mean", "crossplot"] = parameter(
        "mean",
        "The mean of NPHI and limestone density porosity, or true N-D crossplot porosity.",
        label="Apparent porosity",
    )
    mud: Mud = parameter("fresh", "Sets the pore fluid's end points.")
    neutron_tool: NeutronTool = parameter("modern", "Sets the sandstone and dolomite lines.")
    fluid_density: float | None = parameter(
        None, "In place of the mud's.", unit="g/cm3", gt=0, le=2
    )
    fluid_slowness: float | None = parameter(
        None, "In place of the mud's.", unit="us/ft", ge=100, le=1000
    )
    fluid_u: float | None = parameter(
        None, "In place of the mud's.", label="Fluid U", unit="b/cm3", ge=0, le=10
    )
    washout_in: float = parameter(
        1.5, "Caliper this far over bit size is bad hole.", label="Washout", unit="in", gt=0
    )
    drho_limit: float = parameter(
        0.15, "A larger density correction is bad hole.", label="DRHO limit", unit="g/cm3", gt=0
    )
    barite_pef: float = parameter(
        6.0, "A higher PEF is flagged as barite.", label="Barite PEF", unit="b/e", gt=0
    )

    @property
    def fluid(self) -> EndPoint:
        typed = {
            "density_g_cm3": self.fluid_density,
            "slowness_us_ft": self.fluid_slowness,
            "u": self.fluid_u,
        }
        return FLUIDS[self.mud].model_copy(update={k: v for k, v in typed.items() if v is not None})


def well_curves(well: Well, params: CrossplotParameters) -> pd.DataFrame:
    logs = read_logs(well, params, ["RHOB", "NPHI"], ["DT", "PEF"])
    depth, density, neutron, slowness, pef = (
        logs[name].to_numpy() for name in ("depth_m", "RHOB", "NPHI", "DT", "PEF")
    )
    minerals, fluid = minerals_of(well.project), params.fluid
    if params.porosity == "mean":
        porosity = lithology.mean_porosity(density, neutron, minerals["calcite"], fluid)
    else:
        porosity = lithology.crossplot_porosity(
            density, neutron, minerals, fluid, params.neutron_tool
        )
    u = lithology.volumetric_pef(pef, density)
    return pd.DataFrame(
        {
            "well": pd.Categorical.from_codes(np.zeros(depth.size, int), [well.name]),
            "depth_m": depth,
            "PHIA": porosity,
            "M": lithology.m_value(slowness, density, fluid),
            "N": lithology.n_value(neutron, density, fluid),
            "RHOMAA": lithology.apparent_matrix(density, porosity, fluid.density_g_cm3),
            "UMAA": lithology.apparent_matrix(u, porosity, fluid.u),
            "DTMAA": lithology.apparent_matrix(slowness, porosity, fluid.slowness_us_ft),
            "BAD_HOLE": bad_hole_at(well, depth, params.washout_in, params.drho_limit).view("i1"),
            "BARITE": (pef > params.barite_pef).view("i1"),
        }
    )


def run(project: Project, params: CrossplotParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    wells = choose_wells(project, params, ["RHOB", "NPHI"], warnings)
    warnings += [
        f"{well.name} has no {name} curve, so {outputs} empty."
        for well in wells
        for name, outputs in _NEEDED_FOR.items()
        if not well.has(name)
    ]
    curves = pd.concat([well_curves(well, params) for well in wells], ignore_index=True)
    if curves["PHIA"].isna().all():
        raise UserError("No depth in this range has both RHOB and NPHI. Choose another range.")
    summary = {
        "wells": [well.name for well in wells],
        "samples": int(curves["PHIA"].count()),
        "bad_hole_samples": int(curves["BAD_HOLE"].sum()),
        "barite_samples": int(curves["BARITE"].sum()),
    }
    return Result({"curves": curves}, summary=summary, warnings=warnings, columns=COLUMNS)


WORKFLOW = Workflow(
    "crossplots", "Apparent porosity, M, N and apparent matrix curves.", CrossplotParameters, run
)
