"""A bare matrix of picks: one row an inline, one column a crossline."""

from pathlib import Path

import numpy as np
import pandas as pd

from analysis.io.horizons.columns import Shape, numbers, parse_rows
from analysis.io.horizons.options import Options
from analysis.io.horizons.picks import Picks, open_text
from analysis.model.errors import Question, UserError


def read_matrix(path: Path, shape: Shape, options: Options, is_map: bool) -> Picks:
    needed = ["first_inline", "first_crossline", *([] if is_map else ["z_unit"])]
    if missing := [key for key in needed if getattr(options, key) is None]:
        raise UserError(
            f"{path.name} is a bare matrix, {len(shape.first_row):,} columns wide, with no "
            "positions or unit. If it is a horizon with a row for each inline, give "
            f"{' '.join(f'--set {key}=VALUE' for key in missing)}.",
            Question(
                missing[0],
                Options.help()[missing[0]],
                ("ms", "s", "m", "ft", "samples") if missing[0] == "z_unit" else (),
            ),
        )
    with open_text(path) as file:
        values = parse_rows(file, shape, path.name).apply(numbers, source=path.name)
    rows, columns = np.meshgrid(values.index, values.columns, indexing="ij")
    table = pd.DataFrame(
        {
            "inline": rows.ravel() + float(options.first_inline or 0),
            "crossline": columns.ravel() + float(options.first_crossline or 0),
            "z": values.to_numpy().ravel(),
        }
    )
    return Picks(table, "matrix")
