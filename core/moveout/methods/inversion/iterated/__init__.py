"""Toldi's inversion iterated, with the reflectors and the background among the unknowns."""
