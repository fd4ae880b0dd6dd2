"""Hyperbolic velocity spectra, and trial stacks."""
