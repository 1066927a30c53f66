"""Laminar, dispersed and structural shale, at wells or across a survey."""

from analysis.model.errors import UserError
from analysis.store.project import Project
from analysis.workflows.engine.workflow import Progress, Result, Workflow
from analysis.workflows.shale_distribution import survey, wells
from analysis.workflows.shale_distribution.parameters import DistributionParameters


def run(project: Project, params: DistributionParameters, progress: Progress) -> Result:
    if not params.on_survey and not project.wells() and project.datasets("seismic"):
        raise UserError(
            "The project has no wells. To work on its volumes, set porosity_volume, shale_volume, "
            "sand_porosity and shale_porosity."
        )
    return (survey.run if params.on_survey else wells.run)(project, params, progress)


WORKFLOW = Workflow(
    "shale-distribution",
    "Laminar, dispersed and structural shale by Thomas-Stieber, at wells or across a survey.",
    DistributionParameters,
    run,
)
