"""The four lithology charts, each in its printed orientation."""

from collections.abc import Callable
from dataclasses import dataclass

from components.figures import lithology_overlays as overlays
from components.figures.base import Axis
from components.figures.crossplot import Overlay


@dataclass(frozen=True)
class Chart:
    """``x`` and ``y`` are columns of ``Samples``."""

    title: str
    x: str
    y: str
    x_axis: Axis
    y_axis: Axis
    needs: tuple[str, ...] = ()
    overlay: Callable[[overlays.Rocks], list[Overlay]] = lambda rocks: []
    help: str = ""


_RHOMAA = Axis("RHOMAA (g/cm3)", (2.45, 3.1), reverse=True)
_DASHED = (
    "\nThe mean porosity assumes limestone, so it draws heavy minerals toward calcite: the dashed "
    "lines show where pure ones then plot. Crossplot porosity, under Fluid and tool, does not."
)
_ARROWS = "\nRed arrows show which way something pulls the samples, not how far."

CHARTS = {
    "rhomaa-umaa": Chart(
        "RHOMA-UMAA",
        "=UMAA",
        "=RHOMAA",
        Axis("UMAA (b/cm3)", (2, 16.5)),
        _RHOMAA,
        ("RHOB", "NPHI", "PEF"),
        overlays.rhomaa_umaa,
        "`RHOMAA = (RHOB − PHIA ρf) / (1 − PHIA)`\n"
        "`UMAA = (U − PHIA Uf) / (1 − PHIA)`, with `U = PEF (RHOB + 0.1883) / 1.0704`\n"
        "Both mix by volume, so the grid reads percent quartz (top edge), calcite (right) and "
        "dolomite (left). Barite mud and washouts spoil PEF." + _DASHED + _ARROWS,
    ),
    "n-d": Chart(
        "N-D",
        "NPHI",
        "RHOB",
        Axis("NPHI (v/v, limestone)", (-0.06, 0.5)),
        Axis("RHOB (g/cm3)", (1.9, 3.05), reverse=True),
        ("RHOB", "NPHI"),
        overlays.neutron_density,
        "Each line is a water-filled rock, with ticks every 5 porosity units. The sandstone and "
        "dolomite lines depend on the neutron tool: choose it under Fluid and tool." + _ARROWS,
    ),
    "m-n": Chart(
        "M-N",
        "=N",
        "=M",
        Axis("N", (0.3, 0.8)),
        Axis("M", (0.45, 1.1)),
        ("RHOB", "NPHI", "DT"),
        overlays.m_n,
        "`M = 0.01 (DTf − DT) / (RHOB − ρf)`\n`N = (1 − NPHI) / (RHOB − ρf)`\n"
        "Both are nearly free of porosity. The sonic misses vugs, which raises M." + _ARROWS,
    ),
    "mid": Chart(
        "MID",
        "=DTMAA",
        "=RHOMAA",
        Axis("DTMAA (us/ft)", (30, 80)),
        _RHOMAA,
        ("RHOB", "NPHI", "DT"),
        overlays.mid,
        "`DTMAA = (DT − PHIA DTf) / (1 − PHIA)`\n"
        "It assumes Wyllie's time average, which fails in unconsolidated rock." + _DASHED + _ARROWS,
    ),
}
