"""What the wells teach about porosity and shale, and how well it holds at wells left out."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from analysis.learning.validation import Validation, blind_split, check_target, validate
from analysis.model.arrays import FloatArray, IntArray
from analysis.model.curve import Curve
from analysis.rockphysics import template
from analysis.rockphysics.elastic import Elastic
from analysis.rockphysics.model import RockModel, RockSamples, fit
from analysis.rockphysics.regression import PairRegression
from analysis.rockphysics.template import LookUp, RockClass
from analysis.seismic.resampling import blurred
from analysis.workflows.common.rock_logs import PAY_WATER, RockLogs
from analysis.workflows.common.time_logs import log_in_time
from analysis.workflows.rock_properties.impedances import Crossing

TARGETS = ("PHIT", "VSH")
METHODS = ("regression", "look-up")
LOGGED = ["ZP", "ZS", "RHOB"]
INVERTED = ["ZP_INVERTED", "ZS_INVERTED", "RHOB_INVERTED"]


def well_samples(
    logs: RockLogs, crossing: Crossing, times_s: FloatArray, top_hz: float
) -> pd.DataFrame:
    """The logs at seismic resolution, beside the inversion at the same times."""
    rock = logs.samples
    curves = dict(
        zip(LOGGED, (rock.elastic.zp, rock.elastic.zs, rock.elastic.density), strict=True)
    )
    curves |= {"PHIT": rock.porosity, "VSH": rock.shale, "SW": rock.water}
    curves |= {"clastic": logs.clastic * 1.0, "sheared": np.isfinite(logs.measured_vs) * 1.0}
    table = pd.DataFrame({"well": crossing.name, "twt_ms": times_s * 1e3})
    table["depth_m"] = crossing.relation.depth(times_s)
    for name, values in curves.items():
        timed = log_in_time(Curve(name, logs.depth_m, values), crossing.relation, times_s, False)
        table[name] = blurred(timed, float(times_s[1] - times_s[0]), top_hz)
    table[INVERTED] = crossing.inverted.T
    table["ROCK_CLASS"] = np.select(
        [table["VSH"] >= template.SHALE_FROM, table["clastic"] < 0.5, table["SW"] < PAY_WATER],
        [RockClass.SHALE, RockClass.CARBONATE, RockClass.HYDROCARBON_SAND],
        RockClass.BRINE_SAND,
    )
    return table


@dataclass(frozen=True, eq=False)
class Reader:
    """Turns Zp, Zs and density (3, ...) into rock properties."""

    planes: dict[str, PairRegression]
    model: RockModel
    table: LookUp

    @classmethod
    def learn(
        cls, samples: pd.DataFrame, model: RockModel, free: Sequence[str], with_density: bool
    ) -> "Reader":
        """From logs alone. Predicted shear teaches only where too little was measured."""
        measured = samples[samples["sheared"] > 0.5]
        samples = measured if len(measured) >= len(samples) / 4 else samples
        zp, zs, density = logged = samples[LOGGED].to_numpy().T
        planes = {
            t: PairRegression.fit(logged, samples[t].to_numpy(), with_density) for t in TARGETS
        }
        rocks = RockSamples(
            Elastic(zp / density, zs / density, density), *samples[[*TARGETS, "SW"]].to_numpy().T
        )
        clastic = samples["clastic"].to_numpy() > 0.5
        rocks = rocks[clastic] if clastic.mean() > 0.25 else rocks
        model = fit(model, rocks, free)
        made, seen = model.clastic(rocks.porosity, rocks.shale, rocks.water), rocks.elastic
        misses = template.coordinates(made.zp, made.zs) - template.coordinates(seen.zp, seen.zs)
        # The median keeps other lithologies from widening the scatter.
        spread = np.nan_to_num(1.48 * pd.DataFrame(np.abs(misses)).median().to_numpy())
        scatter = np.diag(spread**2) + template.LOG_SCATTER / 2
        return cls(planes, model, LookUp.build(model, scatter, rocks))

    def read(self, name: str, method: str, elastic: FloatArray) -> FloatArray:
        """``name`` is ``PHIT``, ``VSH`` or ``ROCK_CLASS``."""
        if name == "ROCK_CLASS":
            return self.table.classify(elastic[0], elastic[1])
        if method == "regression":
            return self.planes[name](elastic)
        return (self.table.porosity if name == "PHIT" else self.table.shale)(elastic[0], elastic[1])


def blind_checks(
    samples: pd.DataFrame, model: RockModel, free: Sequence[str], with_density: bool
) -> dict[tuple[str, str], Validation]:
    """By name and method. A fold learns from other wells' logs and reads a blind inversion."""
    check_target(samples["PHIT"], name="Porosity at seismic sampling")
    split = blind_split(samples["well"].to_numpy(), samples["twt_ms"])
    inverted = samples[INVERTED].to_numpy().T

    @lru_cache
    def reader(train: tuple[int, ...]) -> Reader:
        return Reader.learn(samples.iloc[list(train)], model, free, with_density)

    def check(name: str, method: str) -> Validation:
        def predict(train: IntArray, test: IntArray) -> FloatArray:
            return reader(tuple(train)).read(name, method, inverted[:, test])

        truth = samples[name].to_numpy(dtype=float)
        if name == "ROCK_CLASS":
            return validate(predict, truth, split, "classification", random_folds=0)
        return validate(predict, truth, split, random_folds=0)

    wanted = [(name, method) for name in TARGETS for method in METHODS]
    if samples["ROCK_CLASS"].nunique() > 1:
        wanted.append(("ROCK_CLASS", "look-up"))
    return {key: check(*key) for key in wanted}
