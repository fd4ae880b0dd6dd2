"""The velocity model in depth, and the layers that the user draws."""
