"""Putting drawn pages together as one HTML file."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from importlib.resources import files
from pathlib import Path

import analysis
from analysis.model.errors import UserError
from analysis.review.comments import Thread
from analysis.store.journal import now
from analysis.store.project import Project
from analysis.workflows.engine.workflow import Progress, no_progress
from components.figures.base import Figure, encode
from components.figures.depth import METRES, DepthUnit
from components.page import widgets
from components.page.drawing import draw
from components.page.notes import gathered
from components.page.page import Page, Panel
from components.page.tab import all_tabs
from components.reports import markup
from components.review.threads import pinned_to, said, when

ASSETS = Path(__file__).parents[2] / "assets"
_STYLES = ("frame.css", "panels.css", "controls.css", "scores.css", "review.css")
WIDTH_PX = 1000
# A page may ask for a second result only once it has the first.
MOST_ROUNDS = 4


@dataclass(frozen=True)
class Chapter:
    title: str
    text: str = ""
    pages: Sequence[Page] = ()
    notes: Sequence[str] = ()
    threads: Sequence[Thread] = ()
    finding: str = ""
    # More HTML, already escaped, such as ``markup.pairs`` gives.
    extra: str = ""


def completed(project: Project, state: Mapping[str, str], progress: Progress = no_progress) -> Page:
    """A page in the light theme, with every job that it would start already run."""
    state = {**state, "theme": "light"}
    page = draw(project, state)
    for _ in range(MOST_ROUNDS):
        wanted = [request for request, result in page.runs if result is None]
        wanted = [request for request in wanted if request.key in page.needed]
        if not wanted:
            break
        try:
            for request in wanted:
                request.run(progress)
        except UserError as error:
            page.warn(str(error))
            break
        page = draw(project, state)
    return page


@dataclass
class _Writer:
    figures: list[Figure] = field(default_factory=list)

    def chapter(self, number: int, chapter: Chapter) -> str:
        pages = chapter.pages
        seen: set[str] = set()
        parts = [
            f'<h2 id="part-{number}">{number}. {escape(chapter.title)}</h2>',
            f"<p>{escape(chapter.text)}</p>" if chapter.text else "",
            f'<p class="finding">{escape(chapter.finding)}</p>' if chapter.finding else "",
            *(self._sheet(page, seen) for page in pages),
        ]
        notes = dict.fromkeys([*chapter.notes, *(note for page in pages for note in page.notes)])
        notes.pop(chapter.finding, None)
        if notes:
            parts.append(
                f'<ul class="note">{"".join(f"<li>{escape(n)}</li>" for n in gathered(notes))}</ul>'
            )
        parts.append(chapter.extra)
        views = [markup.pairs("View", _settings(page)) for page in pages]
        used = (markup.parameters(request) for page in pages for request, _ in page.runs)
        parts += [] if chapter.extra else dict.fromkeys([*views, *used])
        parts += [
            _thread(thread, pages[0].view.depth if pages else METRES) for thread in chapter.threads
        ]
        return f'<section class="chapter">{"".join(parts)}</section>'

    def _sheet(self, page: Page, seen: set[str]) -> str:
        """Wide panels, then the others in two columns of about equal height."""
        across: list[str] = []
        columns: tuple[list[str], list[str]] = ([], [])
        heights = [0, 0]
        for panel, wide in zip(page.panels, _wide(page.panels), strict=True):
            html = self._panel(page, panel, wide)
            if html in seen:  # Several pictures of one result each carry its score card.
                continue
            seen.add(html)
            shorter = heights.index(min(heights))
            (across if wide else columns[shorter]).append(html)
            heights[shorter] += 0 if wide else _height(panel, wide)
        halves = "".join(f"<div>{''.join(column)}</div>" for column in columns)
        legend = markup.components(widgets.legend(page.legend))
        return f'<div class="sheet">{"".join(across)}{halves}</div>{legend}'

    def _panel(self, page: Page, panel: Panel, wide: bool) -> str:
        if panel.figure is not None:
            figure = encode(panel.figure, dark=False)
            width = WIDTH_PX - 2 if wide else WIDTH_PX // 2 - 7
            height = _height(panel, wide)
            self.figures.append(_sized(figure, width, height))
            body = f'<div id="figure-{len(self.figures) - 1}" style="height: {height}px"></div>'
        elif panel.table is not None:
            body = f'<div class="panel-body">{markup.table(panel.table, page.view.depth)}</div>'
        else:
            body = f'<div class="panel-body">{markup.components(panel.children)}</div>'
        caption = f"<footer>{escape(panel.caption)}</footer>" if panel.caption else ""
        title = f"<header><h2>{escape(panel.title)}</h2></header>"
        return f'<section class="panel{" wide" * wide}">{title}{body}{caption}</section>'


def _thread(thread: Thread, unit: DepthUnit) -> str:
    where, done = pinned_to(thread.pin, unit), thread.first.resolved_by
    status = f"{where} · resolved by {done}" if done else where
    comments = markup.components([said(thread.first), *map(said, thread.replies)])
    return f'<article class="thread"><p class="hint">{escape(status)}</p>{comments}</article>'


def _height(panel: Panel, wide: bool) -> int:
    """In pixels; for what is not a figure, a guess."""
    if panel.figure is None:
        return 40 + 22 * len(panel.table.rows) if panel.table else 150
    return 620 if panel.tracks else 480 if wide else 340


def _wide(panels: Sequence[Panel]) -> list[bool]:
    """Which panels take the whole width: broad tables, many tracks, sections, and any lone one."""

    def wide(panel: Panel) -> bool:
        if panel.table is not None:
            return len(panel.table.rows.columns) - len(panel.table.hidden) > 5
        if panel.tracks is not None:
            return sum(track.width for track in panel.tracks.tracks if not track.empty) > 2.5
        layout = panel.figure["layout"] if panel.figure else {}
        if "xaxis3" in layout and panel is panels[0]:
            return True
        return "readout" in layout.get("meta", {}) and not layout["yaxis"].get("scaleanchor")

    return [len(panels) == 1 or wide(panel) for panel in panels]


def _sized(figure: Figure, width: int, height: int) -> Figure:
    layout = figure["layout"] | {"width": width, "height": height}
    if header_px := layout.get("meta", {}).get("header_px"):
        split = 1 - header_px / (height - 20)
        layout["yaxis"]["domain"], layout["yaxis2"]["domain"] = [0, split], [split, 1]
    return {"data": figure["data"], "layout": layout}


def _settings(page: Page) -> dict[str, str]:
    """What the tab was set to, apart from its workflows' parameters."""
    view, own = page.view, page.view.full_key("")
    well = view.find_well()
    settings = {"tab": all_tabs()[view.text("tab")].label, "well": well.name if well else ""}
    settings |= {"zone": view.text("zone")}
    settings |= {
        k.removeprefix(own).lstrip("_"): v for k, v in view.state.items() if k.startswith(own)
    }
    return {name: value if len(value) < 60 else "set" for name, value in settings.items() if value}


def write_report(
    path: Path, project: Project, title: str, introduction: str, chapters: Sequence[Chapter]
) -> None:
    writer = _Writer()
    body = "".join(writer.chapter(n, chapter) for n, chapter in enumerate(chapters, 1))
    contents = "".join(
        f'<li><a href="#part-{n}">{escape(chapter.title)}</a> {escape(chapter.finding)}</li>'
        for n, chapter in enumerate(chapters, 1)
    )
    own_style = files("components.reports").joinpath("report.css").read_text("utf-8")
    style = "".join((ASSETS / name).read_text("utf-8") for name in _STYLES) + own_style
    script = (files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8")
    # No "<" may stand in the data, or a name from a file could end the script.
    figures = json.dumps(writer.figures, separators=(",", ":")).replace("<", "\\u003c")
    synthetic = '<span class="badge">Synthetic data</span>' if project.synthetic else ""
    byline = (
        f"{project.name} · {project.author} · {when(now())} · Lithoscope {analysis.__version__}"
    )
    html = f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><title>{escape(title)}</title>
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data: blob:;
 style-src 'unsafe-inline'; script-src 'unsafe-inline' 'unsafe-eval'">
<style>{style.replace('url("logo.svg")', "none")}</style></head>
<body><h1>{escape(title)}</h1><p class="hint">{escape(byline)} {synthetic}</p>
<p>{escape(introduction)}</p><ol>{contents}</ol>{body}
<script>{script}</script>
<script>
const config = {{displayModeBar: false, showSendToCloud: false, showTips: false}};
{figures}.forEach(({{data, layout}}, n) => Plotly.newPlot(`figure-${{n}}`, data, layout, config));
</script></body></html>"""
    try:
        path.write_text(html, "utf-8")
    except OSError as error:
        raise UserError(f"The report could not be written to {path}: {error.strerror}.") from error
