"""The Crossplots tab."""

from components.page.tab import Tab, needs
from components.tabs.crossplots.drawing import draw

TAB = Tab(
    "crossplots", "Crossplots", "Wells", 2, draw, needs("RHOB", "NPHI", "PEF", "DT"), steady=True
)
