"""Tables as Parquet files named by their content."""

import hashlib
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from analysis.model.arrays import FloatArray
from analysis.model.errors import UserError
from analysis.store import files

COLUMNS_HELD = 512
TABLES_HELD = 1024
# Larger tables are read afresh each time.
SMALL_TABLE_BYTES = 100_000
LONG_TABLE_ROWS = 40_000


def write(folder: Path, table: pd.DataFrame) -> str:
    sink = pa.BufferOutputStream()
    # Decoding a long log would take longer than drawing it, so those are stored plain.
    plain: dict[str, Any] = {"use_dictionary": False, "compression": "none"}
    options = plain if len(table) > LONG_TABLE_ROWS else {}
    pq.write_table(pa.Table.from_pandas(table, preserve_index=False), sink, **options)
    content = sink.getvalue().to_pybytes()
    blob = content_hash(content)
    with files.staging(folder) as staged:
        staged.write_bytes(content)
        files.publish(staged, path_of(folder, blob), mend=True)
    return blob


def content_hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def path_of(folder: Path, blob: str) -> Path:
    return folder / f"{blob}.parquet"


def read(path: Path) -> pd.DataFrame:
    small = path.exists() and path.stat().st_size < SMALL_TABLE_BYTES
    return _read_small(path).copy() if small else _load(path).to_pandas(use_threads=False)


@lru_cache(TABLES_HELD)
def _read_small(path: Path) -> pd.DataFrame:
    return _load(path).to_pandas(use_threads=False)


@lru_cache(COLUMNS_HELD)
def read_column(path: Path, name: str) -> FloatArray:
    # A copy lets Arrow use its buffer again: fresh memory in its pool costs several times as much.
    values = np.array(_load(path, [name]).column(0).to_numpy(), dtype=float)
    values.flags.writeable = False
    return values


def _load(path: Path, columns: list[str] | None = None) -> pa.Table:
    try:
        with pq.ParquetFile(path, memory_map=True) as file:
            return file.read(columns, use_threads=False)
    except (OSError, pa.ArrowException) as error:
        raise UserError(
            f"The project's file {path.name} is missing or damaged. "
            "Import its source again, or restore a backup."
        ) from error
