"""A section that runs through chosen wells."""

import numpy as np

from analysis.model.errors import UserError
from components.controls import survey_overlays
from components.controls.line_picker import pick_seismic
from components.controls.section_plot import map_plot, section_plot
from components.controls.survey_overlays import SurveyWell
from components.figures.base_map import map_positions
from components.figures.colour_scales import volume_colours
from components.figures.fence import Fence
from components.figures.section import outlined
from components.figures.survey_line import quantity_label
from components.figures.theme import HIGHLIGHT
from components.page.page import Page
from components.page.view import View
from components.tabs.sections import wells
from components.tabs.sections.scene import Scene

_AT_FIRST = 4


def draw(view: View, page: Page) -> None:
    dataset = pick_seismic(page.toolbar, view.project.datasets("seismic"))
    volume = view.project.volume(dataset)
    placed = {each.well.name: each for each in survey_overlays.wells_on(view.project, dataset)}
    if volume.survey.is_2d:
        raise UserError(f"{dataset.name} is a 2D line. Its wells are shown on the line itself.")
    names = page.settings.multi(
        "route", "Through these wells, in order", list(placed), _route(list(placed.values()))
    )
    fence = Fence.through(volume.survey, [placed[name].trace for name in names], view.depth)
    if len(fence.corners) < 2:
        raise UserError("Choose two or more wells at different places on the survey.")
    layer = fence.layer(
        fence.read(volume),
        volume_colours(volume),
        label=quantity_label(volume.quantity),
        unit=volume.unit,
    )
    scene = Scene(dataset, volume, fence, [layer])
    scene.overlays += survey_overlays.horizon_traces(
        fence, survey_overlays.horizons_on(view.project, volume.survey), named=False
    )
    wells.add(page, scene)
    page.layout("section map", columns="minmax(0, 1fr) clamp(210px, 23%, 380px)")
    section_plot(
        page,
        "section",
        f"{dataset.name} · {' – '.join(names)}",
        fence,
        scene.layers,
        scene.overlays,
        help="Straight legs from well to well, made of the nearest traces. A deviated well is met "
        "two thirds of the way down, and is dotted where it strays from the section.",
    )
    x, y = map_positions(volume.survey, *np.array(fence.corners, dtype=float).T).T
    route = outlined(x, y, fence.title, HIGHLIGHT, 2)
    map_plot(
        page, "map", "Base map", volume.survey, wells=scene.wells, overlays=route, compact=True
    )


def _route(placed: list[SurveyWell]) -> list[str]:
    """A few wells in order along the direction in which the wells spread most."""
    if len(placed) < 2:
        return []
    places = np.array([well.trace for well in placed], dtype=float)
    places -= places.mean(axis=0)
    along, across = (places @ np.linalg.svd(places, full_matrices=False)[2].T).T
    parts = np.array_split(np.argsort(along), min(_AT_FIRST, len(placed)))
    return [placed[part[np.abs(across[part]).argmin()]].well.name for part in parts]
