"""Reflectors followed along the line, with their stacking slowness at every CMP."""
