"""Common-shot inversion in depth, its amplitudes, and converted waves."""
