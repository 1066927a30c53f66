"""Every usable well of a survey, in time and in place: what inversion and prediction start from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from analysis.model.errors import UserError
from analysis.model.seismic import Volume
from analysis.seismic import wavelets
from analysis.seismic.tie import Tie, automatic_tie, delayed, widening_tie
from analysis.seismic.warping import Search
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.store.well import Well
from analysis.workflows.common.placement import Lines, place, require_time, seismic_for
from analysis.workflows.common.time_depth import saved_tie, slowness, well_time
from analysis.workflows.common.time_logs import impedance_log
from analysis.workflows.common.well_tie import MAX_SHIFT_S, WellOnSeismic
from analysis.workflows.engine.parameters import Parameters, parameter

_QUICK_TRIALS = 20


class SurveyWellParameters(Parameters):
    """Which wells to use on a survey, and what to do with those that are not yet tied."""

    well: str | None = parameter(None, "One well.")
    wells: tuple[str, ...] = parameter((), "Several wells. Default: all that lie on the survey.")
    inline: float | None = parameter(None, "With one well: the inline to place it on.")
    crossline: float | None = parameter(None, "With one well: the crossline or CDP to place it on.")
    untied: Literal["tie", "as-is"] = parameter(
        "tie",
        "Wells with no saved tie: tie them automatically, or take their checkshots or sonic as is.",
        label="Untied wells",
    )

    @property
    def named_wells(self) -> list[str]:
        return [self.well, *self.wells] if self.well else list(self.wells)


@dataclass(frozen=True, eq=False)
class TiedWell:
    """``window`` is where the tie holds; None in a well with no logs to make a synthetic from."""

    at: WellOnSeismic
    window: slice | None
    how: Literal["saved tie", "automatic tie", "checkshots", "sonic"]


def stack_for(project: Project, name: str | None, params: SurveyWellParameters) -> Dataset:
    """The stack by name, else the project's only survey, else the one named well's own trace."""
    named = params.named_wells
    surveys = [d for d in project.datasets("seismic", computed=False) if d.well_id is None]
    alone = project.well(named[0]) if len(named) == 1 and (name or not surveys) else None
    dataset = seismic_for(project, name, alone)
    require_time(dataset, project.volume(dataset).survey)
    return dataset


def tied_wells(
    project: Project,
    dataset: Dataset,
    params: SurveyWellParameters,
    warnings: list[str],
    target: str | None = None,
    stack: Volume | None = None,
) -> list[TiedWell]:
    """The wells that have the ``target`` curve, or with none an impedance log.

    One that cannot be used is left out with a warning, unless that leaves none. Gathers are tied
    through a ``stack`` of them.
    """
    wells = list({w.id: w for w in map(project.well, params.named_wells)}.values())
    if not wells:
        wells = [w for w in project.wells() if dataset.well_id in (None, w.id)]
        wells = [w for w in wells if (w.has(target) if target else _has_impedance(w))] or wells
    lines = params.inline, params.crossline
    if lines != (None, None) and len(wells) > 1:
        raise UserError(
            "inline and crossline place one well, but there are several. Name it with wells, or "
            "place each with `tie --set well=NAME --set inline=N --save`."
        )
    found, reasons = [], []
    for well in wells:
        notes: list[str] = []
        try:
            if target:
                well.curve(target)
            found.append(_gathered(well, dataset, stack, lines, notes, need_impedance=not target))
            warnings += notes
        except UserError as error:
            reasons.append(error)
    if not found:
        message = " ".join(map(str, reasons[:3])) or "The project has no wells. Import some first."
        raise UserError(message, reasons[0].question if reasons else None)
    warnings += [f"Left out: {str(reason).partition('. ')[0]}." for reason in reasons]
    return _tie_the_rest(found, warnings) if params.untied == "tie" else found


def _has_impedance(well: Well) -> bool:
    return any(well.has(family) for family in ("DT", "VP", "AI"))


def _gathered(
    well: Well,
    dataset: Dataset,
    stack: Volume | None,
    lines: Lines,
    warnings: list[str],
    need_impedance: bool,
) -> TiedWell:
    time = well_time(well, warnings)
    placement = place(well, dataset, time, warnings, lines)
    has_logs = need_impedance or slowness(well) or well.has("AI")
    impedance = impedance_log(well, warnings) if has_logs else None
    at = WellOnSeismic(well, stack or well.project.volume(dataset), time, placement, impedance)
    tie = saved_tie(well)
    start_ms, end_ms = tie.meta["window_ms"] if tie else (None, None)
    try:
        window = at.window(start_ms, end_ms, []) if impedance else None
    except UserError:
        if need_impedance:
            raise
        window = None
    return TiedWell(at, window, "saved tie" if time.source == "tie" else time.source)


def _tie_the_rest(wells: Sequence[TiedWell], warnings: list[str]) -> list[TiedWell]:
    """Tie each well without a saved tie, all with one phase, since they share one survey."""
    loose = {well: well.window for well in wells if well.window and well.how != "saved tie"}
    ties = {well: _quick_tie(well.at, window) for well, window in loose.items()}
    good = {well: tie for well, tie in ties.items() if tie.r > tie.r_chance}
    votes = [(tie.r, tie.rotation_deg) for tie in good.values()]
    votes += [(t.meta["r"], t.meta["phase_deg"]) for w in wells if (t := saved_tie(w.at.well))]
    if len(votes) > 1:
        phase = float(
            np.degrees(np.angle(sum(r**2 * np.exp(1j * np.radians(p)) for r, p in votes)))
        )
        good = {
            well: _quick_tie(well.at, loose[well], Search(tie.max_shift_s, phase_deg=phase))
            for well, tie in good.items()
        }
    if good:
        who = ", ".join(w.at.name for w in good) if len(good) < 4 else f"{len(good)} wells"
        scores = " to ".join(
            sorted({f"{pick(t.r for t in good.values()):.2f}" for pick in (min, max)})
        )
        warnings.append(f"For want of a saved tie, tied automatically: {who} (r {scores}).")
    if far := [w.at.name for w, t in good.items() if t.max_shift_s > MAX_SHIFT_S[w.at.time.source]]:
        warnings.append(
            f"Tied only by an unusually large shift: {', '.join(far)}. Check the datum."
        )
    if poor := [well.at.name for well in ties if well not in good]:
        warnings.append(
            f"No better than chance at tying, so used untied: {', '.join(poor)}. "
            "Tie by hand, or leave out."
        )
    return [_moved(well, good[well]) if well in good else well for well in wells]


def _quick_tie(at: WellOnSeismic, window: slice, search: Search | None = None) -> Tie:
    """By a given search, or else by the usual one, with its chance level."""
    wavelet = wavelets.statistical(at.neighbours(window), at.volume.survey.interval)
    if search:
        return automatic_tie(at.reflectivity, at.trace, window, wavelet, search, trials=0)
    usual = Search(MAX_SHIFT_S[at.time.source])
    return widening_tie(at.reflectivity, at.trace, window, wavelet, usual, _QUICK_TRIALS)


def _moved(well: TiedWell, tie: Tie) -> TiedWell:
    relation = delayed(well.at.time.relation, well.at.volume.survey.z, tie.delay_s)
    return replace(well, at=well.at.moved(relation), how="automatic tie")
