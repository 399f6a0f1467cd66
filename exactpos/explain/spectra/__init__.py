"""Spectra, and sampled systems."""
