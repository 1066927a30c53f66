"""The Studies tab: run a chain of workflows, and get its report."""

from dash import html

from analysis.studies import library
from analysis.studies.study import REFERENCE, Step, Study
from components.page.controls import Controls
from components.page.page import Page
from components.page.tab import Tab
from components.page.view import View
from components.review.threads import when
from components.tabs.studies import actions

HELP = (
    "A study is a list of workflow steps whose saved outputs feed later steps. A step whose data "
    "is missing is skipped with its reason.\nRunning it again, after an interruption or a new "
    "well, repeats only what is missing or has changed. It saves its results in the project; any "
    "that they replace stay in the history."
)


def _step(view: View, number: int, step: Step, last: dict[str, object] | None) -> html.Article:
    card = Controls(view)
    status = str(last["status"]) if last else "not run"
    heading = [html.B(f"{number}. {step.title or step.workflow}"), html.Code(step.workflow)]
    card.add(
        html.Div(
            [*heading, html.Span(status, className=f"status {status}")], className="step-title"
        )
    )
    card.note(step.about)
    if last:
        card.add(html.P(str(last["finding"])))
        if last["state"]:
            card.button("Open its tab", actions.open_step.using(state=last["state"]), kind="pin")
    return html.Article(card.children, className="card")


def _variables(settings: Controls, name: str, study: Study) -> dict[str, str]:
    given = {}
    for variable, usual in study.variables.items():
        hint = "Automatic" if usual == "" or REFERENCE.fullmatch(str(usual)) else str(usual)
        given[variable] = settings.text(
            f"{name}-{variable}", variable.replace("_", " ").capitalize(), placeholder=hint
        )
    return {variable: value for variable, value in given.items() if value}


def draw(view: View, page: Page) -> None:
    project, settings, texts = view.project, page.settings, library.texts(view.project)
    editing = page.toolbar.segmented("mode", "", {"steps": "Steps", "file": "File"}) == "file"
    name = page.toolbar.select("study", "Study", list(texts), width=220)
    study = library.find(project, name)
    start = actions.start.using(study=name, variables=_variables(settings, name, study))
    settings.button("Run and write the report", start, kind="primary", disabled=project.read_only)
    own = settings.section("Your own")
    own.note("Turn the results saved in this project into a study, to run again on a new well.")
    own.button("Make a study of my work", actions.record_work, disabled=project.read_only)
    own.button("Download this study's file", actions.download.using(study=name))
    if name not in library.BUILT_IN:
        own.button(
            "Remove this study", actions.remove.using(study=name), disabled=project.read_only
        )

    if editing:
        editor = page.panel("file", f"{name}.toml", help=HELP)
        editor.text("toml", "", texts[name], lines=26, draft=True, placeholder="The study as TOML")
        row = editor.row()
        row.text("save-as", "Name", f"my-{name}" if name in library.BUILT_IN else name, draft=True)
        row.button("Save study", actions.save, disabled=project.read_only)
        return
    last = project.setting(actions.RUNS + name) or {}
    cards = [
        _step(view, n, step, last.get("steps", {}).get(step.id))
        for n, step in enumerate(study.steps, 1)
    ]
    caption = f"Last run by {last['author']}, {when(last['time'])}" if last else ""
    page.panel("steps", study.title, html.P(study.about), *cards, help=HELP, caption=caption)


TAB = Tab("studies", "Studies", "Project", 3, draw)
