"""A SEG-Y file as a data set, with its samples left on disk until they are wanted."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from analysis.io.segy.fields import Trace
from analysis.io.segy.file import SegyFile
from analysis.io.segy.geometry import locate
from analysis.io.segy.lazy import TraceArray
from analysis.io.segy.options import Options
from analysis.io.segy.samples import check_float_format, warn_of_nulls
from analysis.io.segy.stacks import join_stacks
from analysis.io.segy.vertical import vertical_axis
from analysis.model.dataset import Draft
from analysis.model.errors import UserError
from analysis.model.seismic import Survey, Volume
from analysis.model.well import WellHeader

_DECLARED = re.compile(r"^C ?\d+ +(QUANTITY|UNIT): (.*)$", re.M)


def read(
    path: str | Path,
    *,
    kind: str | None = None,
    well: str | None = None,
    name: str | None = None,
    settings: Mapping[str, Any] | None = None,
) -> list[Draft]:
    """One draft, of kind ``seismic`` or ``gathers``. The file must stay until it is stored.

    With ``well``, a file with one position belongs to that well. A stack read as ``gathers`` is a
    partial angle stack; ``read_angle_stacks`` joins several.
    """
    options = Options.parse(settings)
    draft = read_volume(Path(path), options, well, name)
    if kind == "gathers" and draft.kind != "gathers":
        return [join_stacks([draft], options, draft.name)]
    if kind == "seismic" and draft.kind == "gathers":
        raise UserError(
            f"{draft.source} has several traces at each position, at different offsets or "
            "angles. Import it with --kind gathers."
        )
    return [draft]


def read_angle_stacks(
    paths: list[Path],
    *,
    well: str | None = None,
    name: str | None = None,
    settings: Mapping[str, Any] | None = None,
) -> list[Draft]:
    """Files imported together as ``gathers``: the partial stacks among them become one draft."""
    options = Options.parse(settings)
    drafts = [read_volume(Path(path), options, well, None) for path in paths]
    stacks = [draft for draft in drafts if draft.kind == "seismic"]
    joined = [join_stacks(stacks, options, name)] if stacks else []
    return [*joined, *(draft for draft in drafts if draft.kind == "gathers")]


def read_volume(path: Path, options: Options, well: str | None, name: str | None) -> Draft:
    file = SegyFile(path, keep_truncated=options.truncated == "keep", floats=options.sample_format)
    file.preload([*Trace, 9, 221])
    warnings = list(file.warnings)
    vertical = vertical_axis(file, options, warnings)
    geometry = locate(file, options, warnings)
    if options.sample_format is None:
        check_float_format(file)
    warn_of_nulls(file, warnings)
    survey = Survey(
        geometry.inlines,
        geometry.crosslines,
        vertical.samples,
        vertical.start,
        vertical.interval,
        geometry.live,
        geometry.x_m,
        geometry.y_m,
        vertical.domain,
        geometry.numbering.numbered,
        geometry.order,
    )
    declared = dict(_DECLARED.findall(file.text)) if "Written by Lithoscope" in file.text else {}
    volume = Volume(
        survey,
        TraceArray(file.layout, geometry.index, vertical.samples, vertical.shifts),
        declared.get("QUANTITY", "amplitude"),
        declared.get("UNIT", ""),
        geometry.gather,
    )
    inline_byte, crossline_byte = geometry.numbering.first_bytes or (None, None)
    offsets = file.field(options.offset_byte or Trace.OFFSET)
    meta = {
        "traces": file.count,
        "format": file.format_name,
        "byte_order": file.byte_order,
        "inline_byte": inline_byte,
        "crossline_byte": crossline_byte,
        "offset": int(offsets[0]) if np.ptp(offsets) == 0 else None,
        "text_header": "\n".join(file.text.splitlines()[:40]),
    }
    if well and geometry.live.size > 1:
        warnings.append(
            f"It has {geometry.live.sum():,} positions, so it is a survey and does not belong to "
            f"{well}. If it is a VSP, use --kind vsp."
        )
    return Draft(
        "gathers" if geometry.gather else "seismic",
        name or path.stem,
        volume,
        WellHeader(name=well) if well and geometry.live.size == 1 else None,
        meta=meta,
        warnings=tuple(warnings),
        source=path.name,
    )
