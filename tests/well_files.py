"""Tiny well files with one oddity each, and reading them as the importer does."""

from analysis.exchange import formats
from analysis.io.wells.hints import Hints


def las(data, curves="DEPT.M GR.GAPI", well="", version="", more=""):
    """``curves`` holds ``MNEM.UNIT`` words, or whole lines if it is a list."""
    lines = [f"{curve} :" for curve in curves.split()] if isinstance(curves, str) else curves
    version = version or "VERS. 2.0 :\nWRAP. NO :"
    well = well or "NULL. -999.25 :\nWELL. A-1 : WELL"
    return "\n".join(["~Version", version, "~Well", well, "~Curve", *lines, more, "~A", data, ""])


def write(folder, content, name="A-1.txt"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def read_path(path, kind=None, well=None, **settings):
    return formats.read(path, Hints(path.stem, kind, well, settings=settings, storing=False))


class Read:
    """What a file gave. Indexing gives a column of its first draft, with None for NaN."""

    def __init__(self, contents):
        self.contents, self.drafts = contents, contents.drafts
        self.said = " ".join(contents.warnings)
        if contents.drafts:
            self.draft = contents.drafts[0]
            self.kind, self.well = self.draft.kind, self.draft.well
            self.curves = {column.name: column for column in self.draft.columns}

    def __getitem__(self, name):
        values = self.draft.data[name].tolist()
        return [v if isinstance(v, str) else None if v != v else round(v, 6) for v in values]
