"""How far an inversion can be trusted: its resolution, errors, L-curve and warnings."""
