"""Seismic attenuation: VSP processing, and Q from spectral ratios and from sonic drift.

Times here are one-way seconds. Attenuation is carried as 1/Q, whose errors are symmetric.
"""
