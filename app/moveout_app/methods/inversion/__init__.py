"""From stacking slowness to interval slowness, after Toldi."""

from moveout_app.contents import Chapter, Command, Page

CONTENTS = (
    Page("Invert", 10, "Anomaly", "page:InvertWorkspace", "Velocity and depth from the horizons"),
    Command(
        "Find an anomaly, and take it out", 30, "invert", "command:invert",
        "Invert horizons for velocity and depth, with a verdict.",
    ),
    Chapter(
        50, "model", "The anomaly", "chapter:model",
        lambda work: work.horizons, "No horizon was followed.",
    ),
    Chapter(
        60, "trust", "Checks on the model", "chapter:checks",
        lambda work: work.horizons, "No horizon was followed.",
    ),
)  # fmt: skip
