"""Rock-Eval charts, the geochemical log, and the sample and zone tables."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from analysis.geochemistry import rock_eval as science
from analysis.model.arrays import BoolArray
from analysis.model.curve import Curve
from analysis.model.errors import UserError
from analysis.model.families import FAMILIES
from components.controls import lasso
from components.controls.depth_plot import depth_plot, zone_track
from components.controls.well_choice import choose_wells, choose_zone
from components.figures.crossplot import Colouring, by_depth, crossplot, swatches, widened
from components.figures.rock_eval_charts import CHARTS
from components.figures.scales import round_limits
from components.figures.theme import HIGHLIGHT, class_colour
from components.figures.track_parts import Line, Track
from components.figures.tracks import extent
from components.page import widgets
from components.page.page import Page, Table
from components.page.view import View

MODES = {
    "kerogen": "Kerogen and maturity",
    "richness": "Richness",
    "log": "Log",
    "samples": "Samples",
    "zones": "Summary",
}
SHEETS = {
    "kerogen": ("hi-oi", "hi-tmax", "s2-toc", "pi-tmax"),
    "richness": ("potential-toc", "s2-toc", "s1-toc", "s2s3-toc"),
}
_RAMP = ("#7a869a", "#4c78dd", "#2fa66a", "#f2a22b", "#e15759")
CLASSES = {"richness": science.RICHNESS, "kerogen": science.KEROGEN, "maturity": science.MATURITY}
COLOURINGS = ("zone", "well", *CLASSES, "depth", "flags")
_LOG_SCALES: dict[str, tuple[float, float] | None] = {
    "TOC": None, "S1": None, "S2": None, "HI": (0, 900), "OI": (0, 200),
    "TMAX": (400, 500), "PI": (0, 1), "RO": (0.2, 2),
}  # fmt: skip
_PYROLYSIS = ["S2", "HI", "TMAX"]
_MEASURES = ("TOC", "S1", "S2", "S3", "TMAX", "HI", "OI", "PI", "RO")
_HEADERS = {
    "POTENTIAL": "S1+S2 (mg/g)",
    "S2_S3": "S2/S3",
    "RO_TMAX": "Ro from Tmax (%)",
    "HI_LAB": "Lab HI",
    "TOC_MAX": "Highest TOC (wt%)",
    "richness_by_s1": "Richness by S1",
    "richness_by_s2": "Richness by S2",
    "kerogen_by_s2_s3": "Kerogen by S2/S3",
    "maturity_by_ro": "Maturity by Ro",
    "maturity_by_tmax": "Maturity by Tmax",
}
TABLE_HELP = (
    "Classes after Peters and Cassa (1994); a value on a boundary takes the higher class. Richness "
    "is by TOC, kerogen by HI, and maturity by measured Ro, else by Tmax. The other criteria often "
    "disagree, so each has its column.\nDoubtful samples are flagged, never dropped. The summary's "
    "medians leave out HI below 0.5 wt% TOC, and Tmax that is implausible or has S2 below 0.2."
)


def _colouring(view: View, samples: pd.DataFrame, by: str) -> Colouring:
    if by == "depth":
        return by_depth(samples["depth_m"].to_numpy(), view.depth)
    if by == "flags":
        codes = (samples["flags"] != "").to_numpy(int)
        return Colouring("Flags", codes, classes=("Not flagged", "Flagged"), colours=_RAMP[1::3])
    names = CLASSES.get(by) or [name for name in samples[by].unique() if name]
    colours = _RAMP if by in CLASSES else [class_colour(n) for n in range(len(names))]
    codes = pd.Index(names).get_indexer(samples[by])
    return Colouring(by, codes, classes=names or ["No zone"], colours=colours or _RAMP)


def _charts(
    page: Page,
    samples: pd.DataFrame,
    keys: Sequence[str],
    kept: BoolArray,
    selected: BoolArray | None,
) -> None:
    view = page.view
    several = samples["well"].nunique() > 1
    usual = "well" if several else "zone" if samples["zone"].nunique() > 1 else "depth"
    by = page.settings.select("colour", "Colour by", {c: c.capitalize() for c in COLOURINGS}, usual)
    colouring = _colouring(view, samples, by)
    if colouring.classes:
        page.legend = swatches(colouring, kept)
    hover = [
        f"{well}, {view.depth.show(depth):.1f} {view.depth.symbol}"
        + (f" ({flags})" if flags else "")
        for well, depth, flags in samples[["well", "depth_m", "flags"]].itertuples(index=False)
    ]
    drawn = lasso.lasso_of(view)
    for key in keys:
        chart = CHARTS[key]
        x, y = samples[chart.x].to_numpy(), samples[chart.y].to_numpy()
        plot = crossplot(
            x,
            y,
            widened(chart.x_axis, x, kept),
            widened(chart.y_axis, y, kept),
            colouring,
            [*chart.fields, *(drawn.outline(key) if drawn else ())],
            kept=kept,
            selected=selected,
            hover=hover,
            legend=not colouring.classes and key == keys[1],
        )
        columns = ["well", "depth_m", chart.x, chart.y, "flags"]
        page.plot(
            key,
            chart.title,
            plot.figure,
            help=chart.help,
            caption=plot.counts + " · pathways schematic" * key.startswith("hi-"),
            data=partial(pd.DataFrame.dropna, samples.loc[kept, columns]),
            on_select=lasso.draws_lasso(key),
        )
    page.layout(" ".join(keys[:2]), " ".join(keys[2:]))


def _log(page: Page, samples: pd.DataFrame, kept: BoolArray, selected: BoolArray | None) -> None:
    well = page.view.well
    own = kept & (samples["well"] == well.name).to_numpy()
    if not own.any():
        raise UserError(f"{well.name} has no samples here. Choose another well in the list.")

    def curve(name: str, rows: BoolArray) -> Curve:
        depth, values = (samples.loc[rows, column].to_numpy() for column in ("depth_m", name))
        return Curve(name, depth, values, FAMILIES[name].unit, name, points=True)

    tracks = []
    for name, scale in _LOG_SCALES.items():
        values = curve(name, own).values
        if np.isfinite(values).any():
            scale = scale or (0, round_limits(np.r_[0, values], trim=0)[1])
            lines = [Line.of(curve(name, own), scale=scale)]
            if selected is not None:
                lit = Line.of(
                    curve(name, own & selected), "Selected", scale, HIGHLIGHT, header=False
                )
                lines.insert(0, lit)
            tracks.append(Track(lines))
    top, base = extent(tracks)
    depths = (top - 0.03 * (base - top), base + 0.03 * (base - top))
    depth_plot(
        page,
        "log",
        f"{well.name}: geochemical log",
        well,
        [zone_track(well, 1.1), *tracks],
        depths_m=depths,
    )


def _table(rows: pd.DataFrame) -> Table:
    tints = {
        column: dict(zip(names, _RAMP, strict=True))
        for kind, names in CLASSES.items()
        for column in rows
        if column.startswith(kind)
    }
    return Table(rows, _HEADERS, tints=tints)


def _first_mode(view: View) -> str | None:
    """The charts would be empty for a well whose lab measured only TOC or vitrinite."""
    well = view.find_well()
    alone = view.choice("scope", ("one", "all", "some")) == "one"
    return "log" if well and alone and not any(map(well.has, _PYROLYSIS)) else None


def draw(view: View, page: Page) -> None:
    mode = page.toolbar.segmented("mode", "", MODES, _first_mode(view))
    wells = choose_wells(page.settings)
    zone = choose_zone(page.toolbar, wells)
    hide = page.settings.switch("hide", "Hide flagged samples", help="The table gives the reasons.")
    result = page.run("rock-eval", {"wells": [well.name for well in wells], "zone": zone})
    samples = result.tables["samples"]
    kept = ((samples["flags"] == "") | (not hide)).to_numpy()
    selected = None
    if (drawn := lasso.lasso_of(view)) and (chart := CHARTS.get(drawn.plot)):
        x, y = samples[chart.x].to_numpy(), samples[chart.y].to_numpy()
        selected = drawn.holds(x, y, chart.x_axis.log, chart.y_axis.log)
        page.toolbar.button("Clear selection", {lasso.KEY: None})

    if mode in SHEETS:
        if samples[_PYROLYSIS].isna().all(axis=None):
            page.warn(
                "These samples have no pyrolysis results. Log and Samples show what they have."
            )
        _charts(page, samples, SHEETS[mode], kept, selected)
    elif mode == "log":
        _log(page, samples, kept, selected)
    elif mode == "samples":
        first = ["well", "depth_m", "zone", *CLASSES, *_MEASURES, "flags"]
        rows = samples.loc[
            kept if selected is None else kept & selected, list(dict.fromkeys([*first, *samples]))
        ]
        caption = f"{len(rows):,} samples" + (" in the selection" if selected is not None else "")
        page.table("samples", "Classified samples", _table(rows), help=TABLE_HELP, caption=caption)
    else:
        page.table(
            "zones", "Medians by well and zone", _table(result.tables["zones"]), help=TABLE_HELP
        )

    reasons = samples["flags"].str.split("; ").explode()
    counts = reasons[reasons != ""].value_counts()
    quality = page.settings.section(f"Flagged: {result.summary['flagged']} of {len(samples)}")
    quality.add(
        widgets.facts({reason[0].upper() + reason[1:]: str(n) for reason, n in counts.items()})
    )
