"""Residual statics of shots and receivers. The Correct page shows their pane."""

from moveout_app.contents import Command

CONTENTS = (
    Command(
        "Find an anomaly, and take it out", 10, "statics", "command:statics",
        "Find shot and receiver statics by maximising stack power.",
    ),
)  # fmt: skip
