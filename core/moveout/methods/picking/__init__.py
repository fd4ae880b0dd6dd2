"""Stacking velocities, picked automatically or by hand."""
