"""Training on some rows and predicting others, with nothing of the others leaking in."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.model.arrays import FloatArray, IntArray
from analysis.model.errors import UserError
from analysis.workflows.invert.fitting import Control, Setup
from analysis.workflows.invert.inverter import Inverter
from analysis.workflows.predict_volume import models
from analysis.workflows.predict_volume.features import FIRST_PASS, Feature, external_features
from analysis.workflows.predict_volume.models import Fitted
from analysis.workflows.predict_volume.parameters import PredictVolumeParameters
from analysis.workflows.predict_volume.predictor import apply
from analysis.workflows.predict_volume.samples import WellSamples
from analysis.workflows.predict_volume.sources import Sources

# Beyond this many wells, the inversion leaves them out in groups to make training attributes.
_MOST_GROUPS = 12


@dataclass(frozen=True, eq=False)
class Trained:
    """``lagged`` has every row's attributes, hidden rows too, made without the hidden logs."""

    passes: Sequence[Fitted]
    impedance_only: Fitted | None
    lagged: Mapping[str, FloatArray]

    def predict(
        self, rows: IntArray, fitted: Fitted | None = None, model: str | None = None
    ) -> FloatArray:
        return (fitted or self.passes[-1]).predict(
            lambda name, n: self.lagged[name][rows, :n], model
        )


@dataclass(frozen=True, eq=False)
class Trainer:
    """Rows are the wells' samples, end to end. ``impedance`` names the source that holds it."""

    wells: Sequence[WellSamples]
    sources: Sources
    setups: Mapping[str, Setup]
    features: Mapping[str, Feature]
    impedance: str | None
    params: PredictVolumeParameters

    @cached_property
    def target(self) -> FloatArray:
        return np.concatenate([well.target[well.samples] for well in self.wells])

    @cached_property
    def well_numbers(self) -> IntArray:
        return np.repeat(np.arange(len(self.wells)), [len(well.samples) for well in self.wells])

    @cached_property
    def samples(self) -> IntArray:
        return np.concatenate([well.samples for well in self.wells])

    @property
    def all_features(self) -> dict[str, Feature]:
        return {**self.features, **external_features(FIRST_PASS)}

    def train(self, rows: IntArray, final: bool = False) -> Trained:
        """The inversions, the first pass and every choice are made again from these rows alone."""
        times = self.sources.survey.z
        traces = [dict(well.traces) for well in self.wells]
        for name, setup in self.setups.items():
            for each, impedance in zip(traces, self._impedances(setup, rows), strict=True):
                each[name] = impedance
        rebuilt = {n: f for n, f in self.features.items() if f.source in self.setups}
        lagged = self._fixed | self._attributes(rebuilt, traces)
        two = self.params.passes == 2
        passes = [self._fit(lagged, rows, self.params, compare=not two, final=final and not two)]
        if two:
            for each in traces:
                each[FIRST_PASS] = apply(passes, self.features, each, times)[0]
            lagged |= self._attributes(external_features(FIRST_PASS), traces)
            passes.append(self._fit(lagged, rows, self.params, compare=True, final=final))
        alone = None
        if self.impedance:
            plain = self.params.model_copy(update={"model": "linear", "operator_length": 1})
            alone = self._fit({self.impedance: lagged[self.impedance]}, rows, plain, False, False)
        return Trained(passes, alone, lagged)

    def _fit(
        self,
        lagged: Mapping[str, FloatArray],
        rows: IntArray,
        params: PredictVolumeParameters,
        compare: bool,
        final: bool,
    ) -> Fitted:
        seen = {name: values[rows] for name, values in lagged.items()}
        columns = self.target[rows], self.well_numbers[rows], self.samples[rows]
        return models.fit(seen, *columns, params, compare=compare, past_the_stop=final)

    @cached_property
    def _fixed(self) -> dict[str, FloatArray]:
        features = {n: f for n, f in self.features.items() if f.source not in self.setups}
        return self._attributes(features, [well.traces for well in self.wells])

    def _attributes(
        self, features: Mapping[str, Feature], traces: Sequence[Mapping[str, FloatArray]]
    ) -> dict[str, FloatArray]:
        times = self.sources.survey.z
        parts = [
            w.attributes(features, own, times) for w, own in zip(self.wells, traces, strict=True)
        ]
        return {name: np.concatenate([part[name] for part in parts]) for name in features}

    def _impedances(self, setup: Setup, rows: IntArray) -> list[FloatArray]:
        """Impedance on each well's traces, from an inversion that saw no hidden row's logs.

        A training well is also left out of its own starting model. Otherwise its impedance would
        be far better than anywhere between wells, and the model would trust it too much.
        """
        controls = self._visible(setup, rows)
        inverter = setup.fit(controls)
        window = self.sources.window_in(setup.survey)
        group = {well.name: number % _MOST_GROUPS for number, well in enumerate(self.wells)}
        inverters: dict[int, Inverter] = {}
        for number in set(group.values()):
            others = [control for control in controls if group.get(control.name) != number]
            differs = 0 < len(others) < len(controls)
            inverters[number] = (
                inverter.starting_from(setup.starting_model(others)) if differs else inverter
            )
        return [inverters[group[w.name]].traces(w.places)[:, window] for w in self.wells]

    def _visible(self, setup: Setup, rows: IntArray) -> list[Control]:
        hidden = np.setdiff1d(np.arange(len(self.target)), rows)
        offset = self.sources.window_in(setup.survey).start
        numbers = {well.name: number for number, well in enumerate(self.wells)}
        visible = []
        for control in setup.controls:
            own = hidden[self.well_numbers[hidden] == numbers.get(control.name, -1)]
            if not own.size:
                visible.append(control)
            elif len(self.wells) == 1 or len(setup.controls) == 1:
                index = np.arange(len(control.log)) - offset
                left = control.without(
                    (index >= self.samples[own].min()) & (index <= self.samples[own].max())
                )
                visible += [left] * int(left.tied.sum() > 2)
        if not visible:
            raise UserError(
                "With a well hidden, no log is left to invert with, so impedance cannot be scored "
                "blind. Set external=none, or add a well with sonic and density."
            )
        return visible
