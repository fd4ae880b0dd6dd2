"""The base map."""

from moveout_app.contents import Command

CONTENTS = (
    Command(
        "Look at a line", 35, "map", "command:base_map",
        "Draw a survey from above, with its fold or a slice of its velocities.",
    ),
)  # fmt: skip
