"""Horizons and maps as text: columns of points, IESX, ZMAP+ and bare matrices."""

from analysis.io.horizons.options import SETTINGS
from analysis.io.horizons.reader import is_horizon, read
from analysis.io.horizons.writer import write

__all__ = ["SETTINGS", "is_horizon", "read", "write"]
