"""The report: one HTML file with the figures of the work, and every setting used."""

from moveout_app.contents import Command

CONTENTS = (
    Command(
        "Find an anomaly, and take it out", 50, "report", "command:report",
        "Write the figures and every setting used, as one HTML file.",
    ),
)  # fmt: skip
