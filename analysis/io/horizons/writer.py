"""Writing a horizon or map as columns that other interpretation systems read."""

import uuid
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from analysis.model.errors import UserError

_HEADINGS = {"x_m": "X", "y_m": "Y", "inline": "Inline", "crossline": "Crossline"}


def write(table: pd.DataFrame, meta: Mapping[str, Any], path: str | Path) -> None:
    """Tab-separated under an OpendTect heading, or CSV, by the file's ending.

    ``.xyz`` has three columns only. Times are in ms and depths in metres, positive down.
    """
    path = Path(path)
    known = [name for name in _HEADINGS if table[name].notna().any()]
    out = table[known[:2] if path.suffix.lower() == ".xyz" else known].rename(columns=_HEADINGS)
    if "z" not in table:
        quantity = "".join(c for c in meta.get("quantity") or "Value" if c not in '"#=+@')
        out[f"{quantity} ({meta['unit']})" if meta.get("unit") else quantity] = table["value"]
    elif meta.get("domain") == "depth":
        out["Z (m)"] = table["z"]
    else:
        out["Z (ms)"] = table["z"] * 1000
    is_csv = path.suffix.lower() == ".csv"
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        with partial.open("w", encoding="utf-8", newline="") as file:
            if not is_csv:
                file.write("# " + "\t".join(f'"{heading}"' for heading in out) + "\n")
            out.to_csv(
                file,
                sep="," if is_csv else "\t",
                header=is_csv,
                index=False,
                float_format="%.12g",
                na_rep="" if is_csv else "1e30",
                lineterminator="\n",
            )
        partial.replace(path)
    except OSError as error:
        raise UserError(f"{path} could not be written: {error.strerror or error}.") from error
    finally:
        partial.unlink(missing_ok=True)
