"""Laminar, dispersed and structural shale, at wells or across a survey."""

from analysis.store.project import Project
from analysis.workflows.engine.workflow import Progress, Result, Workflow
from analysis.workflows.shale_distribution import survey, wells
from analysis.workflows.shale_distribution.parameters import DistributionParameters


def run(project: Project, params: DistributionParameters, progress: Progress) -> Result:
    return (survey.run if params.on_survey else wells.run)(project, params, progress)


WORKFLOW = Workflow(
    "shale-distribution",
    "Laminar, dispersed and structural shale by Thomas-Stieber, at wells or across a survey.",
    DistributionParameters,
    run,
)
