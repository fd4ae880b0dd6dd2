"""Taking an anomaly's delays out of the prestack data."""

from moveout_app.contents import Chapter, Command, Page

CONTENTS = (
    Page(
        "Invert", 30, "Correct", "page:CorrectWorkspace",
        "Remove the model's delays, or statics",
    ),
    Command(
        "Find an anomaly, and take it out", 40, "correct", "command:correct",
        "Remove an anomaly's delays from the prestack data.",
    ),
    Chapter(
        70, "corrections", "Before and after correction", "chapter:corrections",
        lambda work: work.horizons, "No horizon was followed.", cost=4,
    ),
)  # fmt: skip
