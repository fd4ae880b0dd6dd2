"""The stack, and sections of the velocities that make it."""

from moveout_app.contents import Command

CONTENTS = (
    Command(
        "Pick and stack", 40, "stack", "command:stack",
        "Stack the line; export its NMO gathers and velocity sections.",
    ),
)  # fmt: skip
