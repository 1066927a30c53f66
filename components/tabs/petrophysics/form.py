"""The settings of the interpretation. An empty box shows the value in use."""

from collections.abc import Sequence
from typing import Any

from analysis.workflows.petrophysics.parameters import KEPT
from analysis.workflows.petrophysics.settling import ZoneSettings
from components.page.controls import Controls

# These describe one well's logs, and are dropped on stepping to another. Methods stay.
_OF_THE_WELL = {
    "gamma_log", "gr_clean", "gr_shale", "matrix", "rho_matrix", "dt_matrix",
    "rho_shale", "nphi_shale", "dt_shale", "r_shale", "rw", "m",
}  # fmt: skip
_OPTIONS = {
    "shale_method": {
        "linear": "Linear",
        "larionov-tertiary": "Larionov, Tertiary",
        "larionov-older": "Larionov, older rocks",
        "steiber": "Steiber",
        "clavier": "Clavier",
        "neutron-density": "Neutron-density",
    },
    "porosity_method": {
        "auto": "Best logs",
        "neutron-density": "Neutron-density",
        "density": "Density",
        "neutron": "Neutron",
        "sonic": "Sonic",
    },
}
# Rows of parameters: the usual ones, then the folded sections.
_SECTIONS = {
    "": [
        "shale_method",
        "gr_clean gr_shale",
        "porosity_method",
        "matrix",
        "saturation_method",
        "rw m",
        "a n",
    ],
    "Cut-offs": ["vsh_cutoff", "phie_cutoff", "sw_cutoff"],
    "Matrix and fluid": [
        "rho_matrix",
        "rho_fluid",
        "dt_matrix",
        "dt_fluid",
        "sonic_method",
        "compaction",
        "neutron_tool",
    ],
    "Shale readings": [
        "gamma_log",
        "rho_shale",
        "rho_dry_shale",
        "nphi_shale",
        "dt_shale",
        "r_shale",
    ],
}


def _hint(name: str, zones: Sequence[ZoneSettings]) -> Any:
    values = {getattr(zone.values, name) for zone in zones}
    if len(values) != 1:
        return "By zone" if values else None
    (value,) = values
    if not isinstance(value, str):
        return value
    label = _OPTIONS.get(name, {}).get(value, value[:1].upper() + value[1:])
    origin = zones[0].origins.get(name, "default")
    if origin == "given":
        return "Saved or default"
    return f"{label} ({'saved' if origin in ('zone', 'well') else origin})"


def parameter_form(settings: Controls, zones: Sequence[ZoneSettings]) -> dict[str, Any]:
    hints = {name: _hint(name, zones) for name in KEPT}
    values: dict[str, Any] = {}
    for title, rows in _SECTIONS.items():
        section = settings.section(title, folded=True) if title else settings
        for names in map(str.split, rows):
            controls = section.row() if len(names) > 1 else section
            for name in names:
                values |= controls.form(
                    "petrophysics",
                    name,
                    per_well=name in _OF_THE_WELL,
                    options=_OPTIONS,
                    placeholders=hints,
                )
    return values
