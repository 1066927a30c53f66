"""Writing a result to a folder: ``summary.json``, a CSV a table and a SEG-Y a volume."""

import json
import math
from pathlib import Path

from analysis.io import segy
from analysis.io.segy.fields import TRACE_HEADER_BYTES
from analysis.io.tables.writing import inert
from analysis.model.errors import UserError
from analysis.model.seismic import Volume
from analysis.store import files
from analysis.workflows.engine.saving import plain
from analysis.workflows.engine.workflow import Result


def write(result: Result, folder: Path) -> None:
    summary = {
        **result.summary,
        "warnings": result.warnings,
        "units": {column.name: column.unit for column in result.columns},
        "from_cache": result.from_cache,
        "provenance": result.provenance.model_dump() if result.provenance else None,
    }
    try:
        folder.mkdir(parents=True, exist_ok=True)
        files.require_space(folder, sum(map(_segy_bytes, result.volumes.values())))
        for name, table in result.tables.items():
            words = {c: table[c].map(names) for c, names in result.spelt_out.items() if c in table}
            written = inert(table.assign(**words))
            written.to_csv(folder / f"{name}.csv", index=False, float_format="%.10g")
        for name, volume in result.volumes.items():
            segy.write(volume, folder / f"{name}.sgy", origin_notes(result))
        (folder / "summary.json").write_text(json.dumps(plain(summary), indent=2), "utf-8")
    except OSError as error:
        raise UserError(f"The outputs could not be written to {folder}: {error}.") from error


def _segy_bytes(volume: Volume) -> int:
    traces = int(volume.survey.live.sum()) * math.prod(volume.data.shape[2:-1])
    return traces * (TRACE_HEADER_BYTES + 4 * volume.survey.samples)


def origin_notes(result: Result) -> list[str]:
    """Provenance as lines for a SEG-Y textual header."""
    if result.provenance is None:
        return []
    made = result.provenance
    return [f"Workflow {made.workflow}, version {made.version}", json.dumps(made.parameters)]
