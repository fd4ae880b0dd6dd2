"""Velocity and density from the amplitudes of inverted shots, after Emanuel."""

from moveout_app.contents import Chapter, Command, Page

CONTENTS = (
    Page("Image", 30, "Amplitudes", "page:AmplitudesWorkspace", "Reflectivity against angle"),
    Command(
        "Work in depth", 40, "amplitudes", "command:amplitudes",
        "Find velocity and density from a reflector's amplitudes.",
    ),
    Chapter(
        100, "amplitudes", "Amplitudes", "chapter:amplitudes",
        lambda work: work.amplitudes.reflectors, "No reflector was picked for them.",
    ),
)  # fmt: skip
