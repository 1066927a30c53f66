"""The parameters of ``classify``."""

from typing import Literal

from analysis.workflows.common.facies_logs import CLASSIFYING_INPUTS
from analysis.workflows.common.selection import WellParameters
from analysis.workflows.engine.parameters import parameter

Band = Literal["raw", "D1", "D2", "D3", "D4", "A1", "A2", "A3", "A4", "A5"]


class ClassifyParameters(WellParameters):
    target: str | None = parameter(
        None,
        "The labels: a table of intervals, a curve of classes, or a set of drawn polygons. "
        "Default: those that most wells have.",
        label="Labels",
    )
    inputs: tuple[str, ...] = parameter(
        (),
        "The logs to learn from. "
        f"Default: those of {', '.join(CLASSIFYING_INPUTS)} that the labelled wells mostly share.",
    )
    apply_to: tuple[str, ...] = parameter(
        (), "The wells to predict in, or all. Default: the chosen wells, labelled or not."
    )
    model: Literal["auto", "parzen", "neighbours", "forest"] = parameter(
        "auto",
        "auto is an ensemble of trees that also reads a sample's neighbourhood and its rank in the "
        "well. The others read the logs at one depth: Parzen windows, nearest neighbours or a "
        "random forest.",
    )
    band: Band | None = parameter(
        None,
        "The wavelet band of each log: an approximation (A) or a detail (D). "
        "Default: A2 for parzen, otherwise raw.",
    )
    wavelet: str | None = parameter(
        None, "A mother wavelet such as haar or db4. Default: the best match for each log."
    )
    priors: Literal["equal", "tempered", "observed"] | None = parameter(
        None,
        "equal favours rare classes and observed favours common ones; tempered lies between. "
        "Default: tempered for auto with more than two classes, otherwise equal.",
    )
    kernel: Literal["gaussian", "cube"] = parameter("gaussian", "The Parzen window's shape.")
    width: float | None = parameter(
        None,
        "The Parzen window's width, on logs scaled to [0, 1]. Default: searched in each fold.",
        label="Width h",
        gt=0,
    )
    neighbours: int = parameter(15, "How many nearest neighbours vote.", ge=1, le=500)
    seed: int = parameter(0, "The seed of the thinning, the trees and the random split.", ge=0)

    @property
    def chosen_band(self) -> Band:
        return self.band or ("A2" if self.model == "parzen" else "raw")
