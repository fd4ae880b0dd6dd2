"""The list of methods."""

from moveout.methods.depth_model import DepthModelSession


class Methods(DepthModelSession):
    """Every method's part of `Session`. A method stands before those that it builds on."""
