"""A data set on its way into a project, from a file or from a workflow."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import pandas as pd
from pydantic import BaseModel, ConfigDict

from analysis.model.seismic import Volume
from analysis.model.well import WellHeader

Kind = Literal[
    "logs", "samples", "tops", "labels", "checkshots", "path",
    "seismic", "gathers", "vsp", "horizon", "map",
]  # fmt: skip

# The columns that every table of a kind has. Numbers that a file does not give are NaN.
# Logs and samples add one column a curve; samples may add text columns.
# ``tvd_m`` is below the depth reference and ``tvdss_m`` below the datum, both positive down.
# Checkshots that give only TVD, in a well of unknown height, add ``tvd_m``.
# A horizon's ``z`` is two-way seconds, or metres where its ``meta["domain"]`` is ``"depth"``.
TABLE_COLUMNS: dict[Kind, tuple[str, ...]] = {
    "logs": ("depth_m",),
    "samples": ("depth_m", "top_m", "base_m"),
    "tops": ("name", "top_m", "base_m"),
    "labels": ("label", "top_m", "base_m"),
    "checkshots": ("md_m", "tvdss_m", "twt_s"),
    "path": ("md_m", "inclination_deg", "azimuth_deg", "tvd_m", "east_m", "north_m"),
    "horizon": ("inline", "crossline", "x_m", "y_m", "z"),
    "map": ("inline", "crossline", "x_m", "y_m", "value"),
}


class Column(BaseModel):
    """One curve of a logs or samples table.

    ``unit`` is what the values are in now, ``file_unit`` what the file said, and ``read_as`` the
    unit they were converted from. A curve of classes holds codes, named by ``categories``;
    ``colours`` are any that the user chose for them.
    The store fills in ``valid``, ``top_m`` and ``base_m``.
    """

    model_config = ConfigDict(frozen=True)

    name: str
    family: str | None = None
    unit: str = ""
    file_unit: str = ""
    read_as: str = ""
    description: str = ""
    categories: dict[int, str] = {}
    colours: dict[int, str] = {}
    valid: int = 0
    top_m: float | None = None
    base_m: float | None = None


@dataclass(frozen=True, eq=False)
class Draft:
    """A table or volume in internal units, with what was assumed to get there.

    ``meta`` holds facts peculiar to a kind, as JSON values. ``source`` is a file name, not a path.
    """

    kind: Kind
    name: str
    data: pd.DataFrame | Volume
    well: WellHeader | None = None
    columns: tuple[Column, ...] = ()
    meta: Mapping[str, Any] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    source: str = ""
