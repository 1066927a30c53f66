"""Seismic science: attributes, well ties, horizons, inversion and prediction."""
