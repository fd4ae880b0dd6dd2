"""Velocity spectra."""
