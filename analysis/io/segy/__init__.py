"""SEG-Y and Seismic Unix files: stacks, gathers and single traces, read and written in pieces.

``SegyFile`` gives headers and traces as the file holds them. ``vertical_axis`` and ``locate`` say
what they mean, and ``read`` puts the two together.
"""

from analysis.io.segy.fields import TRACE_FIELDS
from analysis.io.segy.file import SegyFile
from analysis.io.segy.geometry import locate
from analysis.io.segy.layout import is_segy
from analysis.io.segy.options import SETTINGS, Options
from analysis.io.segy.reader import read, read_angle_stacks
from analysis.io.segy.vertical import vertical_axis
from analysis.io.segy.writer import write

__all__ = [
    "SETTINGS",
    "TRACE_FIELDS",
    "Options",
    "SegyFile",
    "is_segy",
    "locate",
    "read",
    "read_angle_stacks",
    "vertical_axis",
    "write",
]
