"""Stacks and horizons in depth."""

from moveout_app.contents import Command

CONTENTS = (
    Command(
        "Work in depth", 27, "depth", "command:depth",
        "Convert a stack, or horizons, from time to depth.",
    ),
)  # fmt: skip
