"""The rock physics template over well data, and the class that it gives each depth."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analysis.model.arrays import BoolArray
from analysis.model.dataset import Column
from analysis.model.errors import UserError
from analysis.rockphysics import template
from analysis.rockphysics.model import RockModel, RockSamples, fit
from analysis.rockphysics.template import LookUp, RockClass
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.rock_logs import RockLogs, field_hydrocarbon
from analysis.workflows.common.rock_parameters import ModelParameters, ReservoirParameters
from analysis.workflows.common.selection import WellParameters, choose_wells, each_well, in_range
from analysis.workflows.engine.parameters import parameter
from analysis.workflows.engine.workflow import Progress, Result, Workflow

COLUMNS = (
    Column(name="ZP", family="AI", unit="m/s·g/cm3", description="P impedance"),
    Column(name="VPVS", description="Vp over Vs"),
    Column(name="ROCK_CLASS", description="Template", categories={c: c.label for c in RockClass}),
)


class TemplateParameters(ModelParameters, ReservoirParameters, WellParameters):
    smoothing_m: float = parameter(
        1.0, "Average the logs over this length.", label="Smoothing", unit="m", ge=0, le=100
    )


def _lines(model: RockModel) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame(
            {"line": number, "rock": line.rock.label, "PHIT": line.porosity, "SW": line.water}
            | {"ZP": line.elastic.zp, "VPVS": line.elastic.vp_vs}
        )
        for number, line in enumerate(template.lines(model))
    ).reset_index(drop=True)


def _curves(
    parts: Sequence[tuple[RockLogs, BoolArray]], samples: RockSamples, model: RockModel
) -> pd.DataFrame:
    rock = samples.elastic
    places = [
        pd.DataFrame({"well": logs.well.name, "depth_m": logs.depth_m[rows]})
        for logs, rows in parts
    ]
    return pd.concat(places, ignore_index=True).assign(
        ZP=rock.zp,
        VPVS=rock.vp_vs,
        ROCK_CLASS=LookUp.build(model).classify(rock.zp, rock.zs),
        VP=rock.vp,
        VS=rock.vs,
        RHOB=rock.density,
        PHIT=samples.porosity,
        VSH=samples.shale,
        SW=samples.water,
    )


def run(project: Project, params: TemplateParameters, progress: Progress) -> Result:
    warnings: list[str] = []

    def read(well: Well) -> tuple[RockLogs, BoolArray]:
        logs = RockLogs(well, params, params, warnings)
        rows = in_range(well, params, logs.depth_m)
        if np.isnan(logs.samples.elastic.zp[rows]).all():
            raise UserError(f"{well.name} has no depth with both sonic and density in this range.")
        return logs, rows

    parts = each_well(choose_wells(project, params, [], warnings), read, warnings)
    samples = RockSamples.joined([logs.smoothed(params.smoothing_m)[rows] for logs, rows in parts])
    clastic = np.concatenate([logs.clastic[rows] for logs, rows in parts])
    hydrocarbon = field_hydrocarbon([logs for logs, _ in parts])
    taught = samples[clastic] if clastic.mean() > 0.1 else samples
    model = fit(params.rock_model(hydrocarbon, warnings), taught, params.free)
    if loose := int((samples.porosity > params.critical_porosity).sum()):
        warnings.append(
            f"{loose} depths are more porous than the critical porosity of "
            f"{params.critical_porosity:g}, where the model has no frame."
        )
    curves = _curves(parts, samples, model)
    counts = curves["ROCK_CLASS"].value_counts()
    misfit = pd.DataFrame(np.abs(taught.misfit(model)).T, columns=["vp", "vs", "density"])
    summary = {
        "hydrocarbon": hydrocarbon,
        "model": model.adjustable,
        "fitted": params.free,
        "median_misfit_percent": (100 * misfit.median()).to_dict(),
        "classes": {rock.label: int(counts.get(float(rock), 0)) for rock in RockClass},
        "curves": {logs.well.name: logs.reservoir.sources for logs, _ in parts},
    }
    tables = {"curves": curves, "template": _lines(model)}
    return Result(tables, summary=summary, warnings=warnings, columns=COLUMNS, details=model)


WORKFLOW = Workflow(
    "rock-template",
    "The rock physics template over well logs, and lithology and fluid read from it.",
    TemplateParameters,
    run,
)
