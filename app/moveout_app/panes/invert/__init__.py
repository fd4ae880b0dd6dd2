"""The inversion of the horizons, and its checks."""
