"""The demo's saved review: a short tour, with the best view of each study."""

from analysis.review import saved
from analysis.store.project import Project

_SHALE, _SAND, _DOLOMITE = "Organic Shale", "Shaly Sand", "Vuggy Dolomite"
# The name, note and state of each stop, and whether it needs the seismic.
STOPS: tuple[tuple[str, str, dict[str, str], bool], ...] = (
    (
        "Welcome to Lithoscope",
        "This field is modelled, so its answers are known. Press › for a tour, or ↑ ↓ to step "
        "through the wells. Drag to zoom.",
        {"tab": "logs"},
        False,
    ),
    (
        "Lithology on four crossplots",
        "Draw a lasso on any plot: the same samples light up on the others and on the track.",
        {"tab": "crossplots", "crossplots.colour": ":zone"},
        False,
    ),
    (
        "Across the field",
        "Six wells with their tops joined. Flatten on a top, or pick one and drag it.",
        {"tab": "review", "review.mode": "panel"},
        False,
    ),
    (
        "Porosity and saturation",
        "A gas cap in the shaly sand. Drag the clean and shale lines on the gamma ray.",
        {"tab": "petrophysics", "zone": _SAND},
        False,
    ),
    (
        "Source rock: screening",
        "The organic shale is oil-prone and entering the oil window.",
        {"tab": "rock-eval", "rock-eval.scope": "all", "rock-eval.colour": "zone"},
        False,
    ),
    (
        "Source rock: ΔlogR",
        "The shaded gap between sonic and resistivity is organic carbon. Dots are lab values.",
        {"tab": "dlogr", "zone": _SHALE},
        False,
    ),
    (
        "Rock types",
        "The logs, clustered, beside the core's lithology. Drag the tree's cut to regroup them.",
        {"tab": "facies", "facies.mode": "types", "facies.scope": "all"},
        False,
    ),
    (
        "Vugs",
        "Learnt from core labels. The first score is from wells that the model never saw.",
        {"tab": "facies", "facies.mode": "classify", "facies.scope": "all", "zone": _DOLOMITE}
        | {"classify.target": "vugs", "classify.model": "parzen", "computed": '["classify"]'},
        False,
    ),
    (
        "Where the shale sits",
        "Laminar, dispersed or structural, read from porosity and shale volume.",
        {"tab": "rock-physics", "rock-physics.mode": "shale", "zone": _SAND},
        False,
    ),
    (
        "The seismic",
        "A faulted fold, a well and three horizons. Step through the lines, or try an attribute.",
        {"tab": "sections"},
        True,
    ),
    (
        "A well tie",
        "The synthetic beside the stack, with the correlation that chance alone would give.",
        {"tab": "tie"},
        True,
    ),
    (
        "Impedance",
        "Inverted from the stack, and scored with each well hidden in turn.",
        {"tab": "inversion"},
        True,
    ),
    (
        "Source rock: TOC between the wells",
        "Predicted from impedance and attributes, and checked blind against simpler rivals.",
        {"tab": "prediction"},
        True,
    ),
    (
        "Attenuation",
        "Layer Q from the VSP. Above the gas, the upper shale absorbs strongly.",
        {"tab": "attenuation", "attenuation.mode": "layers"},
        True,
    ),
    (
        "Whole studies",
        "Each runs from raw data to a report. To use your own files, drop them in the Data tab.",
        {"tab": "studies"},
        False,
    ),
)


def add_tour(project: Project) -> str:
    """Save the stops as views, and return the first one's id.

    They name no inputs, so they always show today's data, a visitor's own imports included.
    """
    shared = {"well": project.wells()[0].name, "units": "m"}
    views = [
        saved.save_view(project, name, shared | state, {}, note)
        for name, note, state, seismic in STOPS
        if project.datasets("seismic") or not seismic
    ]
    return views[0].id
