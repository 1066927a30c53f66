"""The parameters of a window in two-way time."""

from typing import Self

from pydantic import model_validator

from analysis.workflows.engine.parameters import Parameters, parameter


class TimeWindowParameters(Parameters):
    start_ms: float | None = parameter(None, "Only below this time.", label="Start", unit="ms")
    end_ms: float | None = parameter(None, "Only above this time.", label="End", unit="ms")

    @model_validator(mode="after")
    def _start_before_end(self) -> Self:
        if self.start_ms is not None and self.end_ms is not None and self.start_ms >= self.end_ms:
            raise ValueError("The window must start before it ends")
        return self
