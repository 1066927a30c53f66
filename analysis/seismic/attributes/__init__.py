"""Seismic attributes by name: ``compute("envelope", traces, interval)``."""

from analysis.seismic.attributes.catalogue import ALIASES, ATTRIBUTES, Attribute, find
from analysis.seismic.attributes.evaluation import compute, compute_many
from analysis.seismic.attributes.spectral import characteristic_frequencies
from analysis.seismic.attributes.traces import Tuning

__all__ = [
    "ALIASES",
    "ATTRIBUTES",
    "Attribute",
    "Tuning",
    "characteristic_frequencies",
    "compute",
    "compute_many",
    "find",
]
