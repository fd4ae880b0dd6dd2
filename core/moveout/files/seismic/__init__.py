"""Prestack lines in SEG-Y and SU files."""
