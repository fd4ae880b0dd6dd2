"""Velocity fields against one another, and against percentages of themselves."""

from moveout_app.contents import Command

CONTENTS = (
    Command(
        "Pick and stack", 45, "compare", "command:compare",
        "Compare two velocity fields, or stack at 95 to 105% of one.",
    ),
)  # fmt: skip
