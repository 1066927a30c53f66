"""Placing a well on a survey: by line numbers, by coordinates, or on a trace of its own."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import FloatArray, IntArray
from analysis.model.errors import Question, UserError
from analysis.model.seismic import Survey, Volume
from analysis.seismic import grid
from analysis.store import lookups
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.store.well import Well
from analysis.workflows.common.time_depth import WellTime

PLACES_TOPIC = "place"
FURTHEST_M = 500.0

# An inline and a crossline number. On a 2D line one of them is enough.
Lines = tuple[float | None, float | None]


@dataclass(frozen=True, eq=False)
class Placement:
    """The row and column of the trace that a well is on at each sample of a survey.

    ``lines`` is set where the well was placed by line numbers.
    """

    rows: IntArray
    columns: IntArray
    distance_m: FloatArray
    lines: Lines | None = None

    def trace(self, volume: Volume) -> FloatArray:
        """A volume's samples along the well: (samples,), or (angles, samples) for gathers."""
        result = np.empty(volume.data.shape[2:], np.float32)
        for row, column in set(zip(self.rows.tolist(), self.columns.tolist(), strict=True)):
            here = (self.rows == row) & (self.columns == column)
            result[..., here] = volume.read(row, column)[..., here]
        return result

    def crossed(self) -> tuple[IntArray, IntArray]:
        """The rows and columns (traces, 2) that the well crosses, and which each sample is on."""
        width = int(self.columns.max()) + 1
        traces, which = np.unique(self.rows * width + self.columns, return_inverse=True)
        return np.column_stack(np.divmod(traces, width)), which

    def window(self, samples: slice) -> "Placement":
        return Placement(
            self.rows[samples], self.columns[samples], self.distance_m[samples], self.lines
        )


def seismic_for(project: Project, name: str | None, well: Well | None = None) -> Dataset:
    """A stack by name. With none: the well's own trace, or the only survey."""
    own = well.datasets("seismic", computed=False) if well else []
    if name:
        named = [d for d in own if d.name.lower() == name.lower()]
        return named[-1] if named else project.dataset("seismic", name)
    if own:
        return own[-1]
    stacks = [
        d
        for d in project.datasets("seismic", computed=False)
        if d.well_id is None and (v := project.volume(d)).survey.domain == "time"
        if v.quantity == "amplitude"
    ]
    return stacks[0] if len(stacks) == 1 else project.dataset("seismic")


def require_time(dataset: Dataset, survey: Survey) -> None:
    if survey.domain != "time":
        raise UserError(f"{dataset.name} is in depth. This needs seismic in two-way time.")


def save_place(well: Well, seismic: str, lines: Lines) -> None:
    """Keep a well's line numbers on one data set. With none, it goes back to its coordinates."""
    well.save_setting(PLACES_TOPIC, {"inline": lines[0], "crossline": lines[1]}, seismic)


def place(
    well: Well,
    dataset: Dataset,
    time: WellTime,
    warnings: list[str],
    lines: Lines = (None, None),
    furthest_m: float = FURTHEST_M,
) -> Placement:
    """Follow a well through a seismic or gathers data set.

    Line numbers come first: given here, else saved for the well, else those of its saved tie. On a
    3D survey they mark the wellhead; on a line, the trace to use. Otherwise coordinates serve.
    """
    survey = well.project.volume(dataset).survey
    zeros = np.zeros(survey.samples, dtype=int)
    if dataset.well_id not in (None, well.id):
        raise UserError(f"{dataset.name} belongs to another well, not to {well.name}.")
    if survey.live.size == 1:
        if dataset.well_id is None:
            warnings.append(f"{dataset.name} is one trace, taken to lie along {well.name}.")
        return Placement(zeros, zeros, zeros * 0.0)
    md = np.interp(survey.z, time.relation.twt_s, time.relation.md_m)
    offset = time.path.position(md)[:, :2]
    chosen = lines if lines != (None, None) else _saved_lines(well, dataset, survey)
    header = well.header
    if chosen:
        row, column = trace_at(survey, dataset.name, chosen)
        if survey.is_2d or not grid.has_coordinates(survey):
            if time.path.reach_m > 2 * max(grid.spacing_m(survey)):
                warnings.append(f"{well.name} is deviated, but is placed on a single trace.")
            return Placement(zeros + row, zeros + column, zeros * 0.0, chosen)
        head = grid.coordinates(survey, np.array(float(row)), np.array(float(column)))
    elif header.x_m is None or header.y_m is None or not grid.has_coordinates(survey):
        lacking = well.name if grid.has_coordinates(survey) else dataset.name
        raise UserError(
            f"{well.name} cannot be placed on {dataset.name}: {lacking} has no coordinates. "
            f"Set {_asked(survey)}, or click its place in the Tie tab.",
            Question(_asked(survey).split()[0], f"Where is {well.name} on {dataset.name}?"),
        )
    else:
        head = np.array([header.x_m, header.y_m])
    rows, columns, distance = grid.nearest_traces(survey, *(head + offset).T)
    bin_m = max(grid.spacing_m(survey))
    if distance.min() > max(furthest_m, bin_m):
        raise UserError(
            f"{well.name} is off the survey: {distance.min():,.0f} m from the nearest trace of "
            f"{dataset.name}. Check its coordinates, or place it with {_asked(survey)}."
        )
    if distance[-1] > 2 * bin_m:
        warnings.append(
            f"{well.name} is projected onto {dataset.name} from {distance[-1]:,.0f} m away."
        )
    return Placement(rows, columns, distance, chosen)


def trace_at(survey: Survey, name: str, lines: Lines) -> tuple[int, int]:
    """The row and column at line numbers."""
    if not survey.numbered and lines[1] is None:
        lines = (None, lines[0])
    found = []
    axes = (("inline", survey.inlines), ("crossline", survey.crosslines))
    for (label, numbers), wanted in zip(axes, lines, strict=True):
        if wanted is None:
            if len(numbers) > 1:
                raise UserError(f"A place on {name} needs {_asked(survey)}.")
            found.append(0)
            continue
        index, inside = grid.nearest_lines(numbers, np.array([wanted]))
        if not inside[0]:
            raise UserError(
                f"{label.capitalize()} {wanted:g} is off the survey: {name} has "
                f"{numbers[0]} to {numbers[-1]}."
            )
        found.append(int(index[0]))
    return found[0], found[1]


def _asked(survey: Survey) -> str:
    if not survey.numbered:
        return "crossline (its CDP number)"
    needed = zip(("inline", "crossline"), survey.shape[:2], strict=True)
    return " and ".join(label for label, count in needed if count > 1)


def _saved_lines(well: Well, dataset: Dataset, survey: Survey) -> Lines | None:
    """Line numbers saved for this data set, or for another with the same lines."""
    saved = well.settings(PLACES_TOPIC)
    if dataset.name not in saved:
        tied = well.project.ask(lookups.marks, "checkshots", well.id, "place")
        saved = {place["seismic"]: place for place in tied} | saved
    for name in sorted(saved, key=lambda name: name != dataset.name):
        others = [d for d in well.project.datasets("seismic", False) if d.name == name]
        if name == dataset.name or (
            others and same_lines(well.project.volume(others[0]).survey, survey)
        ):
            lines = saved[name]["inline"], saved[name]["crossline"]
            return None if lines == (None, None) else lines
    return None


def same_lines(first: Survey, second: Survey) -> bool:
    return np.array_equal(first.inlines, second.inlines) and np.array_equal(
        first.crosslines, second.crosslines
    )
