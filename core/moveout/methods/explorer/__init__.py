"""The singular vectors of a line or of a typed geometry, and what is shown of them."""
