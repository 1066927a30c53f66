"""Every attribute: its name, its equation, and how it is best shown."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.seismic.attributes import amplitudes, spectral
from analysis.seismic.attributes.semblance import SEMBLANCE_WINDOW_MS, semblance
from analysis.seismic.attributes.traces import Traces, ratio

Scale = Literal["signed", "magnitude", "cyclic", "frequency", "likeness"]
BANDS_HZ = tuple((low, low + 5, low + 10, low + 15) for low in range(5, 56, 10))


@dataclass(frozen=True)
class Attribute:
    """In ``unit``, ``{z}`` stands for the vertical unit; amplitude itself has none.

    ``window_ms`` is the default of an attribute that has a window. ``reach`` is how many traces
    it needs on each side.
    """

    name: str
    label: str
    function: Callable[[Traces], FloatArray]
    help: str
    scale: Scale = "signed"
    unit: str = ""
    needs_time: bool = False
    window_ms: float | None = None
    reach: int = 0

    def unit_in(self, domain: str) -> str:
        return self.unit.format(z="s" if domain == "time" else "m")


# fmt: off
_COMPLEX_TRACE = (
    Attribute("amplitude", "Amplitude", lambda t: t.values, "The trace s as it is."),
    Attribute("quadrature", "Quadrature", lambda t: t.quadrature,
              "The Hilbert transform q of the trace: every frequency turned by 90°."),
    Attribute("envelope", "Envelope", lambda t: t.envelope,
              "e = √(s² + q²): reflection strength, whatever the phase.", "magnitude"),
    Attribute("phase", "Instantaneous phase", lambda t: t.phase_deg,
              "φ = atan2(q, s): 0° at a peak, ±180° at a trough. Shows continuity.",
              "cyclic", "deg"),
    Attribute("cosine-phase", "Cosine of phase", lambda t: ratio(t.values, t.envelope),
              "cos φ = s / e: the trace with its strength taken out."),
    Attribute("frequency", "Instantaneous frequency", lambda t: t.frequency_hz,
              "f = (s q′ − q s′) / 2π(e² + ε²), with ε 1 % of the trace's RMS envelope. "
              "It spikes, and can go negative, where events interfere.",
              "frequency", "Hz", needs_time=True),
    Attribute("weighted-phase", "Amplitude-weighted phase", lambda t: t.envelope * t.phase_deg,
              "e φ: phase where there is energy.", unit="deg"),
    Attribute("weighted-cosine-phase", "Amplitude-weighted cosine of phase", lambda t: t.values,
              "e cos φ, which is the trace itself."),
    Attribute("weighted-frequency", "Amplitude-weighted frequency",
              lambda t: t.envelope * t.frequency_hz,
              "e f: frequency where there is energy.", "magnitude", "Hz", needs_time=True),
    Attribute("apparent-polarity", "Apparent polarity", amplitudes.apparent_polarity,
              "Each envelope peak, signed as the trace is there, held between envelope troughs. "
              "It assumes a zero-phase wavelet."),
    Attribute("sweetness", "Sweetness", amplitudes.sweetness,
              "e / √f, with f at least 5 Hz: strong, low-frequency events such as sands in shale.",
              "magnitude", "1/√Hz", needs_time=True),
)
_CALCULUS = (
    Attribute("derivative", "Derivative", partial(amplitudes.derivative, order=1),
              "s′, by a 17-point central difference.", unit="1/{z}"),
    Attribute("second-derivative", "Second derivative", partial(amplitudes.derivative, order=2),
              "s″: sharpens thin beds, and noise with them.", unit="1/{z}²"),
    Attribute("envelope-derivative", "Derivative of envelope",
              partial(amplitudes.envelope_derivative, order=1),
              "e′: peaks at the onset of a reflection.", unit="1/{z}"),
    Attribute("envelope-second-derivative", "Second derivative of envelope",
              partial(amplitudes.envelope_derivative, order=2),
              "e″: the sharpness of envelope peaks.", unit="1/{z}²"),
    Attribute("integrated", "Integrated trace", lambda t: amplitudes.integrated(t, t.values),
              "∫ s dt less its running mean: relative impedance, for a zero-phase wavelet.",
              unit="{z}", window_ms=amplitudes.TREND_MS),
    Attribute("integrated-absolute", "Integrated absolute amplitude",
              lambda t: amplitudes.integrated(t, np.abs(t.values)),
              "∫ |s| dt less its running mean.", unit="{z}", window_ms=amplitudes.TREND_MS),
)
_WINDOWED = (
    Attribute("rms", "RMS amplitude", amplitudes.rms, "√(mean of s²) in a sliding window.",
              "magnitude", window_ms=amplitudes.RMS_WINDOW_MS),
    Attribute("semblance", "Semblance", semblance,
              "Energy of the stack over energy of the traces, for a trace and its neighbours. "
              "Low at faults; also at steep dips, as it is not dip-steered.",
              "likeness", window_ms=SEMBLANCE_WINDOW_MS, reach=1),
    Attribute("average-frequency", "Average frequency", spectral.average_frequency,
              "The centroid of the power spectrum in a sliding Hann window.",
              "frequency", "Hz", needs_time=True, window_ms=spectral.SPECTRUM_WINDOW_MS),
    Attribute("dominant-frequency", "Dominant frequency", spectral.dominant_frequency,
              "The peak of the power spectrum in a sliding Hann window.",
              "frequency", "Hz", needs_time=True, window_ms=spectral.SPECTRUM_WINDOW_MS),
    Attribute("frequency-drop", "Frequency drop", spectral.frequency_drop,
              "The mean frequency in a window above less that in a window below. High in "
              "absorbing rock.", "signed", "Hz", needs_time=True,
              window_ms=spectral.DROP_WINDOW_MS),
    Attribute("spectral", "Spectral amplitude", spectral.spectral_amplitude,
              "The envelope of a Gaussian band whose standard deviation is a fifth of its centre "
              "(a Morlet wavelet).", "magnitude", needs_time=True),
)
_BANDS = tuple(
    Attribute("bandpass-{}-{}-{}-{}".format(*band), "Band-pass {}/{}-{}/{} Hz".format(*band),
              partial(spectral.bandpass, corners_hz=band),
              "A zero-phase trapezoid filter with these four corners.", needs_time=True)
    for band in BANDS_HZ
)
# fmt: on

GROUPS = {
    "Complex trace": _COMPLEX_TRACE,
    "In a window": _WINDOWED,
    "Derivatives and integrals": _CALCULUS,
    "Band-passes": _BANDS,
}
ATTRIBUTES = {attribute.name: attribute for group in GROUPS.values() for attribute in group}
# What other interpretation systems call them.
ALIASES = {
    "instantaneous-amplitude": "envelope",
    "reflection-strength": "envelope",
    "instantaneous-phase": "phase",
    "cos-phase": "cosine-phase",
    "instantaneous-frequency": "frequency",
    "rms-amplitude": "rms",
    "coherence": "semblance",
    "integrated-trace": "integrated",
    "spectral-decomposition": "spectral",
}


def find(name: str) -> Attribute:
    """By name or alias, in any case, with hyphens, underscores or spaces."""
    key = "-".join(name.lower().replace("_", " ").split())
    if found := ATTRIBUTES.get(ALIASES.get(key, key)):
        return found
    raise UserError(f"There is no attribute {name}. There are: {', '.join(ATTRIBUTES)}.")
