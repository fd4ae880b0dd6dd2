"""Taking an anomaly's delays out of the prestack data."""
