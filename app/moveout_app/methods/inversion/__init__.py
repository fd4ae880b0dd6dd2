"""From stacking slowness to interval slowness, after Toldi."""

from moveout_app.contents import Command, Page

CONTENTS = (
    Page("Invert", 10, "Anomaly", "page:InvertWorkspace", "Invert the horizons for Δw_in"),
    Command(
        "Find an anomaly, and take it out", 30, "invert", "command:invert",
        "Invert horizons for the interval-slowness anomaly.",
    ),
)  # fmt: skip
