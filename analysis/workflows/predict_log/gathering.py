"""The table that a model learns from: the target, with each input log at its depths."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from analysis.model.arrays import FloatArray
from analysis.model.curve import Curve
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES, family_of
from analysis.store.project import Project
from analysis.store.well import Well
from analysis.workflows.common.lab import at_samples
from analysis.workflows.common.plausible import plausible_curve
from analysis.workflows.common.selection import choose_wells, in_range
from analysis.workflows.predict_log.parameters import PredictLogParameters

USUAL_INPUTS = ("GR", "DT", "NPHI", "RT")
# Stands in for a usual input that is the target, or that the wells lack.
SPARE_INPUT = "RHOB"


@dataclass(frozen=True)
class Variable:
    """A curve as models see it: resistivity and permeability are taken as logarithms."""

    name: str
    family: str | None
    unit: str

    @property
    def logarithmic(self) -> bool:
        return self.family in FAMILIES and FAMILIES[self.family].logarithmic

    @property
    def model_unit(self) -> str:
        return f"log10 {self.unit}" if self.logarithmic else self.unit

    @property
    def limits(self) -> tuple[float, float]:
        known = self.family in FAMILIES and not self.logarithmic
        return FAMILIES[self.family or ""].plausible if known else (-np.inf, np.inf)

    def for_model(self, curve: Curve, well: str, warnings: list[str]) -> Curve:
        if curve.discrete:
            raise UserError(
                f"{self.name} holds classes, not amounts. Leave it out, or use classify."
            )
        if curve.unit.lower() != self.unit.lower():
            raise UserError(
                f"{self.name} is in {curve.unit or 'no stated unit'} in {well} but in "
                f"{self.unit or 'no stated unit'} elsewhere. Set its family in the Data tab."
            )
        values = plausible_curve(curve, well, warnings).values
        if self.logarithmic:
            values = np.log10(np.where(values > 0, values, np.nan))
        return replace(curve, values=values)

    def restored(self, values: FloatArray) -> FloatArray:
        return 10**values if self.logarithmic else values


@dataclass(frozen=True, eq=False)
class Training:
    """``table`` has ``well``, ``depth_m`` and ``measured``; ``x`` has a column for each input."""

    target: Variable
    inputs: tuple[Variable, ...]
    table: pd.DataFrame
    x: FloatArray
    points: bool


def selector(well: Well, name: str) -> str:
    """A vendor's mnemonic that this well lacks stands for its family."""
    family = family_of(name)
    return family.name if family and not well.has(name) else name


def _targets(wells: Sequence[Well], name: str) -> dict[Well, Curve]:
    """Lab values where most wells have them: a log of the same name is seldom a measurement."""
    found = {w: c for w in wells if (c := w.find(selector(w, name), measured=True))}
    lab = {w: c for w in wells if (c := w.points(selector(w, name)))}
    return lab if 2 * len(lab) >= len(found) else found


def _usual_inputs(wells: Sequence[Well], target: Variable) -> tuple[str, ...]:
    def shared(name: str) -> bool:
        having = sum(well.has(name) for well in wells)
        return name != target.family and having >= min(len(wells), max(2, 0.75 * len(wells)))

    names = [name for name in USUAL_INPUTS if shared(name)]
    if len(names) < len(USUAL_INPUTS) and shared(SPARE_INPUT):
        names.append(SPARE_INPUT)
    if not names:
        raise UserError(
            f"The wells with {target.name} share none of {', '.join(USUAL_INPUTS)} and "
            f"{SPARE_INPUT}. Import their logs, or name the inputs."
        )
    return tuple(names)


def _sharing(
    wells: Sequence[Well], inputs: Sequence[str], named: bool, warnings: list[str]
) -> list[Well]:
    lacking = {w.name: [name for name in inputs if not w.has(selector(w, name))] for w in wells}
    reasons = [f"{well} has no {', '.join(names)}" for well, names in lacking.items() if names]
    complete = [well for well in wells if not lacking[well.name]]
    if reasons and (named or len(complete) < 2):
        raise UserError(
            f"The wells do not share these inputs: {'; '.join(reasons[:6])}. "
            "Drop those inputs, or name wells that have them."
        )
    warnings += [f"Left out of training: {reason}." for reason in reasons]
    return complete


def gather(project: Project, params: PredictLogParameters, warnings: list[str]) -> Training:
    candidates, named = (
        choose_wells(project, params, [], warnings),
        bool(params.well or params.wells),
    )
    targets = _targets(candidates, params.target)
    if not targets:
        raise UserError(
            f"No {'chosen ' * named}well has measured {params.target}. Import the lab table or "
            f"the log, or name a computed curve as {params.target}@result."
        )
    if named and (without := [well.name for well in candidates if well not in targets]):
        warnings.append(f"Left out of training, with no {params.target}: {', '.join(without)}.")
    first = next(iter(targets.values()))
    target = Variable(params.target, first.family, first.unit)
    names = tuple(dict.fromkeys(params.inputs)) or _usual_inputs(list(targets), target)
    wells = _sharing(list(targets), names, named, warnings)
    curves = {well: [well.curve(selector(well, name)) for name in names] for well in wells}
    inputs = tuple(
        Variable(n, c.family, c.unit) for n, c in zip(names, curves[wells[0]], strict=True)
    )
    tables = []
    for well in wells:
        _check_inputs(targets[well], curves[well], warnings)
        measured = target.for_model(targets[well], well.name, warnings)
        half = 0.0 if measured.thickness_m is None else measured.thickness_m / 2
        depth = measured.depth_m
        samples = pd.DataFrame({"depth_m": depth, "top_m": depth - half, "base_m": depth + half})
        logs = {
            f"input {number}": at_samples(variable.for_model(curve, well.name, warnings), samples)
            for number, (variable, curve) in enumerate(zip(inputs, curves[well], strict=True))
        }
        table = pd.DataFrame(
            {"well": well.name, "depth_m": depth, "measured": measured.values, **logs}
        )
        table = table[in_range(well, params, depth) & np.isfinite(measured.values)]
        tables.append(table.dropna())
        if (lost := len(table) - len(tables[-1])) and (measured.points or lost == len(table)):
            warnings.append(f"{well.name}: {lost} of {len(table)} samples lack an input, not used.")
    table = pd.concat(tables, ignore_index=True)
    return Training(target, inputs, table.iloc[:, :3], table.iloc[:, 3:].to_numpy(), first.points)


def _check_inputs(target: Curve, inputs: Sequence[Curve], warnings: list[str]) -> None:
    for curve in inputs:
        if curve.name == target.name:
            raise UserError(
                f"{curve.name} is both the target and an input. Drop it from the inputs."
            )
        if curve.computed:
            warnings.append(
                f"{curve.name} is computed. If the target had a part in it, the scores flatter."
            )


def inputs_along(
    well: Well, inputs: Sequence[Variable], params: PredictLogParameters, warnings: list[str]
) -> tuple[FloatArray, FloatArray]:
    """The depths to predict at, and the inputs there."""
    names = [selector(well, variable.name) for variable in inputs]
    depth = well.logs(names)["depth_m"].to_numpy()
    curves = [
        v.for_model(well.curve(n), well.name, warnings) for v, n in zip(inputs, names, strict=True)
    ]
    rows = in_range(well, params, depth)
    return depth[rows], np.column_stack([curve.at(depth)[rows] for curve in curves])
