"""Seismic files, their geometry, velocity files and projects."""
