"""Which samples count, and how they are coloured."""

from collections.abc import Mapping

import numpy as np

from analysis.model.arrays import BoolArray
from analysis.workflows.common.selection import within
from components.figures.crossplot import Colouring, by_depth
from components.figures.scales import round_limits, usual_scale
from components.page.controls import Controls
from components.page.view import View
from components.tabs.crossplots.samples import Samples

CUT_OFFS = 2
# Colourings that are not curves. No curve's name starts with a colon.
SPECIAL = {":zone": "Zone", ":well": "Well", ":depth": "Depth", ":flags": "Bad hole and barite"}


def filter_samples(
    controls: Controls, samples: Samples, zone: str | None, curves: Mapping[str, str]
) -> BoolArray:
    kept = np.ones(samples.depth_m.size, dtype=bool)
    if zone:
        for number, well in enumerate(samples.wells):
            rows = slice(*np.searchsorted(samples.well, [number, number + 1]))
            own = [z for z in well.zones if z.name.lower() == zone.lower()]
            kept[rows] = within(own, samples.depth_m[rows])
    row = controls.row()
    limits = [
        (samples.depth_m, row.number("top", "Top", unit="m"), row.number("base", "Base", unit="m"))
    ]
    for number in range(CUT_OFFS):
        name = controls.select(f"cut-{number}", f"Cut-off {number + 1}", {"": "None", **curves})
        if name:
            example, row = samples.example(name), controls.row()
            unit = example.unit if example else ""
            least = row.number(f"least-{number}", "At least", unit=unit)
            limits.append(
                (samples[name], least, row.number(f"most-{number}", "At most", unit=unit))
            )
    for values, least, most in limits:
        if least is not None:
            kept &= values >= least
        if most is not None:
            kept &= values <= most
    for key, label in (("BAD_HOLE", "Hide bad hole"), ("BARITE", "Hide barite PEF")):
        if controls.switch(f"hide-{key.lower()}", label):
            kept &= samples[f"={key}"] != 1
    return kept


def colouring_by(view: View, samples: Samples, name: str) -> Colouring | None:
    if name == ":zone":
        names = [zone or "No zone" for zone in samples.zones.categories]
        # The first code is "outside every zone". With it last, colours match the zone column.
        return Colouring(
            "Zone", (samples.zones.codes - 1) % len(names), classes=names[1:] + names[:1]
        )
    if name == ":well":
        return Colouring("Well", samples.well, classes=[well.name for well in samples.wells])
    if name == ":depth":
        return by_depth(samples.depth_m, view.depth)
    if name == ":flags":
        codes = np.where(samples["=BARITE"] == 1, 2, samples["=BAD_HOLE"] == 1)
        return Colouring("Flags", codes, classes=("Good", "Bad hole", "Barite PEF"))
    example = samples.example(name) if name else None
    if example is None:
        return None
    values = samples[name]
    if example.discrete:
        known = np.unique(values[np.isfinite(values)])
        classes = [example.categories.get(int(code), f"{code:g}") for code in known]
        return Colouring(
            name, np.where(np.isnan(values), -1, known.searchsorted(values)), classes=classes
        )
    scale, log = usual_scale(example)
    title = f"{example.name} ({example.unit})" if example.unit else example.name
    return Colouring(
        title, values, scale if example.family == "GR" else round_limits(values, log, 2), log
    )
