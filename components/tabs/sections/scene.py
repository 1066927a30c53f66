"""What the tab is about to plot."""

from dataclasses import dataclass, field

from analysis.model.seismic import Volume
from analysis.store.records import Dataset
from components.figures.base import Trace
from components.figures.base_map import MapWell, Surface
from components.figures.raster import Layer
from components.figures.survey_line import SurveyLine
from components.page.actions import Action


@dataclass
class Scene:
    """``overlays`` and ``on_click`` belong to the section, in its units; the rest to the map."""

    dataset: Dataset
    volume: Volume
    line: SurveyLine
    layers: list[Layer]
    overlays: list[Trace] = field(default_factory=list)
    on_click: Action | None = None
    surface: Surface | None = None
    map_caption: str = ""
    wells: list[MapWell] = field(default_factory=list)
    map_overlays: list[Trace] = field(default_factory=list)
    on_map_click: Action | None = None
