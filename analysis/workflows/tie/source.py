"""The traces that a well is tied to: a stack, or else the near angles of gathers."""

from analysis.model.dataset import Kind
from analysis.model.seismic import Volume
from analysis.store.records import Dataset
from analysis.store.well import Well
from analysis.workflows.common.placement import require_time, seismic_for
from analysis.workflows.invert_prestack.gathers import open_prestack
from analysis.workflows.invert_prestack.parameters import PrestackParameters


def traces_for(well: Well, name: str | None, warnings: list[str]) -> tuple[Dataset, Volume]:
    """Gathers serve where ``name`` is theirs alone, or where the well has no stack at all."""
    project = well.project

    def fits(dataset: Dataset) -> bool:
        if name:
            return dataset.name.lower() == name.lower()
        return dataset.well_id in (None, well.id)

    # Only imported data is listed, or every volume saved later would make the tie stale.
    def imported(kind: Kind) -> bool:
        return any(map(fits, project.datasets(kind, computed=False)))

    if imported("seismic") or not imported("gathers"):
        dataset = seismic_for(project, name, well)
        volume = project.volume(dataset)
        require_time(dataset, volume.survey)
        return dataset, volume
    chosen = PrestackParameters.parse({"gathers": name, "well": well.name})
    data = open_prestack(project, chosen, warnings)
    warnings.append(
        f"The tie is to the nearest angles of {data.name}, {data.ranges[0].label}, "
        "or the next where those are muted."
    )
    return data.dataset, data.near_stack
