"""Velocity and density from the amplitudes of inverted shots, after Emanuel."""

from moveout_app.contents import Command, Page

CONTENTS = (
    Page("Image", 30, "Amplitudes", "page:AmplitudesWorkspace", "Reflectivity against angle"),
    Command(
        "Work in depth", 40, "amplitudes", "command:amplitudes",
        "Find velocity and density from a reflector's amplitudes.",
    ),
)  # fmt: skip
