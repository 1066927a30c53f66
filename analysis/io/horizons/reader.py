"""A horizon or map file as data sets, one for each surface in it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analysis.io.horizons import columns, iesx, units, zmap
from analysis.io.horizons.matrix import read_matrix
from analysis.io.horizons.options import Options
from analysis.io.horizons.picks import POSITION, Picks, head_lines
from analysis.model.dataset import Draft, Kind
from analysis.model.errors import UserError
from analysis.model.units import METRES_PER_FOOT

MOST_SURFACES = 500


def is_horizon(path: str | Path) -> bool:
    """From the first lines. A matrix counts only if it has holes, as no trace or log table does."""
    try:
        lines = head_lines(Path(path))
        if iesx.is_iesx(lines) or zmap.is_zmap(lines):
            return True
        shape = columns.find_shape(lines)
        if shape and shape.is_matrix:
            return any(line.lower().startswith("nan") for line in lines)
        return columns.is_columns(lines)
    except UserError:
        return False


def read(
    path: str | Path,
    *,
    kind: str | None = None,
    well: str | None = None,
    name: str | None = None,
    settings: Mapping[str, Any] | None = None,
) -> list[Draft]:
    """Drafts of kind ``horizon``, or ``map`` if asked or if the values are named as something else.

    Points without a value are left out. ``well`` is ignored: a surface belongs to no well.
    """
    path, options = Path(path), Options.parse(settings)
    picks = _picks(path, options, kind == "map")
    warnings = list(picks.warnings)
    made: Kind = "map" if kind == "map" or (picks.quantity and kind != "horizon") else "horizon"
    table = _positions(picks, options, warnings)
    z = units.without_nulls(picks.table["z"].to_numpy(float), options, warnings)
    placed = np.isfinite(table["x_m"] + table["y_m"]) | np.isfinite(
        table["inline"] + table["crossline"]
    )
    keep = placed.to_numpy() & np.isfinite(z)
    if not keep.any():
        raise UserError(f"{path.name} has no point with both a position and a value. Check it.")
    if picks.format not in ("ZMAP+", "matrix") and not keep.all():
        warnings.append(f"{np.count_nonzero(~keep):,} points lack a value or position: left out.")
    meta = {"format": picks.format}
    if made == "map":
        table["value"] = z
        meta |= {"quantity": picks.quantity, "unit": picks.z_unit}
    else:
        table["z"], meta["domain"] = units.to_internal(z, picks, path.name, options, warnings)
    names = picks.table.get("name", pd.Series("", table.index))[keep]
    surfaces = table[keep].groupby(names, sort=False, observed=True)
    if surfaces.ngroups > MOST_SURFACES:
        raise UserError(
            f"{path.name} names {surfaces.ngroups:,} surfaces; the limit is {MOST_SURFACES}. "
            "If that column is not the surface's name, skip it with --set horizon_columns."
        )
    return [
        Draft(
            made,
            _name(str(own), name, path, surfaces.ngroups),
            rows.reset_index(drop=True),
            meta=meta,
            warnings=tuple(warnings),
            source=path.name,
        )
        for own, rows in surfaces
    ]


def _picks(path: Path, options: Options, is_map: bool) -> Picks:
    lines = head_lines(path)
    if iesx.is_iesx(lines):
        return iesx.read_iesx(path)
    if zmap.is_zmap(lines):
        return zmap.read_zmap(path)
    shape = columns.find_shape(lines)
    if shape is None:
        raise UserError(
            f"{path.name} holds no horizon: no line has a position and a value. "
            "Export it as XYZ, as inline, crossline and time, as IESX or as ZMAP+."
        )
    if shape.is_matrix:
        return read_matrix(path, shape, options, is_map)
    return columns.read_columns(path, shape, options)


def _positions(picks: Picks, options: Options, warnings: list[str]) -> pd.DataFrame:
    table = picks.table.reindex(columns=list(POSITION)).astype(float)
    table = table.where(table.abs() < units.NULL_FROM)
    if (options.xy_unit or picks.xy_unit) == "ft":
        table[["x", "y"]] *= METRES_PER_FOOT
        warnings.append("The coordinates were converted from feet to metres.")
    return table.rename(columns={"x": "x_m", "y": "y_m"})


def _name(own: str, given: str | None, path: Path, surfaces: int) -> str:
    if surfaces > 1:
        return f"{given or ''} {own}".strip() or path.stem
    return given or own or path.stem
