"""Tracking a horizon from seeds, and editing one."""

from typing import Any, Literal

import numpy as np
from pydantic import field_validator

from analysis.model.arrays import BoolArray, FloatArray
from analysis.model.dataset import Draft
from analysis.model.errors import UserError
from analysis.model.seismic import Survey, Volume
from analysis.seismic import tracking
from analysis.store.project import Project
from analysis.workflows.common.horizons import horizon_on_grid, surface_table, vertical_unit
from analysis.workflows.common.numbers import numbers
from analysis.workflows.common.placement import Lines, seismic_for, trace_at
from analysis.workflows.engine.parameters import Parameters, parameter
from analysis.workflows.engine.workflow import Progress, Result, Workflow

SNAP_SAMPLES = 6
_POINT = "INLINE:CROSSLINE:TIME, or on a line TRACE:TIME"
_BOX = "INLINE:CROSSLINE:INLINE:CROSSLINE, or on a line TRACE:TRACE"

Point = tuple[int, int, float]


class TrackParameters(Parameters):
    seismic: str | None = parameter(None, "The volume or line. Default: the only one imported.")
    seeds: tuple[str, ...] = parameter((), f"Where to start, each as {_POINT}; times in ms.")
    event: Literal["nearest", "peak", "trough"] = parameter(
        "nearest", "What to follow. nearest goes by the sign of the seismic at the first seed."
    )
    name: str | None = parameter(None, "The horizon's name. Default: the edited one's, or horizon.")
    horizon: str | None = parameter(None, "A horizon to edit. Seeds then fill its empty traces.")
    erase: tuple[str, ...] = parameter(
        (), f"Boxes to clear, each as {_BOX}. The tracker enters one only from a seed inside it."
    )
    picks: tuple[str, ...] = parameter(
        (), "Hand picks, written like seeds. Those that follow each other along a line are joined."
    )
    min_correlation: float = parameter(
        0.7, "Stop where the waveform is less alike than this.", label="Least likeness", ge=0, le=1
    )
    min_amplitude: float = parameter(
        0.1,
        "Stop where the amplitude is below this share of the weakest seed's.",
        label="Least amplitude",
        ge=0,
        le=1,
    )
    max_jump: float = parameter(
        2.0,
        "The most the event moves between traces.",
        label="Largest jump",
        unit="samples",
        gt=0,
        le=20,
    )
    half_window: int = parameter(
        5, "The waveform compared reaches this far each way.", unit="samples", ge=2, le=50
    )

    @field_validator("seeds", "picks", mode="before")
    @classmethod
    def _points_as_text(cls, points: Any) -> Any:
        """Also takes lists of numbers, and one point written with commas."""
        if not isinstance(points, list | tuple):
            return points
        texts = [":".join(map(str, p)) if isinstance(p, list | tuple) else str(p) for p in points]
        bare = all(text.replace(".", "").lstrip("-").isdigit() for text in texts)
        return [":".join(texts)] if texts and bare else texts


def run(project: Project, params: TrackParameters, progress: Progress) -> Result:
    dataset = seismic_for(project, params.seismic)
    volume = project.volume(dataset)
    survey = volume.survey
    if not (params.seeds or params.picks or params.horizon):
        raise UserError(f"Set seeds, as {_POINT} with the time in ms; or a horizon to edit.")
    surface = np.full(survey.shape[:2], np.nan)
    if params.horizon:
        surface = horizon_on_grid(project, params.horizon, survey)
    seeds = [_point(survey, dataset.name, text, "seed") for text in params.seeds]
    closed = np.zeros(surface.shape, dtype=bool)
    for text in params.erase:
        box = _box(survey, text)
        surface[box] = np.nan
        if not any(box[row, column] for row, column, _ in seeds):
            closed |= box
    amplitude, confidence = np.full((2, *surface.shape), np.nan)
    summary: dict[str, Any] = {}
    if seeds:
        seeds, rules = _snapped(volume, seeds, params)
        picks = tracking.track(
            volume.read,
            survey.shape,
            seeds,
            rules,
            survey.live & np.isnan(surface) & ~closed,
            lambda done: progress(done, "Tracking"),
        )
        surface = np.where(
            np.isnan(picks.sample), surface, survey.start + picks.sample * survey.interval
        )
        amplitude, confidence = picks.amplitude, picks.confidence
        summary["event"] = "peak" if rules.sign > 0 else "trough"
    _draw(surface, survey, [_point(survey, dataset.name, text, "pick") for text in params.picks])
    surface[~survey.live] = np.nan
    if np.isnan(surface).all():
        raise UserError("Nothing is left of the horizon. Erase less, or add a seed.")
    column, unit, scale = vertical_unit(survey)
    name = params.name or params.horizon or "horizon"
    cover = float(np.isfinite(surface).sum() / survey.live.sum())
    summary |= {
        "name": name,
        "seismic": dataset.name,
        "traces": int(np.isfinite(surface).sum()),
        "cover": cover,
        f"top_{unit}": float(np.nanmin(surface) * scale),
        f"base_{unit}": float(np.nanmax(surface) * scale),
    }
    warnings = []
    if seeds and cover < 0.98:
        warnings.append(
            f"The horizon covers {cover:.0%} of the traces. Where the event is lost, add a seed "
            "beyond the break, or lower min_correlation."
        )
    table = surface_table(
        survey, **{column: surface * scale}, amplitude=amplitude, confidence=confidence
    )
    draft = Draft("horizon", name, surface_table(survey, z=surface), meta={"domain": survey.domain})
    return Result({"horizon": table}, {}, summary, warnings, drafts=(draft,), details=surface)


def _lines(survey: Survey, values: tuple[float, ...]) -> Lines:
    if len(values) == 2:
        return values[0], values[1]
    return (values[0], None) if survey.shape[0] > 1 else (None, values[0])


def _point(survey: Survey, seismic: str, text: str, what: str) -> Point:
    """A row, a column and a fractional sample."""
    *place, z = numbers(text, what, _POINT, (2, 3) if survey.is_2d else (3,))
    row, column = trace_at(survey, seismic, _lines(survey, tuple(place)))
    _, unit, scale = vertical_unit(survey)
    sample = (z / scale - survey.start) / survey.interval
    if not 0 <= sample <= survey.samples - 1:
        first, last = survey.z[[0, -1]] * scale
        raise UserError(
            f"The {what} {text} is outside {seismic}, which spans {first:g}-{last:g} {unit}."
        )
    return row, column, sample


def _box(survey: Survey, text: str) -> BoolArray:
    values = numbers(text, "box", _BOX, (2, 4) if survey.is_2d else (4,))
    corners = _lines(survey, values[: len(values) // 2]), _lines(survey, values[len(values) // 2 :])
    inside = []
    for axis, lines in enumerate((survey.inlines, survey.crosslines)):
        ends = [end for corner in corners if (end := corner[axis]) is not None]
        inside.append((lines >= min(ends, default=-np.inf)) & (lines <= max(ends, default=np.inf)))
    return np.asarray(inside[0][:, None] & inside[1])


def _snapped(
    volume: Volume, seeds: list[Point], params: TrackParameters
) -> tuple[list[Point], tracking.Rules]:
    traces = [np.nan_to_num(volume.read(row, column)) for row, column, _ in seeds]
    sign = {"peak": 1, "trough": -1}.get(params.event) or (
        -1 if traces[0][round(seeds[0][2])] < 0 else 1
    )
    snapped, strengths = [], []
    for text, trace, (row, column, sample) in zip(params.seeds, traces, seeds, strict=True):
        found = tracking.snap(trace, sample, sign, SNAP_SAMPLES)
        if np.isnan(found):
            raise UserError(
                f"There is no {'peak' if sign > 0 else 'trough'} within {SNAP_SAMPLES} samples of "
                f"the seed {text}. Move it onto the event, on a live trace."
            )
        snapped.append((row, column, found))
        strengths.append(abs(float(trace[round(found)])))
    floor = params.min_amplitude * min(strengths)
    return snapped, tracking.Rules(
        sign, params.half_window, params.max_jump, params.min_correlation, floor
    )


def _draw(surface: FloatArray, survey: Survey, picks: list[Point]) -> None:
    for before, pick in zip([*picks[:1], *picks], picks, strict=False):
        start = before if before[0] == pick[0] or before[1] == pick[1] else pick
        count = abs(pick[0] - start[0]) + abs(pick[1] - start[1]) + 1
        rows, columns, samples = np.linspace(pick, start, count).T
        places = np.rint(rows).astype(int), np.rint(columns).astype(int)
        surface[places] = survey.start + samples * survey.interval


WORKFLOW = Workflow(
    "track-horizon",
    "Track a peak or trough from seeds, or edit a horizon.",
    TrackParameters,
    run,
    long=True,
)
