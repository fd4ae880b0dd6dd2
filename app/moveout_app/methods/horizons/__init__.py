"""Reflectors followed along the line, with their stacking slowness at every CMP."""

from moveout_app.contents import Chapter, Command, Page

CONTENTS = (
    Page("Horizons", 10, "Horizons", "page:HorizonsWorkspace", "Follow reflectors along the line"),
    Command(
        "Find an anomaly, and take it out", 20, "horizons", "command:horizons",
        "Follow reflectors, and pick their stacking slowness.",
    ),
    Chapter(
        40, "horizons", "Horizons", "chapter:horizons",
        lambda work: work.horizons, "No horizon was followed.",
    ),
)  # fmt: skip
