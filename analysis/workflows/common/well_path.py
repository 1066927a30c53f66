"""A well's path and its depth reference, with what had to be assumed."""

import numpy as np

from analysis.model.errors import UserError
from analysis.seismic import wellpath
from analysis.seismic.wellpath import WellPath
from analysis.store.well import Well

_WORTH_A_WARNING_M = 1.0


def well_path(well: Well, warnings: list[str], deepest_md_m: float | None = None) -> WellPath:
    """The newest imported path: from its angles if it has them, else from its positions.

    A well with no path is vertical. ``deepest_md_m`` is how far it will be used, by default to the
    base of the logs; below its last station it goes straight on, with a warning.
    """
    datasets = well.datasets("path", computed=False)
    if not datasets:
        return _from_checkshots(well)
    table = well.project.table(datasets[-1]).dropna(subset="md_m")
    table = table.sort_values("md_m").drop_duplicates("md_m")
    angles = table.dropna(subset="inclination_deg")
    places = table.dropna(subset="tvd_m")
    if len(angles) >= len(places) and (angles["md_m"] > 0).any():
        azimuth = angles["azimuth_deg"].ffill().bfill().fillna(0.0)
        path = wellpath.minimum_curvature(
            angles["md_m"].to_numpy(), angles["inclination_deg"].to_numpy(), azimuth.to_numpy()
        )
        if angles["azimuth_deg"].isna().all():
            warnings.append(f"The path of {well.name} has no azimuths: only its TVD is used.")
            md = np.union1d(path.md_m, np.arange(0, path.md_m[-1], 5.0))
            path = WellPath(md, path.position(md) * [0, 0, 1])
    elif (places["md_m"] > 0).any():
        columns = places[["md_m", "east_m", "north_m", "tvd_m"]].fillna(0.0).to_numpy()
        path = _through(columns)
    else:
        raise UserError(f"The path of {well.name} has neither angles nor TVD. Import it again.")
    if deepest_md_m is None:
        bases = [c.base_m or 0.0 for d in well.datasets("logs", False) for c in d.columns]
        deepest_md_m = max(bases, default=0.0)
    if deepest_md_m > path.md_m[-1] + _WORTH_A_WARNING_M:
        warnings.append(
            f"The path of {well.name} ends at {path.md_m[-1]:.0f} m MD. Down to "
            f"{deepest_md_m:.0f} m it is extrapolated along its last direction."
        )
    return path


def _through(stations: np.ndarray) -> WellPath:
    """Straight legs through rows of MD, east, north and TVD."""
    if stations[0, 0] > 0:
        stations = np.vstack([np.zeros(4), stations])
    return WellPath(stations[:, 0], stations[:, 1:])


def _from_checkshots(well: Well) -> WellPath:
    """Vertical, unless checkshots that give both MD and TVD show otherwise."""
    datasets = well.datasets("checkshots", computed=False)
    if datasets:
        levels = well.project.table(datasets[-1]).dropna(subset=["md_m", "tvdss_m"])
        levels = levels.sort_values("md_m").drop_duplicates("md_m")
        md, tvdss = levels["md_m"].to_numpy(), levels["tvdss_m"].to_numpy()
        if len(md) > 1 and np.ptp(md - tvdss) > _WORTH_A_WARNING_M:
            kb = well.header.kb_m
            tvd = tvdss + (md[0] - tvdss[0] if kb is None else kb)
            return _through(np.column_stack([md, np.zeros((len(md), 2)), tvd]))
    return wellpath.vertical()


def reference_elevation(well: Well, path: WellPath) -> float | None:
    """The height of the depth reference above the datum: from the header, else as checkshots
    that give both depths imply it."""
    if well.header.kb_m is not None:
        return well.header.kb_m
    for dataset in reversed(well.datasets("checkshots", computed=False)):
        levels = well.project.table(dataset).dropna(subset=["md_m", "tvdss_m"])
        if len(levels):
            return float(np.median(path.tvd(levels["md_m"].to_numpy()) - levels["tvdss_m"]))
    return None


def assumed_elevation(well: Well, warnings: list[str]) -> float:
    """What stands in for an unknown reference elevation: the ground on land, else the datum."""
    height_m = max(well.header.ground_m or 0.0, 0.0)
    warnings.append(
        f"The height of {well.name}'s depth reference above the seismic datum is unknown, and is "
        f"taken as {height_m:g} m. Give it as kb_m in the tie, in a table of well positions, or in "
        "the Data tab."
    )
    return height_m
