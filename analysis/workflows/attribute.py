"""A seismic attribute of a whole volume, or of the part that is on screen."""

import itertools
import math
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from pydantic import field_validator, model_validator

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.model.seismic import Volume
from analysis.seismic import attributes
from analysis.seismic.attributes import Attribute, Tuning
from analysis.seismic.attributes.evaluation import require_domain
from analysis.store.project import Project
from analysis.workflows.engine.parameters import Parameters, parameter
from analysis.workflows.engine.workflow import Progress, Result, Workflow

RGB = "rgb"
CHANNELS = ("red", "green", "blue")
SPECTRUM_TRACES = 16  # along each axis
BLOCK_BYTES = 32_000_000

if TYPE_CHECKING:
    AttributeName = str
else:
    AttributeName = Literal[(*attributes.ATTRIBUTES, RGB)]


def _frequency(label: str, default: str) -> Any:
    return parameter(None, f"Default: {default}.", label=label, unit="Hz", gt=0)


class AttributeParameters(Parameters):
    seismic: str | None = parameter(None, "The volume or line. Default: the only one imported.")
    attribute: AttributeName = parameter(
        "envelope", "The attribute. rgb gives three spectral amplitudes: red, green and blue."
    )
    window_ms: float | None = parameter(
        None,
        "Length of the sliding window; metres for a depth volume. Default: the attribute's own.",
        label="Window",
        unit="ms",
        gt=0,
        le=2000,
    )
    frequency_hz: float | None = _frequency("Frequency", "the middle of the data's spectrum")
    red_hz: float | None = _frequency("Red", "the low side of the data's spectrum")
    green_hz: float | None = _frequency("Green", "the middle of the data's spectrum")
    blue_hz: float | None = _frequency("Blue", "the high side of the data's spectrum")

    @field_validator("attribute", mode="before")
    @classmethod
    def _by_any_name(cls, name: Any) -> Any:
        try:
            return attributes.find(str(name)).name
        except UserError:
            return name

    @model_validator(mode="after")
    def _window_applies(self) -> Self:
        if self.window_ms is not None and self.method.window_ms is None:
            raise ValueError(f"{self.attribute} has no window. Leave out window_ms")
        return self

    @property
    def method(self) -> Attribute:
        return attributes.find("spectral" if self.attribute == RGB else self.attribute)


def tunings(volume: Volume, params: AttributeParameters) -> dict[str, Tuning]:
    """The settings of each output volume, with frequencies left open taken from the data."""
    require_domain(params.method, volume.survey.domain)
    if volume.classes:
        raise UserError("A volume of classes has no attributes. Choose a seismic volume.")
    if params.method.name != "spectral":
        return {"attribute": Tuning(params.window_ms)}
    steps = [slice(0, n, math.ceil(n / SPECTRUM_TRACES)) for n in volume.survey.shape[:2]]
    found = attributes.characteristic_frequencies(volume.read(*steps), volume.survey.interval)
    if params.attribute != RGB:
        return {"attribute": Tuning(frequency_hz=params.frequency_hz or found[1])}
    given = (params.red_hz, params.green_hz, params.blue_hz)
    return {
        channel: Tuning(frequency_hz=chosen or default)
        for channel, chosen, default in zip(CHANNELS, given, found, strict=True)
    }


class AttributeArray:
    """An attribute of a volume, computed only where it is sliced, by integers and slices.

    Each piece reads whole traces and the neighbours it needs, so a preview on screen, a block of
    a job and the whole volume all hold the same numbers.
    """

    dtype = np.dtype(np.float32)

    def __init__(self, volume: Volume, method: Attribute, tuning: Tuning) -> None:
        self.source = volume.data
        self.shape = volume.data.shape
        self.ndim = len(self.shape)
        self.reach = method.reach
        survey = volume.survey
        self.compute = partial(
            attributes.compute,
            method.name,
            interval=survey.interval,
            tuning=tuning,
            domain=survey.domain,
        )

    def __getitem__(self, index: Any, /) -> FloatArray:
        index = index if isinstance(index, tuple) else (index,)
        index += (slice(None),) * (self.ndim - len(index))
        rows, columns = (range(n)[part] for n, part in zip(self.shape, index[:2], strict=False))
        lines = [
            part if isinstance(part, range) else range(part, part + 1) for part in (rows, columns)
        ]
        kept = np.empty(self.shape[2:], bool)[index[2:]].shape
        out = np.empty((len(lines[0]), len(lines[1]), *kept), np.float32)
        # A time slice needs every sample of every trace, so it is worked through in strips.
        row_bytes = 4 * max(1, len(lines[1])) * math.prod(self.shape[2:])
        if self.reach:
            row_bytes *= math.prod(min(part.step, 2 * self.reach + 1) for part in lines)
        step = max(1, BLOCK_BYTES // row_bytes)
        for first in range(0, len(out) if out.size else 0, step):
            strip = self._block(lines[0][first : first + step], lines[1])
            out[first : first + step] = strip[(slice(None), slice(None), *index[2:])]
        return out[tuple(slice(None) if isinstance(part, range) else 0 for part in (rows, columns))]

    def _block(self, *lines: range) -> FloatArray:
        if not self.reach:
            return self.compute(self.source[tuple(map(_sliced, lines))])
        # Neighbours in the survey are neighbours in this block too, though it may skip lines.
        (rows, row_reads), (columns, column_reads) = (
            _with_neighbours(wanted, self.reach, count)
            for wanted, count in zip(lines, self.shape, strict=False)
        )
        values = np.empty((len(rows), len(columns), self.shape[2]), np.float32)
        for down, across in itertools.product(row_reads, column_reads):
            places = np.ix_(np.searchsorted(rows, down), np.searchsorted(columns, across))
            values[places] = self.source[_sliced(down), _sliced(across)]
        wanted = np.ix_(np.searchsorted(rows, lines[0]), np.searchsorted(columns, lines[1]))
        return self.compute(values)[wanted]


def _sliced(lines: range) -> slice:
    return slice(lines.start, lines.stop, lines.step)


def _with_neighbours(wanted: range, reach: int, count: int) -> tuple[list[int], list[range]]:
    """The lines within reach of those wanted, and the fewest even runs that hold them."""
    if wanted.step <= 2 * reach + 1:
        runs = [range(max(0, wanted[0] - reach), min(count, wanted[-1] + reach + 1))]
    else:
        runs = [
            range(wanted[0] + shift, min(count, wanted[-1] + shift + 1), wanted.step)
            for shift in range(-reach, reach + 1)
        ]
        runs = [inside for run in runs if (inside := run[1:] if run.start < 0 else run)]
    return sorted(itertools.chain(*runs)), runs


def attribute_volumes(volume: Volume, params: AttributeParameters) -> dict[str, Volume]:
    """The outputs, not yet computed: slicing one gives a preview."""
    method = params.method
    outputs = {
        name: replace(
            volume,
            data=AttributeArray(volume, method, tuning),
            quantity=method.name,
            unit=method.unit_in(volume.survey.domain),
        )
        for name, tuning in tunings(volume, params).items()
    }
    for output in outputs.values():
        output.read(0, 0)  # A frequency beyond the data's is refused now, not in mid-job.
    return outputs


def run(project: Project, params: AttributeParameters, progress: Progress) -> Result:
    dataset = project.dataset("seismic", params.seismic)
    volume = project.volume(dataset)
    outputs = attribute_volumes(volume, params)
    summary: dict[str, Any] = {
        "seismic": dataset.name,
        "attribute": params.attribute,
        "unit": params.method.unit_in(volume.survey.domain),
        "traces": int(volume.survey.live.sum()),
    }
    if params.method.name == "spectral":
        summary["frequency_hz"] = {n: t.frequency_hz for n, t in tunings(volume, params).items()}
    return Result(volumes=outputs, summary=summary)


WORKFLOW = Workflow(
    "attribute", "A seismic attribute of a whole volume.", AttributeParameters, run, long=True
)
