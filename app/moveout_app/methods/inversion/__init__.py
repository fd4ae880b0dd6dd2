"""From stacking slowness to interval slowness, after Toldi."""

from moveout_app.contents import Chapter, Command, Page

CONTENTS = (
    Page("Invert", 10, "Anomaly", "page:InvertWorkspace", "Invert the horizons for Δw_in"),
    Command(
        "Find an anomaly, and take it out", 30, "invert", "command:invert",
        "Invert horizons for the interval-slowness anomaly.",
    ),
    Chapter(
        50, "model", "The anomaly", "chapter:model",
        lambda work: work.horizons, "No horizon was followed.",
    ),
    Chapter(
        60, "trust", "How far to trust it", "chapter:trust",
        lambda work: work.horizons, "No horizon was followed.",
    ),
)  # fmt: skip
