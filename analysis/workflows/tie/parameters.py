"""What can be set in a tie."""

from typing import Literal

from analysis.seismic import tie, timedepth, wavelets
from analysis.workflows.common.numbers import numbers
from analysis.workflows.common.placement import FURTHEST_M
from analysis.workflows.common.time_window import TimeWindowParameters
from analysis.workflows.engine.parameters import parameter

WaveletKind = Literal[
    "statistical", "ricker", "ormsby", "minimum-phase", "least-squares", "all-wells"
]


class TieParameters(TimeWindowParameters):
    well: str | None = parameter(None, "The well. Default: the only one with a sonic log.")
    seismic: str | None = parameter(
        None, "The stack, or gathers. Default: the well's trace, or the survey."
    )
    start_ms: float | None = parameter(
        None, "Top of the window. Default: where sonic and density start.", label="Start", unit="ms"
    )
    end_ms: float | None = parameter(None, "Base of the window.", label="End", unit="ms")
    inline: float | None = parameter(None, "Place the well on this inline, not by coordinates.")
    crossline: float | None = parameter(None, "Place the well on this crossline or CDP.")
    wavelet: WaveletKind = parameter(
        "statistical",
        "From the seismic spectrum (statistical, minimum-phase), analytic (ricker, ormsby), or "
        "fitted at this well (least-squares) or at all tied wells (all-wells).",
    )
    frequency_hz: float | None = parameter(
        None,
        "The Ricker's peak frequency. Default: from the seismic spectrum.",
        label="Ricker frequency",
        unit="Hz",
        ge=2,
        le=500,
    )
    corners_hz: tuple[float, ...] = parameter(
        (5, 10, 45, 65), "The Ormsby's four corners.", label="Ormsby corners", unit="Hz"
    )
    wavelet_ms: float = parameter(
        wavelets.LENGTH_S * 1e3, "Wavelet length.", label="Wavelet length", unit="ms", ge=24, le=500
    )
    phase_deg: float | None = parameter(
        None,
        "Rotate the wavelet by this much: 0 is zero phase, 180 reversed. Default: the best.",
        label="Phase",
        unit="°",
        ge=-360,
        le=360,
    )
    fit: Literal["stretch", "phase", "shift", "none"] = parameter(
        "stretch",
        "How far the automatic tie goes: a bulk shift, then phase, then a smooth stretch.",
        label="Automatic tie",
    )
    pins: tuple[str, ...] = parameter(
        (), "Hand edits after the automatic tie, each MD:TIME in m and ms, such as 2450:2210."
    )
    max_shift_ms: float | None = parameter(
        None,
        "The largest shift to try. Default: 40 with checkshots, 100 without, or three times that "
        "if it gives a clearly better tie.",
        label="Largest shift",
        unit="ms",
        ge=0,
        le=2000,
    )
    max_velocity_change: float = parameter(
        0.10,
        "The stretch may change interval velocity by this share.",
        label="Velocity limit",
        ge=0,
        le=0.3,
    )
    knot_ms: float = parameter(
        120, "The stretch bends about this often.", label="Knot spacing", unit="ms", ge=40, le=5000
    )
    chance_trials: int = parameter(
        tie.CHANCE_TRIALS, "Random-phase traces behind r_chance.", ge=20, le=1000
    )
    drift_smoothing_m: float = parameter(
        timedepth.DRIFT_SMOOTHING_M,
        "Drift undulations shorter than this are not applied to the sonic.",
        label="Drift smoothing",
        unit="m",
        ge=10,
        le=5000,
    )
    water_velocity: float = parameter(
        timedepth.WATER_M_S, "Without checkshots: of the sea.", unit="m/s", ge=1300, le=1700
    )
    replacement_velocity: float = parameter(
        timedepth.REPLACEMENT_M_S,
        "Without checkshots: of the rock above the sonic log.",
        unit="m/s",
        ge=300,
        le=7000,
    )
    kb_m: float | None = parameter(
        None,
        "Height of the depth reference above the seismic datum. Default: the well's.",
        label="KB elevation",
        unit="m",
    )
    ground_m: float | None = parameter(
        None,
        "Height of the ground above the datum, negative for a sea floor. Default: the well's.",
        label="Ground elevation",
        unit="m",
    )
    max_distance_m: float = parameter(
        FURTHEST_M,
        "A well further than this from every trace is off the survey.",
        label="Largest distance",
        unit="m",
        ge=0,
    )

    def pin_points(self) -> list[tuple[float, float]]:
        """Each pin's measured depth in metres and time in seconds."""
        pairs = [numbers(pin, "pin", "MD:TIME, in m and ms", (2,)) for pin in self.pins]
        return [(md, time_ms / 1e3) for md, time_ms in pairs]
