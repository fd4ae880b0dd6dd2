"""Hyperbolic velocity spectra, and trial stacks."""

from moveout_app.contents import Command

CONTENTS = (
    Command(
        "Pick and stack", 10, "spectrum", "command:spectrum",
        "Compute the velocity spectrum of one CMP.",
    ),
)  # fmt: skip
