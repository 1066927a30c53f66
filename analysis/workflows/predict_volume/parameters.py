"""What can be set in a prediction from seismic."""

from typing import Literal

from analysis.workflows.common.tied_wells import SurveyWellParameters
from analysis.workflows.common.time_window import TimeWindowParameters
from analysis.workflows.engine.parameters import parameter


class PredictVolumeParameters(TimeWindowParameters, SurveyWellParameters):
    target: str = parameter("TOC", "The curve to predict: a log, lab values or a saved curve.")
    seismic: str | None = parameter(None, "The stack. Default: the only one imported.")
    external: tuple[str, ...] = parameter(
        (),
        "Other volumes to take attributes from, or none. Default: impedance, inverted on the way "
        "if none is saved.",
    )
    model: Literal["auto", "linear", "pnn", "rbf", "mlp"] = parameter(
        "auto",
        "Linear, probabilistic, radial basis or multilayer network; auto chooses by validation.",
    )
    max_attributes: int = parameter(
        10, "Add up to this many attributes.", label="Most attributes", ge=1, le=10
    )
    operator_length: int | None = parameter(
        None,
        "Samples in each attribute's operator. Default: by validation.",
        unit="samples",
        ge=1,
        le=10,
    )
    passes: int = parameter(
        1, "With 2, the first prediction is an external attribute of the second.", ge=1, le=2
    )
    attributes: tuple[str, ...] = parameter((), "The stack's attributes to try. Default: all.")
    zone: str | None = parameter(None, "Train only in this zone.")
    horizons: tuple[str, ...] = parameter(
        (), "The horizons that carry the trained interval away from wells. Default: all."
    )
    resolution_hz: float | None = parameter(
        None,
        "Smooth the target to this frequency. Default: the top of the seismic band.",
        label="Resolution",
        unit="Hz",
        ge=2,
        le=1000,
    )
    mask: bool = parameter(
        True,
        "Leave blank the layers and attribute values that no well sampled.",
        label="Mask extrapolation",
    )
    volume: bool = parameter(True, "Compute the volume. Without it, only the scores at the wells.")
