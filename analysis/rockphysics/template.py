"""The rock physics template: its lines, and reading lithology, porosity and shale off it."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from analysis.model.arrays import FloatArray, IntArray
from analysis.rockphysics.elastic import Elastic
from analysis.rockphysics.model import RockModel, RockSamples

# Rock with more shale than this is called shale, and holds no hydrocarbon.
SHALE_FROM = 0.5
# Hydrocarbon is looked for at this water saturation, in sand at least this porous.
PAY_SATURATION = 0.25
PAY_POROSITY = 0.08
TIGHTEST = 0.02
CARBONATE_MOST_POROSITY = 0.25
# The scatter of logs about a template, in ln Zp and ln Vp/Vs.
LOG_SCATTER = np.diag([0.04, 0.03]) ** 2
# A sample farther than this from all modelled rock, in standard deviations, is off the template.
REACH = 3.0
CELLS_PER_DEVIATION = 3


class RockClass(IntEnum):
    SHALE = 0
    BRINE_SAND = 1
    HYDROCARBON_SAND = 2
    CARBONATE = 3
    OFF_TEMPLATE = 4

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").capitalize()


# How likely each class is before the data is seen. Brine wins where the fluid makes no difference.
CLASS_ODDS = (1.0, 1.0, 0.4, 0.3)


@dataclass(frozen=True, eq=False)
class Line:
    """One curve of the template, along which porosity or water saturation varies."""

    rock: RockClass
    porosity: FloatArray
    water: FloatArray
    elastic: Elastic


def lines(model: RockModel, step: float = 0.05) -> list[Line]:
    """Porosity lines of shale, brine sand and carbonate, then a saturation line at each step."""
    porosity = np.arange(0, model.pack.critical_porosity + 1e-9, step / 5)
    cemented = porosity[porosity <= CARBONATE_MOST_POROSITY + 1e-9]
    wet, water = np.ones(porosity.size), np.array([1, 0.98, 0.95, 0.9, 0.8, 0.6, 0.4, 0.2, 0])
    return [
        Line(RockClass.SHALE, porosity, wet, model.clastic(porosity, 1.0)),
        Line(RockClass.BRINE_SAND, porosity, wet, model.clastic(porosity, 0.0)),
        Line(RockClass.CARBONATE, cemented, wet[: cemented.size], model.carbonate_rock(cemented)),
        Line(RockClass.HYDROCARBON_SAND, porosity, 0 * wet, model.clastic(porosity, 0.0, 0.0)),
        *(
            Line(RockClass.HYDROCARBON_SAND, p + 0 * water, water, model.clastic(p, 0.0, water))
            for p in porosity[5::5]
        ),
    ]


def coordinates(zp: FloatArray, zs: FloatArray) -> FloatArray:
    """``ln Zp`` and ``ln Vp/Vs`` along a new last axis; NaN where an impedance is not positive."""
    usable = np.where((zp > 0) & (zs > 0), zp, np.nan)
    return np.stack([np.log(usable), np.log(usable / zs)], axis=-1)


@dataclass(frozen=True, eq=False)
class LookUp:
    """The template as a table: at each point, the mean of the modelled rocks that could lie there.

    ``layers`` holds porosity, shale volume, each class's probability, then the distance to the
    nearest modelled rock, on a grid whose cells are found by ``points @ scale - origin``.
    """

    scale: FloatArray
    origin: FloatArray
    layers: FloatArray

    @classmethod
    def build(
        cls, model: RockModel, scatter: FloatArray = LOG_SCATTER, seen: RockSamples | None = None
    ) -> "LookUp":
        """``scatter`` is the covariance of the data about the model, in ``coordinates``.

        With ``seen``, mixes of porosity and shale that wells have met count as more likely.
        """
        from scipy import ndimage

        points, porosity, shale, classes = _modelled_rocks(model)
        weights = (np.array(CLASS_ODDS) / np.bincount(classes, minlength=4).clip(1))[classes]
        if seen is not None:
            weights = weights * _familiarity(porosity, shale, seen)
        scale = CELLS_PER_DEVIATION * np.linalg.cholesky(np.linalg.inv(scatter))
        origin = (points @ scale).min(axis=0) - (REACH + 1) * CELLS_PER_DEVIATION
        cells = np.rint(points @ scale - origin).astype(int)
        sums = np.zeros((6, *(cells.max(axis=0) + int((REACH + 1) * CELLS_PER_DEVIATION))))
        for layer, value in zip(sums, [porosity, shale, *np.eye(4)[classes].T], strict=True):
            np.add.at(layer, tuple(cells.T), weights * value)
        distance = ndimage.distance_transform_edt(sums[2:].sum(axis=0) == 0) / CELLS_PER_DEVIATION
        sums = ndimage.gaussian_filter(
            sums, CELLS_PER_DEVIATION, mode="constant", truncate=REACH + 2, axes=(1, 2)
        )
        rows, columns = ndimage.distance_transform_edt(
            distance > REACH, return_distances=False, return_indices=True
        )
        sums = sums[:, rows, columns]
        return cls(scale, origin, np.concatenate([sums / sums[2:].sum(axis=0), distance[None]]))

    def porosity(self, zp: FloatArray, zs: FloatArray) -> FloatArray:
        return self._read(zp, zs, [0])[0]

    def shale(self, zp: FloatArray, zs: FloatArray) -> FloatArray:
        return self._read(zp, zs, [1])[0]

    def classify(self, zp: FloatArray, zs: FloatArray) -> FloatArray:
        """The likeliest ``RockClass``; NaN where an impedance is missing."""
        *chances, distance = self._read(zp, zs, [2, 3, 4, 5, 6])
        found = np.where(distance > REACH, RockClass.OFF_TEMPLATE, np.argmax(chances, axis=0))
        return np.where(np.isnan(distance), np.nan, found)

    def _read(self, zp: FloatArray, zs: FloatArray, layers: list[int]) -> list[FloatArray]:
        from scipy.ndimage import map_coordinates

        cells = np.moveaxis(coordinates(zp, zs) @ self.scale - self.origin, -1, 0)
        missing, cells = np.isnan(cells[0]), np.nan_to_num(cells)
        values = (map_coordinates(self.layers[i], cells, order=1, mode="nearest") for i in layers)
        return [np.where(missing, np.nan, value) for value in values]


def _modelled_rocks(model: RockModel) -> tuple[FloatArray, FloatArray, FloatArray, IntArray]:
    """The coordinates, porosity, shale volume and class of a dense set of possible rocks."""
    steps = np.linspace(TIGHTEST, model.pack.critical_porosity, 120)
    porosity, shale = (grid.ravel() for grid in np.meshgrid(steps, np.linspace(0, 1, 51)))
    pay = (shale < SHALE_FROM) & (porosity >= min(PAY_POROSITY, steps[-1]))
    cemented = steps[steps <= CARBONATE_MOST_POROSITY]
    rocks = (
        model.clastic(porosity, shale),
        model.clastic(porosity[pay], shale[pay], PAY_SATURATION),
        model.carbonate_rock(cemented),
    )
    wet, filled, carbonate = (coordinates(rock.zp, rock.zs) for rock in rocks)
    # Invasion, patches and beds thinner than a wavelet leave pay showing only part of its effect.
    partly = (wet[pay] + filled) / 2
    classes = [
        np.where(shale < SHALE_FROM, RockClass.BRINE_SAND, RockClass.SHALE),
        np.full(2 * pay.sum(), RockClass.HYDROCARBON_SAND),
        np.full(cemented.size, RockClass.CARBONATE),
    ]
    return (
        np.concatenate([wet, filled, partly, carbonate]),
        np.concatenate([porosity, porosity[pay], porosity[pay], cemented]),
        np.concatenate([shale, shale[pay], shale[pay], 0 * cemented]),
        np.concatenate(classes),
    )


def _familiarity(porosity: FloatArray, shale: FloatArray, seen: RockSamples) -> FloatArray:
    """A smoothed count of the samples near each mix, never zero."""
    from scipy.ndimage import gaussian_filter, map_coordinates

    edges = np.linspace(-0.005, 0.605, 62), np.linspace(-0.0125, 1.0125, 42)
    counts = gaussian_filter(np.histogram2d(seen.porosity, seen.shale, edges)[0], 2.0)
    near = map_coordinates(counts, [100 * porosity, 40 * shale], order=1, mode="nearest")
    return np.asarray(near + 0.02 * counts.mean() + 1e-12)
