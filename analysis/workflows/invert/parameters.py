"""What can be set in a post-stack inversion."""

from typing import Literal

from analysis.seismic import starting_model
from analysis.workflows.common.tied_wells import SurveyWellParameters
from analysis.workflows.common.time_window import TimeWindowParameters
from analysis.workflows.engine.parameters import parameter


class InversionParameters(TimeWindowParameters, SurveyWellParameters):
    """What post-stack and pre-stack inversion share."""

    horizons: tuple[str, ...] = parameter(
        (), "The horizons that guide the starting model, or none. Default: all on the survey."
    )
    wavelet_ms: float = parameter(
        160, "Wavelet length.", label="Wavelet length", unit="ms", ge=24, le=500
    )
    cut_hz: float = parameter(
        starting_model.CUT_HZ,
        "The starting model holds the frequencies below this.",
        label="Starting model cut",
        unit="Hz",
        ge=1,
        le=40,
    )
    volume: bool = parameter(True, "Compute the volume. Without it, only the scores at the wells.")


class InvertParameters(InversionParameters):
    seismic: str | None = parameter(None, "The stack. Default: the only one imported.")
    method: Literal["model-based", "sparse-spike", "coloured"] = parameter(
        "model-based", "Smooth and direct, blocky, or a single filter with no wavelet."
    )
    wavelet: Literal["statistical", "least-squares", "tie"] = parameter(
        "statistical",
        "From the seismic spectrum, with phase and scale from the wells; fitted at all the wells; "
        "or the mean of the saved ties' wavelets.",
    )
    damping: float | None = parameter(
        None,
        "The pull toward the starting model, as a share of the largest eigenvalue. "
        "Default: the best at the wells.",
        ge=1e-5,
        le=100,
    )
    smoothing: float = parameter(
        2.0, "Model-based: the length of lateral smoothing.", unit="traces", ge=0, le=10
    )
    sparsity: float = parameter(1.0, "Sparse-spike: higher gives fewer layers.", gt=0, le=50)
    extras: tuple[Literal["starting-model", "residual"], ...] = parameter(
        (), "Further volumes to compute."
    )
