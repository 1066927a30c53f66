import pytest

from analysis.store import compute, volumes
from analysis.workflows.engine import runner


@pytest.fixture
def fresh_cache(monkeypatch, tmp_path):
    """An empty cache, and a function that gives another."""

    def renew(name):
        monkeypatch.setenv("LITHOSCOPE_CACHE", str(tmp_path / name))
        runner._held.clear()
        return tmp_path / name / "volumes"

    renew("cache")
    return renew


@pytest.fixture
def blocks_of(monkeypatch):
    """Makes every block one brick of about so many traces a side."""

    def choose(traces):
        monkeypatch.setattr(volumes, "BRICK_TRACES", traces)
        monkeypatch.setattr(compute, "BLOCK_BYTES", 1)

    return choose
