"""Edits of many picks at once."""

from moveout_app.contents import Command

CONTENTS = (
    Command(
        "Pick and stack", 25, "velocities", "command:velocities",
        "Despike, smooth or otherwise edit a velocity field.",
    ),
)  # fmt: skip
