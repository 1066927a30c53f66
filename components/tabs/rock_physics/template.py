"""The rock physics template and the feasibility crossplots, over one well."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from analysis.model.arrays import BoolArray
from analysis.model.errors import UserError
from analysis.rockphysics.model import FIT_LIMITS
from analysis.workflows.engine import runner
from analysis.workflows.engine.workflow import Result
from analysis.workflows.shale_distribution.wells import main_sand
from components.controls.depth_plot import depth_plot, log_track
from components.controls.job_panel import save_button
from components.figures import rock_overlays
from components.figures.base import Axis
from components.figures.crossplot import Colouring, Guide, Label, Overlay, by_depth
from components.figures.rock_overlays import ROCK_COLOURS
from components.figures.scales import round_limits
from components.figures.theme import INK
from components.page.actions import Event, action
from components.page.controls import Controls, form_key
from components.page.page import Page
from components.page.view import View
from components.tabs.rock_physics import shale, shared
from components.tabs.rock_physics.shared import Cloud

WORKFLOW = "rock-template"
COLOUR_BY = {
    "VSH": "Shale volume",
    "PHIT": "Porosity",
    "SW": "Saturation",
    "class": "Template class",
    "depth": "Depth",
}
TEMPLATE_HELP = (
    "Sand and clay grains are mixed by Hill, packed by Hertz-Mindlin at critical porosity, carried "
    "to zero porosity between the soft and stiff sand bounds, and filled by Gassmann.\n"
    "Dots mark porosity. Dotted lines are 25, 50 and 75 % shale. Thin red lines run from brine to "
    "hydrocarbon at one porosity.\nThe frame and the clay start from a fit to the logs. Shale is "
    "not truly a grain pack, and one effective pressure serves all depths, so choose a zone."
)


@dataclass(frozen=True, eq=False)
class Scene:
    result: Result
    colouring: Colouring

    @property
    def table(self) -> pd.DataFrame:
        return self.result.tables["curves"]


@action
def refit(view: View, event: Event) -> None:
    """Fit the frame and the clay again, under the minerals, fluids and pressure now set."""
    fitted = runner.run(view.project, WORKFLOW, **event["values"]).summary["model"]
    for name, value in fitted.items():
        view.set(form_key(WORKFLOW, name), float(f"{value:.3g}"))


def _model_form(page: Page, fitted: dict[str, float]) -> dict[str, Any]:
    controls = page.settings

    def slider(name: str, label: str, low: float, high: float, step: float, start: float) -> None:
        values[name] = controls.slider(
            form_key(WORKFLOW, name), label, low, high, step, start, live=True
        )

    values: dict[str, Any] = {}
    slider("pressure_mpa", "Effective pressure (MPa)", 1, 80, 1, 20)
    slider("stiffness", "Frame, soft to stiff", 0, 1, 0.01, fitted.get("stiffness", 0))
    values |= controls.form(WORKFLOW, "minerals", placeholders={"minerals": "Quartz"})
    if (count := len(values["minerals"])) > 1:
        values["fractions"] = [1 / count] * count
        values |= controls.form(WORKFLOW, "fractions", placeholders={"fractions": "Equal shares"})
    frame = controls.section("Frame and clay", folded=True)
    for names in (
        ("critical_porosity", "carbonate"),
        ("contacts", "friction"),
        ("clay_bulk_gpa", "clay_shear_gpa"),
        ("clay_density",),
    ):
        values |= frame.row().form(WORKFLOW, *names, placeholders=fitted)
    return values


def _scene(view: View, page: Page) -> Scene:
    place = {"well": view.well.name, "zone": shared.sand_zone(page, view.well)}
    colour = page.settings.select("colour", "Colour by", COLOUR_BY)
    later = Controls(view)
    place |= shared.curves_form(later, view.well) | later.form(WORKFLOW, "smoothing_m")
    # The fit ignores the controls below, so that moving one of them moves the template.
    try:
        start = runner.run(view.project, WORKFLOW, **place).summary
    except UserError:
        start = {"model": {}, "hydrocarbon": None}
    fitted = {name: float(f"{value:.3g}") for name, value in start["model"].items()}
    values = _model_form(page, fitted) | shared.fluid_form(page.settings, start["hydrocarbon"])
    page.settings.add(*later.children)
    row = page.settings.row()
    free = {name: value for name, value in values.items() if name not in FIT_LIMITS}
    row.button("Fit again", refit.using(values=place | free), hint="Under the settings above")
    row.button("Reset", {form_key(WORKFLOW, name): None for name in (*values, *FIT_LIMITS)})
    values = place | fitted | values | {"fit": False}
    result = page.run(WORKFLOW, values)
    save_button(page.settings, "Save impedance and class", WORKFLOW, values)
    table = result.tables["curves"]
    if colour == "class":
        return Scene(result, shared.by_class("Class", table["ROCK_CLASS"].to_numpy(), ROCK_COLOURS))
    if colour == "depth":
        return Scene(result, by_depth(table["depth_m"].to_numpy(), view.depth))
    limits = (0, 0.4) if colour == "PHIT" else (0, 1)
    return Scene(result, Colouring(f"{COLOUR_BY[colour]} (v/v)", table[colour].to_numpy(), limits))


def _tracks(page: Page, table: pd.DataFrame, selected: BoolArray | None, wide: bool) -> None:
    well = page.view.well
    tracks = [
        log_track(well, "GR"),
        *([shared.compared(table, "", ("VPVS", "Vp/Vs", "#1098ad"))] if wide else []),
        shared.class_track(table, "ROCK_CLASS", ROCK_COLOURS, "Class"),
        shared.mark_track(table, selected),
    ]
    hint, span = "A lasso on a crossplot marks its depths here.", shared.span_of(table, "ZP")
    depth_plot(page, "tracks", well.name, well, tracks, depths_m=span, help=hint)


def draw(view: View, page: Page) -> None:
    scene = _scene(view, page)
    table, summary = scene.table, scene.result.summary
    zp, ratio = table["ZP"].to_numpy(), table["VPVS"].to_numpy()
    axes = rock_overlays.template_axes(zp, ratio)
    lines = rock_overlays.rock_template(scene.result.details, axes, summary["hydrocarbon"])
    cloud = Cloud("template", "Rock physics template", zp, ratio, axes, lines, TEMPLATE_HELP)
    selected, misfit = shared.lassoed(page, [cloud]), summary["median_misfit_percent"]
    caption = f"median misfit in sand and shale: Vp {misfit['vp']:.1f} %, Vs {misfit['vs']:.1f} %"
    shared.plot_cloud(page, cloud, scene.colouring, selected, caption=caption)
    _tracks(page, table, selected, wide=True)
    page.layout("template tracks", columns="1.8fr 1fr")


def draw_feasibility(view: View, page: Page) -> None:
    scene = _scene(view, page)
    table, model = scene.table, scene.result.details
    vp, vs, porosity, shaliness = table[["VP", "VS", "PHIT", "VSH"]].to_numpy().T
    critical = model.pack.critical_porosity
    first = (
        Axis("Total porosity (v/v)", (0, max(critical, 0.4) + 0.05)),
        Axis("Vp (m/s)", (1300, 7000)),
    )
    second = Axis("Vp (m/s)", round_limits(vp)), Axis("Vs (m/s)", round_limits(vs))
    place = {"well": view.well.name, "zone": view.zone or main_sand(view.well)}
    place |= shared.curves_form(Controls(view), view.well, "porosity", "shale")
    ends = shale.end_points(runner.run(view.project, shale.WORKFLOW, **place))
    limit: list[Overlay] = [
        Guide([0, 1], [critical] * 2, INK, 1, "dot"),
        Label(0, critical, "Critical porosity", where="top right"),
    ]
    clouds = [
        Cloud(
            "vp-porosity", "Vp against porosity", porosity, vp, first,
            rock_overlays.velocity_bounds(model, first),
            "The Hashin-Shtrikman bounds hold for any isotropic mix of these grains and brine. "
            "Sorting moves a sand along the soft trend, and cement along the stiff one.",
        ),
        Cloud(
            "porosity-shale", "Porosity against shale", shaliness, porosity,
            rock_overlays.diagram_axes(porosity), [*rock_overlays.shale_diagram(ends), *limit],
            "The Thomas-Stieber lines of the zone. Move them under Shale.",
        ),
        Cloud(
            "vs-vp", "Vs against Vp", vp, vs, second, rock_overlays.shear_trends(second, model),
            "Coloured lines are Greenberg and Castagna's trends for brine. The plain and dashed "
            "lines are stiff and soft sand. Hydrocarbon moves a sample to the left.",
        ),
    ]  # fmt: skip
    selected = shared.lassoed(page, clouds)
    for number, cloud in enumerate(clouds):
        shared.plot_cloud(page, cloud, scene.colouring, selected, legend=number == 0)
    _tracks(page, table, selected, wide=False)
    page.layout(
        "vp-porosity porosity-shale tracks", "vp-porosity vs-vp tracks", columns="1.1fr 1fr 0.65fr"
    )
