"""The horizons that are followed along the line."""
