"""The list of methods."""

from moveout.methods.inversion import InversionSession


class Methods(InversionSession):
    """Every method's part of `Session`. A method stands before those that it builds on."""
