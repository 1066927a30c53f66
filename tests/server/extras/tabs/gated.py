from components.controls.job_panel import job_panel
from components.page.tab import Tab


def draw(view, page):
    result = job_panel(page, page.settings, "gated", {"gate": view.text("gate", "a")}, save="Save")
    page.message(result.summary["answer"] if result else "Not run")


TAB = Tab("gated", "Gated", "Project", 99, draw)
