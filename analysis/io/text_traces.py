"""Seismic as text, as OpendTect's "simple file": a row for each trace, after its line numbers."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from analysis.io.horizons import columns
from analysis.io.horizons.picks import head_lines, open_text
from analysis.io.horizons.units import NULL_FROM
from analysis.io.segy import Options
from analysis.model.dataset import Draft
from analysis.model.errors import Question, UserError
from analysis.model.seismic import Survey, Volume

MOST_CELLS_A_TRACE = 20


def is_text_traces(path: str | Path) -> bool:
    """Wide rows with no heading, whose first two numbers step along a line."""
    lines = head_lines(Path(path))
    shape = columns.find_shape(lines)
    if shape is None or shape.header or not shape.is_matrix or len(lines) < 2:
        return False
    one, other = (line.split(None, 2)[:2] for line in lines[:2])
    return (
        len(other) == 2
        and all(word.isdecimal() for word in one + other)
        and (one[0] == other[0]) != (one[1] == other[1])
    )


def read(
    path: str | Path,
    *,
    kind: str | None = None,
    well: str | None = None,
    name: str | None = None,
    settings: Mapping[str, Any] | None = None,
) -> list[Draft]:
    """The file has no vertical axis, so ``interval_ms`` and ``first_sample_ms`` are asked for."""
    path, options = Path(path), Options.parse(settings)
    if options.interval_ms is None or options.first_sample_ms is None:
        key = "interval_ms" if options.interval_ms is None else "first_sample_ms"
        raise UserError(
            f"{path.name} holds traces as text, with no time axis. "
            "Give it with --set interval_ms=VALUE --set first_sample_ms=VALUE.",
            Question(key, Options.help()[key]),
        )
    shape = columns.find_shape(head_lines(path))
    if shape is None:
        raise UserError(f"{path.name} holds no rows of numbers. Export it as SEG-Y.")
    with open_text(path) as file:
        table = columns.parse_rows(file, shape, path.name)
    values = table.apply(columns.numbers, source=path.name).to_numpy()
    if np.isnan(values).any() or (values[:, :2] % 1).any() or np.abs(values[:, :2]).max() > 1e9:
        raise UserError(
            f"The rows of {path.name} are not each an inline, a crossline and the same number of "
            "samples. Export it again, best as SEG-Y."
        )
    (inlines, rows), (crosslines, across) = (
        np.unique(values[:, n].astype(int), return_inverse=True) for n in (0, 1)
    )
    cells = len(inlines) * len(crosslines)
    repeated = len(np.unique(rows * len(crosslines) + across)) < len(rows)
    if repeated or cells > MOST_CELLS_A_TRACE * len(rows):
        raise UserError(f"The line numbers of {path.name} form no grid. Export it as SEG-Y.")
    samples = values[:, 2:]
    data = np.zeros((len(inlines), len(crosslines), samples.shape[1]), np.float32)
    data[rows, across] = np.where(np.abs(samples) < NULL_FROM, samples, np.nan)
    live = np.zeros(data.shape[:2], bool)
    live[rows, across] = True
    start, interval = options.first_sample_ms / 1000, options.interval_ms / 1000
    volume = Volume(Survey(inlines, crosslines, data.shape[2], start, interval, live), data)
    meta = {"traces": len(rows), "format": "text"}
    return [Draft("seismic", name or path.stem, volume, meta=meta, source=path.name)]
