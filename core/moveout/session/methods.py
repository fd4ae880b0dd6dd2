"""The list of methods."""

from moveout.methods.beam import BeamSession


class Methods(BeamSession):
    """Every method's part of `Session`. A method stands before those that it builds on."""
