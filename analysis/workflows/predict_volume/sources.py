"""The stack and the external volumes of a prediction, on one time axis."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.model.seismic import Survey, Volume
from analysis.store import lookups
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.workflows.common.placement import same_lines
from analysis.workflows.common.tied_wells import SurveyWellParameters
from analysis.workflows.engine import saving
from analysis.workflows.invert.fitting import Setup, gather
from analysis.workflows.invert.inverter import Inverter
from analysis.workflows.invert.parameters import InvertParameters
from analysis.workflows.predict_volume.features import FIRST_PASS, STACK, TIME
from analysis.workflows.predict_volume.parameters import PredictVolumeParameters

IMPEDANCE = "impedance"


@dataclass(frozen=True, eq=False)
class Sources:
    """``survey`` is the time that all the volumes share. An inverter is a volume not yet made."""

    survey: Survey
    volumes: Mapping[str, Volume | Inverter]

    def window_in(self, survey: Survey) -> slice:
        first = round((self.survey.start - survey.start) / survey.interval)
        return slice(first, first + self.survey.samples)

    def read(self, name: str, rows: slice, columns: slice) -> FloatArray:
        volume = self.volumes[name]
        window = self.window_in(volume.survey)
        if isinstance(volume, Inverter):
            return volume.impedance(rows, columns)[..., window]
        data = volume.read(rows, columns, window)
        data = np.where(volume.survey.live[rows, columns, None], data, np.nan)
        return np.nan_to_num(data) if name == STACK else data


def gather_sources(
    project: Project, stack: Dataset, params: PredictVolumeParameters, warnings: list[str]
) -> tuple[Sources, dict[str, Setup]]:
    """The volumes, and for those that are inversions, how to make them again without a well."""
    volumes: dict[str, Volume | Inverter] = {STACK: project.volume(stack)}
    setups = {}
    names = [name for name in params.external or [IMPEDANCE] if name.lower() != "none"]
    for name in dict.fromkeys(names):
        if name in (STACK, FIRST_PASS, TIME) or name.lower() == stack.name.lower():
            raise UserError(
                f"{name} cannot be an external volume. Choose or save it under another name."
            )
        found = project.ask(lookups.dataset, "seismic", name)
        usable = found and (
            params.external or same_lines(project.volume(found).survey, volumes[STACK].survey)
        )
        if name.lower() == IMPEDANCE and not usable:
            try:
                setups[name] = _fresh_inversion(project, stack, params, warnings)
                volumes[name] = setups[name].fit(setups[name].controls)
            except UserError as error:
                if params.external:
                    raise
                setups.pop(name, None)
                warnings.append(f"There is no impedance among the attributes. {error}")
            continue
        dataset = project.dataset("seismic", name)
        volumes[name] = project.volume(dataset)
        if setup := _behind(project, dataset, warnings):
            setups[name] = setup
    return Sources(_shared_time(volumes), volumes), setups


def _fresh_inversion(
    project: Project, stack: Dataset, params: PredictVolumeParameters, warnings: list[str]
) -> Setup:
    wells = {name: getattr(params, name) for name in SurveyWellParameters.model_fields}
    notes: list[str] = []
    setup = gather(
        project, InvertParameters(seismic=stack.name, horizons=params.horizons, **wells), notes
    )
    warnings += [*notes, "No impedance is saved, so it comes from a default model-based inversion."]
    return setup


def _behind(project: Project, dataset: Dataset, warnings: list[str]) -> Setup | None:
    """The inversion that made a saved impedance. Other volumes made from wells get a warning."""
    origin = saving.origin(project, dataset)
    if origin is None:
        return None
    made = origin.provenance
    if saving.is_stale(project, dataset):
        warnings.append(
            f"{dataset.name} was computed from data that has since changed. Run it again."
        )
    is_impedance = project.volume(dataset).quantity == "AI" and "starting-model" not in dataset.name
    if made.workflow == "invert" and is_impedance:
        return gather(project, InvertParameters.parse(made.parameters), [])
    if _made_from_wells(project, dataset):
        remedy = " Use passes=2 instead." if made.workflow == "predict-volume" else ""
        warnings.append(
            f"{dataset.name} was made from well logs and cannot be rebuilt without each well, so "
            f"the blind score is optimistic.{remedy}"
        )
    return None


def _made_from_wells(project: Project, dataset: Dataset, depth: int = 0) -> bool:
    origin = saving.origin(project, dataset)
    if origin is None or depth > 5:
        return False
    if origin.provenance.workflow != "attribute":
        return True
    parent = project.ask(lookups.dataset, "seismic", origin.summary.get("seismic", ""))
    return parent is not None and _made_from_wells(project, parent, depth + 1)


def _shared_time(volumes: Mapping[str, Volume | Inverter]) -> Survey:
    stack = volumes[STACK].survey
    first, stop = 0, stack.samples
    for name, volume in volumes.items():
        survey = volume.survey
        offset = (survey.start - stack.start) / stack.interval
        aligned = np.isclose(survey.interval, stack.interval) and abs(offset - round(offset)) < 0.01
        if not (same_lines(survey, stack) and survey.domain == stack.domain and aligned):
            raise UserError(
                f"{name} is not on the stack's grid: an external volume needs the same lines, "
                "sample interval and time domain."
            )
        first, stop = max(first, round(offset)), min(stop, round(offset) + survey.samples)
        if stop - first < 2:
            raise UserError(f"{name} has no overlap in time with the stack and the other volumes.")
    return stack.window(slice(first, stop))
