"""Running a tie."""

from dataclasses import replace

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.seismic import wavelets
from analysis.seismic.synthetic import convolve
from analysis.seismic.tie import (
    WaveletFit,
    automatic_tie,
    cross_correlation,
    delayed,
    pinned,
    scale_to,
    widening_tie,
)
from analysis.seismic.warping import Search
from analysis.seismic.wavelets import Wavelet
from analysis.store.project import Project
from analysis.store.records import Dataset
from analysis.store.well import Well
from analysis.workflows.common.placement import place
from analysis.workflows.common.tied_wells import SurveyWellParameters, tied_wells
from analysis.workflows.common.time_depth import Overburden, untied_time
from analysis.workflows.common.time_logs import impedance_log
from analysis.workflows.common.well_tie import MAX_SHIFT_S, WellOnSeismic
from analysis.workflows.engine.workflow import Progress, Result
from analysis.workflows.tie.parameters import TieParameters
from analysis.workflows.tie.report import TieDetails, report
from analysis.workflows.tie.source import traces_for


def run(project: Project, params: TieParameters, progress: Progress) -> Result:
    warnings: list[str] = []
    well = _well(project, params)
    dataset, volume = traces_for(well, params.seismic, warnings)
    impedance = impedance_log(well, warnings)
    overburden = Overburden(
        params.water_velocity, params.replacement_velocity, params.kb_m, params.ground_m
    )
    time = untied_time(well, warnings, overburden, params.drift_smoothing_m)
    lines = params.inline, params.crossline
    placement = place(well, dataset, time, warnings, lines, params.max_distance_m)
    before = WellOnSeismic(well, volume, time, placement, impedance)
    window = before.window(params.start_ms, params.end_ms, warnings)

    progress(0.2, "Tying, and testing against chance")
    wavelet = _first_wavelet(before, window, params)
    fit = _wavelet_fit(project, dataset, before, params, warnings)
    search = _search(params, time.source)
    tie = widening_tie if params.max_shift_ms is None else automatic_tie
    found = tie(
        before.reflectivity, before.trace, window, wavelet, search, params.chance_trials, fit
    )
    if found.max_shift_s > search.max_shift_s:
        warnings.append(
            f"A better tie lies beyond the usual shift of {search.max_shift_s * 1e3:.0f} ms, "
            f"so the search went to {found.max_shift_s * 1e3:.0f} ms. Check the well's datum and "
            "its time to the top of the log, or set max_shift_ms."
        )
    automatic = delayed(time.relation, volume.survey.z, found.delay_s)
    after = before.moved(pinned(automatic, params.pin_points()))
    pair = after.reflectivity, after.windowed(window)
    # A negative scale would hide a reversed polarity behind a good r.
    fitted = fit(*pair) if fit else scale_to([pair], found.wavelet)
    if not fit and fitted.values @ found.wavelet.values < 0:
        fitted = fitted.scaled(-1)
    reach = found.max_shift_s or MAX_SHIFT_S[time.source]
    plain = convolve(before.reflectivity, wavelet.rotated(params.phase_deg or 0.0))
    details = TieDetails(
        dataset.name,
        before,
        after,
        window,
        fitted,
        fitted.phase_deg if fit else found.rotation_deg,
        found.r_chance,
        reach,
        cross_correlation(plain, before.trace, window, wavelet.interval_s, reach),
    )
    return report(details, params, warnings)


def _well(project: Project, params: TieParameters) -> Well:
    if params.well:
        return project.well(params.well)
    wells = project.wells()
    able = [well for well in wells if well.has("DT") or well.has("VP")] or wells
    if len(able) != 1:
        names = ", ".join(well.name for well in able[:12])
        raise UserError(f"Set well to one of: {names}." if able else "Import a well first.")
    return able[0]


def _search(params: TieParameters, source: str) -> Search:
    shift = MAX_SHIFT_S[source] if params.max_shift_ms is None else params.max_shift_ms / 1e3
    search = Search(shift, params.max_velocity_change, params.knot_ms / 1e3, params.phase_deg)
    if params.fit != "stretch":
        search = replace(search, max_velocity_change=0.0)
    if params.fit in ("shift", "none") or params.wavelet == "minimum-phase":
        search = replace(search, phase_deg=params.phase_deg or 0.0)
    return replace(search, max_shift_s=0.0) if params.fit == "none" else search


def _first_wavelet(at: WellOnSeismic, window: slice, params: TieParameters) -> Wavelet:
    """The wavelet to search with. Least-squares wavelets start from the statistical one."""
    interval, length = at.volume.survey.interval, params.wavelet_ms / 1e3
    top_hz = {
        "ormsby": max(params.corners_hz, default=0.0),
        "ricker": 2 * (params.frequency_hz or 0),
    }
    if top_hz.get(params.wavelet, 0.0) > 0.5 / interval:
        raise UserError(
            f"This wavelet reaches {top_hz[params.wavelet]:g} Hz, but the seismic holds nothing "
            f"above {0.5 / interval:g} Hz. Lower its frequencies."
        )
    if params.wavelet == "ormsby":
        return wavelets.ormsby(params.corners_hz, interval, length)
    statistical = wavelets.statistical(at.neighbours(window), interval, length)
    if params.wavelet == "ricker":
        frequency = params.frequency_hz or wavelets.best_ricker_hz(statistical)
        return wavelets.ricker(frequency, interval, length)
    return wavelets.minimum_phase(statistical) if params.wavelet == "minimum-phase" else statistical


def _wavelet_fit(
    project: Project,
    dataset: Dataset,
    at: WellOnSeismic,
    params: TieParameters,
    warnings: list[str],
) -> WaveletFit | None:
    if params.wavelet not in ("least-squares", "all-wells"):
        return None
    others = []
    if params.wavelet == "all-wells":
        names = tuple(well.name for well in project.wells() if well.id != at.well.id)
        chosen = SurveyWellParameters(wells=names)
        try:
            wells = tied_wells(project, dataset, chosen, [], stack=at.volume) if names else []
        except UserError:
            wells = []
        others = [(w.at.reflectivity, w.at.windowed(w.window)) for w in wells if w.window]
        if not others:
            warnings.append("No other well lies on this seismic: the wavelet is this well's alone.")

    def fit(reflectivity: FloatArray, trace: FloatArray) -> Wavelet:
        pairs = [*others, (reflectivity, trace)]
        return wavelets.least_squares(pairs, at.volume.survey.interval, params.wavelet_ms / 1e3)

    return fit
