"""Rays through layered and smooth earths."""
