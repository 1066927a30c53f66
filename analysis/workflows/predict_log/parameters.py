"""Parameters of log prediction."""

from typing import Literal

from analysis.workflows.common.selection import WellParameters
from analysis.workflows.engine.parameters import parameter

ModelName = Literal["auto", "network", "linear", "forest", "passey"]
MODEL_TITLES = {
    "auto": "Auto",
    "network": "Network",
    "linear": "Linear regression",
    "forest": "Tree ensemble",
    "passey": "Calibrated ΔlogR",
    "blend": "Blend of the models",
    "mean": "Mean",
}


class PredictLogParameters(WellParameters):
    """``well`` and ``wells`` train the model. The zone and depths limit training and prediction."""

    target: str = parameter(
        "TOC", "The measured curve or lab value to predict. NAME@result names a computed curve."
    )
    inputs: tuple[str, ...] = parameter(
        (), "Default: those of GR, DT, NPHI and RT that the wells share. Resistivity is logged."
    )
    model: ModelName = parameter(
        "auto", "Auto chooses by blind score and shrinks toward the mean where nothing generalises."
    )
    apply_to: tuple[str, ...] = parameter(
        (), "The wells to predict in. Default: all that have the inputs."
    )
    compare: bool = parameter(False, "Score the other models too, as auto always does.")
    interval: float = parameter(
        0.8, "The share of values that LOW and HIGH should hold.", ge=0.5, le=0.99
    )
    hidden: int = parameter(
        20, "Neurons in the network's hidden layer.", label="Neurons", ge=1, le=60
    )
    seed: int = parameter(
        0, "For the random split, the trees and the first weights.", ge=0, lt=2**32
    )
