"""Residual statics of shots and receivers. The Correct page shows their panes."""

from moveout_app.contents import Chapter, Command

CONTENTS = (
    Command(
        "Find an anomaly, and take it out", 10, "statics", "command:statics",
        "Find shot and receiver statics by maximising stack power.",
    ),
    Chapter(
        15, "statics", "Residual statics", "chapter:statics",
        lambda work: work.processing.statics, "None are removed.",
    ),
)  # fmt: skip
