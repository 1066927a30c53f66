"""The views of a classification, one for each of its steps."""

from dataclasses import replace

import numpy as np

from analysis.model.curve import Curve
from analysis.workflows.common.facies_logs import Input, read_inputs
from analysis.workflows.engine.workflow import Result
from components.controls.depth_plot import depth_plot
from components.controls.score_card import score_card
from components.figures.base import Axis
from components.figures.crossplot import Colouring, crossplot
from components.figures.rock_colours import rock_colours
from components.figures.scales import number, round_limits
from components.figures.scores import confusion_matrix
from components.figures.theme import MUTED
from components.figures.track_parts import Line, Stack, Track
from components.page.page import Page, Table
from components.tabs.facies import class_charts
from components.tabs.facies.shared import axis_of, class_track, input_tracks

MOST_HISTOGRAMS = 7
CORE_MARGIN = 0.15
ZONES_HELP = (
    "Label is what the model learnt from. Blind is the prediction of a model that never saw those "
    "depths: judge by that one. Final comes from all the labels and is what Save keeps, with the "
    "probability of each class beside it.\nThe model knows only the labelled classes, and gives "
    "one of them to any rock: set a zone to keep it where it belongs."
)
CONFUSION_HELP = (
    "Blind predictions, coloured by their share of each label. Balanced accuracy is the mean of "
    "the diagonal's shares. Undecided samples count as wrong."
)
RANKING_HELP = (
    "Logs are added one at a time, each time the one that most raises the blind score of a Parzen "
    "classifier. The same folds choose and score, so use this to rank, not as the score."
)
WAVELET_HELP = (
    "Half the sum, over dyadic bands, of |wavelet's share of the energy − Fourier spectrum's "
    "share|. Of those within twice the lowest, the shortest wavelet is chosen, and ringed."
)
BANDS_HELP = (
    "Each gap-free run is decomposed alone and each band rebuilt at full length. The log is A1 + "
    "D1, and A1 is A2 + D2. Smoothing makes neighbours alike, which flatters a random split."
)
WIDTH_HELP = (
    "p(x | class) = Σ K((x − xᵢ) / h) / (n hᵈ), on logs scaled to [0, 1]. A narrow window recalls "
    "each sample's neighbours, so it looks best on a random split. The peak of the blind curve is "
    "picked in hindsight; the score card's width is chosen inside each fold."
)
TRANSFER_HELP = (
    "Balanced accuracy of a model trained on one well, or depth block, and tested on another. On "
    "the diagonal alternate stretches of it predict each other. A pale row or column marks one "
    "whose logs or labels differ from the rest."
)


def _colours(result: Result) -> dict[str, str]:
    return rock_colours(list(result.summary["classes"].values()))


def _confusion(page: Page, result: Result) -> None:
    table = result.tables["confusion"]
    figure = confusion_matrix(table.iloc[:, 1:].to_numpy(), list(table.columns[1:]))
    figure["layout"]["yaxis"]["title"]["text"] = "Labelled"
    page.plot(
        "confusion", "Blind confusion matrix", figure, help=CONFUSION_HELP, data=lambda: table
    )


def _scores(page: Page, result: Result) -> None:
    card = score_card(page, "scores", result.summary)
    card.note("Believe the blind score: a random split trains on each sample's neighbours.")


def prediction_view(page: Page, result: Result) -> None:
    page.layout("scores log", "confusion log", columns="5fr 8fr", rows="215px 1fr")
    _scores(page, result)
    _confusion(page, result)
    well, curves = page.view.well, result.tables["curves"]
    rows = curves[curves["well"] == well.name]
    if rows["CLASS"].isna().all():
        text = f"{well.name} has none of the inputs at these depths. Choose another well or zone."
        page.message(text, "log", well.name)
        return
    names, colours = result.summary["classes"], _colours(result)
    columns = {"Label": "LABEL", "Blind": "CLASS_BLIND", "Final": "CLASS"}
    chances = [(name, rows[f"P_{code}"].to_numpy(), colours[name]) for code, name in names.items()]
    tracks = [
        *(class_track(title, rows, column, names, colours) for title, column in columns.items()),
        Track(stack=Stack(rows["depth_m"].to_numpy(), chances), title="Probability", width=0.9),
        *input_tracks(well, result.details.inputs)[:3],
    ]
    cored, depths_m = rows["depth_m"][rows["LABEL"].notna()], None
    if len(cored) > 1 and not page.view.zone and not page.view.flag("all-depths"):
        margin = CORE_MARGIN * (cored.max() - cored.min())
        top, base = rows["depth_m"].iloc[[0, -1]]
        depths_m = max(cored.min() - margin, top), min(cored.max() + margin, base)
    page.settings.switch("all-depths", "Show unlabelled depths too")
    depth_plot(page, "log", well.name, well, tracks, depths_m=depths_m, help=ZONES_HELP)


def classes_view(page: Page, result: Result) -> None:
    details, colours, band = result.details, _colours(result), result.summary["band"]
    # A detail band swings about zero, so no axis of it is logarithmic.
    inputs = {
        i.name: replace(i, logarithmic=i.logarithmic and band[0] != "D") for i in details.inputs
    }
    ranked = result.tables["ranking"]["log"].tolist()
    page.layout("histograms histograms", "cloud space", rows="2fr 3fr")
    page.plot(
        "histograms",
        f"Classes on each log ({band})",
        class_charts.class_histograms(
            details.logs,
            details.classes,
            {n: axis_of(inputs[n]) for n in ranked[:MOST_HISTOGRAMS]},
            colours,
        ),
        help="Labelled samples, with the logs in ranked order and each class scaled to its peak.",
    )
    section = page.settings.section("Scatter axes")
    x, y, z = (
        section.select(f"class-{letter}", letter.upper(), ranked, ranked[place % len(ranked)])
        for place, letter in enumerate("xyz")
    )
    colouring = Colouring(
        "", details.classes, classes=list(colours), colours=list(colours.values())
    )
    values = details.logs[x].to_numpy(), details.logs[y].to_numpy()
    plot = crossplot(*values, axis_of(inputs[x]), axis_of(inputs[y], True), colouring, legend=False)
    plot.figure["layout"]["dragmode"] = "zoom"
    help = "Up to 5,000 labelled samples, with rare classes kept. Drag to zoom or turn."
    page.plot("cloud", "Two logs", plot.figure, help=help, caption=plot.counts)
    axes: list[tuple[str, Axis]] = [(name, axis_of(inputs[name])) for name in (x, y, z)]
    space = class_charts.scatter_3d(details.logs, details.classes, axes, colours)
    page.plot("space", "Three logs", space, help=help)


def logs_view(page: Page, result: Result) -> None:
    from analysis.facies.wavelets import CANDIDATES

    summary = result.summary
    page.layout("ranking bands", "wavelets bands", columns="1fr 1fr")
    ranking = class_charts.ranking_chart(result.tables["ranking"], len(summary["classes"]))
    page.plot("ranking", "Log ranking", ranking, help=RANKING_HELP)
    page.plot(
        "wavelets",
        "Mother wavelets",
        class_charts.wavelet_chart(result.tables["wavelets"], CANDIDATES),
        help=WAVELET_HELP,
        caption=" · ".join(f"{log} {name}" for log, name in summary["wavelets"].items()),
        data=lambda: result.tables["wavelets"],
    )
    inputs = {item.name: item for item in result.details.inputs}
    log = page.settings.select("decomposed", "Log to decompose", list(inputs))
    with page.guard("bands", "Decomposition"):
        _decomposition(page, inputs[log], summary["wavelets"][log], summary["band"])


def _decomposition(page: Page, item: Input, wavelet: str, used: str) -> None:
    from analysis.facies.wavelets import band_of_log

    well = page.view.well
    curve = well.curve(item.name)
    depth_m, values = read_inputs(well, [item])
    raw = Line.of(curve, item.name)
    tracks = [Track([raw])]
    for band in dict.fromkeys(["A1", "A2", "D1", "D2", *([used] if used != "raw" else [])]):
        rebuilt = band_of_log(depth_m, values[:, 0], wavelet, band)
        if band[0] == "A":
            smooth = replace(
                curve,
                depth_m=depth_m,
                values=10**rebuilt if item.logarithmic else rebuilt,
                points=False,
            )
            tracks.append(Track([Line.of(smooth, band, raw.scale)]))
        else:
            reach = round_limits(np.abs(rebuilt), trim=0.2)[1]
            detail = Curve(band, depth_m, rebuilt, "decades" if item.logarithmic else item.unit)
            tracks.append(Track([Line.of(detail, band, (-reach, reach), MUTED)]))
    title = f"{item.name} by {wavelet} in {well.name}"
    depth_plot(page, "bands", title, well, tracks, help=BANDS_HELP)


def scores_view(page: Page, result: Result) -> None:
    summary = result.summary
    page.layout(
        "scores transfer",
        "width transfer",
        "width classes",
        columns="5fr 6fr",
        rows="215px 1fr 2fr",
    )
    _scores(page, result)
    transfer = result.tables["transfer"]
    title = "Well to well" if summary["scheme"] == "wells" else "Block to block"
    figure = class_charts.transfer_chart(transfer)
    page.plot("transfer", title, figure, help=TRANSFER_HELP, data=lambda: transfer)
    widths = class_charts.width_chart(
        result.tables["widths"], summary["width"], len(summary["classes"])
    )
    used = f"h = {number(summary['width'], 2)} in use" if summary["width"] else "For comparison"
    peak = result.tables["widths"]["blind"].max()
    caption = f"{used} · the blind peak, picked in hindsight, is {peak:.2f}"
    page.plot("width", "Parzen score against h", widths, help=WIDTH_HELP, caption=caption)
    table = Table(
        result.tables["classes"].round(2),
        {"count": "Samples"},
        ["code"],
        tints={"name": _colours(result)},
    )
    help = "Recall is the share of a label found, and precision the share of calls that were right."
    page.table("classes", "Each class, blind", table, help=help)


VIEWS = {
    "prediction": ("Prediction", prediction_view),
    "classes": ("Classes", classes_view),
    "logs": ("Logs", logs_view),
    "scores": ("Scores", scores_view),
}
