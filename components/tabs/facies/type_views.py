"""The three views of a set of rock types."""

import numpy as np

from analysis.workflows.engine.workflow import Result
from components.controls.depth_plot import depth_plot
from components.figures.base import safe
from components.figures.crossplot import Colouring, crossplot
from components.figures.rock_colours import rock_colours
from components.figures.scores import confusion_matrix
from components.page.page import Page, Table
from components.tabs.facies import type_charts, type_edits
from components.tabs.facies.shared import axis_of, class_track, input_tracks, label_track
from components.tabs.facies.type_edits import Edits

TREE_HELP = (
    "Samples are joined by Euclidean distance on standardised logs; with average linkage, two "
    "groups are as far apart as their samples are on average. Drag the red line to cut the tree "
    "elsewhere.\nA branch below the smallest share is outliers, not a type: its samples join the "
    "nearest type. k-means and mixtures have no tree, so theirs shows how alike the types are."
)
GUIDE_HELP = (
    "The silhouette is the mean of (b − a) / max(a, b), with a a sample's mean distance to its own "
    "type and b to the nearest other. Look for a peak, or for where the variance explained levels "
    "off. Click to cut there. Rocks grade into each other, so this is only a guide."
)
LOG_HELP = (
    "Types are numbered by rising gamma ray. A sample that lacks an input has no type. In a well "
    "that was not clustered, each sample takes the type of the most similar clustered ones."
)
STATISTICS_HELP = (
    "Over the clustered samples. The mode is the median of the fullest of 30 bins; the standard "
    "deviation and variance divide by n − 1."
)
CORE_HELP = (
    "Samples of each type under each label, coloured by their share of the type. The adjusted Rand "
    "index is 1 for the same grouping and 0 by chance. Purity is the share of samples that carry "
    "their type's commonest label. The labels take no part in the clustering."
)


def names_of(result: Result) -> dict[int, str]:
    return dict(result.columns[0].categories)


def colours_of(result: Result) -> dict[int, str]:
    """A merge leaves the other types' colours as they were."""
    names = names_of(result)
    usual = rock_colours([names.get(n, f"Type {n}") for n in range(1, max(names) + 1)])
    return {number: usual[name] for number, name in names.items()} | result.columns[0].colours


def tree_view(page: Page, result: Result, edits: Edits, count: int) -> None:
    cut, summary, colours = result.details, result.summary, colours_of(result)
    page.layout("tree log", "guide log", "types log", columns="5fr 7fr", rows="5fr 4fr 5fr")
    own_tree = summary["method"] not in ("kmeans", "mixture")
    grouped = (
        f" in {summary['micro_clusters']:,} micro-clusters" if summary["micro_clusters"] else ""
    )
    outliers = f"{summary['outlier_share']:.1%} outliers"
    page.plot(
        "tree",
        "Dendrogram",
        type_charts.dendrogram(
            cut.heights, cut.parents, cut.tip_type, colours, count if own_tree else None
        ),
        help=TREE_HELP,
        caption=f"{summary['samples']:,} samples{grouped} · {outliers}",
        on_drag=type_edits.cut_at_height.using(heights=cut.heights.tolist()),
    )
    guide = result.tables["guide"]
    recut = type_edits.cut_at_count.using(most=int(guide["types"].max()))
    page.plot(
        "guide",
        f"How many types? Best separated at {summary['suggested_types']}",
        type_charts.guide_chart(guide, count),
        help=GUIDE_HELP,
        on_click=recut,
        on_drag=recut,
    )
    types = result.tables["types"]
    table = Table(
        types[["type", "name", "count"]].assign(share=(100 * types["share"]).round(1)),
        headers={"count": "Samples", "share": "Share (%)"},
        editable=["name"],
        tints={"name": {name: colours[number] for number, name in names_of(result).items()}},
        on_click=type_edits.select,
        on_edit=type_edits.rename.using(
            key=edits.key, taken={name: number for number, name in names_of(result).items()}
        ),
    )
    page.table("types", "Types", table, help="Click a name to change it.")
    _guide_log(page, result)


def _guide_log(page: Page, result: Result) -> None:
    well, cut, names = page.view.well, result.details, names_of(result)
    curves = result.tables["curves"]
    rows = curves[curves["well"] == well.name]
    if rows["ROCKTYPE"].isna().all():
        lacking = ", ".join(item.name for item in cut.inputs if not well.has(item.name))
        reason = (
            f"has no {lacking}. Drop that from the inputs"
            if lacking
            else "has no complete samples at these depths. Widen them"
        )
        page.message(f"{well.name} {reason}, or choose another well.", "log", well.name)
        return
    colours = {names[number]: colour for number, colour in colours_of(result).items()}
    tracks = [class_track("Type", rows, "ROCKTYPE", names, colours)]
    if "agreement" in result.tables:
        labels = rock_colours(list(result.tables["agreement"].columns[2:]))
        tracks.append(label_track("Core", well, cut.core, rows, labels))
    tracks += input_tracks(well, cut.inputs)
    carried = "" if well.name in result.summary["wells"] else " · types carried from other wells"
    depth_plot(page, "log", f"{well.name}{carried}", well, tracks, help=LOG_HELP)
    # The table beside the log is the types' legend.
    listed = {(safe(name), colour) for name, colour in colours.items()}
    for trace in (page.panels[-1].figure or {})["data"]:
        trace["showlegend"] &= (trace.get("name"), trace.get("fillcolor")) not in listed


def statistics_view(page: Page, result: Result, edits: Edits, count: int) -> None:
    statistics, colours = result.tables["statistics"], colours_of(result)
    page.layout("boxes", "statistics", rows="6fr 5fr")
    axes = {item.name: axis_of(item) for item in result.details.inputs}
    page.plot(
        "boxes",
        "Each type on each log",
        type_charts.box_plots(statistics, axes, colours),
        help="Boxes span the middle half of the samples, and whiskers 5 % to 95 %.",
        data=lambda: statistics,
    )
    table = Table(
        statistics.drop(columns=["p5", "p25", "p75", "p95"]),
        headers={"count": "Samples", "std": "Std dev"},
        tints={"name": {name: colours[number] for number, name in names_of(result).items()}},
    )
    page.table("statistics", "Statistics", table, help=STATISTICS_HELP)


def core_view(page: Page, result: Result, edits: Edits, count: int) -> None:
    page.layout("agreement cloud")
    if agreement := result.summary.get("agreement"):
        table = result.tables["agreement"]
        figure = confusion_matrix(
            table.iloc[:, 2:].to_numpy(), list(table.columns[2:]), list(table.iloc[:, 1])
        )
        figure["data"][0]["hovertemplate"] = "%{y} under %{x}: %{text} (%{z:.0%})<extra></extra>"
        figure["layout"]["xaxis"]["title"] = figure["layout"]["yaxis"]["title"] = {"text": ""}
        caption = (
            f"Adjusted Rand index {agreement['adjusted_rand']:z.2f} · purity "
            f"{agreement['purity']:.0%} · {agreement['samples']:,} labelled samples"
        )
        title = f"Types against {agreement['labels']}"
        page.plot("agreement", title, figure, help=CORE_HELP, caption=caption, data=lambda: table)
    else:
        page.message(
            "These samples have no labels. Import a core description as labelled intervals.",
            "agreement",
            "Types against core",
        )
    _cloud(page, result)


def _cloud(page: Page, result: Result) -> None:
    cut, names = result.details, names_of(result)
    inputs = {item.name: item for item in cut.inputs}
    x = page.toolbar.select("x", "X", list(inputs), "NPHI", width=90)
    y = page.toolbar.select(
        "y", "Y", list(inputs), "RHOB" if "RHOB" in inputs else list(inputs)[-1], width=90
    )
    colouring = Colouring(
        "Type",
        np.searchsorted(list(names), cut.plotted_types),
        classes=list(names.values()),
        colours=list(colours_of(result).values()),
    )
    values = cut.plotted[x].to_numpy(), cut.plotted[y].to_numpy()
    plot = crossplot(*values, axis_of(inputs[x]), axis_of(inputs[y], upright=True), colouring)
    plot.figure["layout"]["dragmode"] = "zoom"
    help = "An even share of the clustered samples. Types that overlap here differ on other logs."
    page.plot("cloud", "Types on a crossplot", plot.figure, help=help, caption=plot.counts)


VIEWS = {
    "tree": ("Tree", tree_view),
    "statistics": ("Statistics", statistics_view),
    "core": ("Core", core_view),
}
