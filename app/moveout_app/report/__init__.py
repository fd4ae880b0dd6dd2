"""The report: one HTML file with the figures of the work, and every setting used."""

from moveout_app.contents import Chapter, Command

CONTENTS = (
    Command(
        "Find an anomaly, and take it out", 50, "report", "command:report",
        "Write the figures and every setting used, as one HTML file.",
    ),
    Chapter(10, "line", "The line", "the_line:the_line", cost=0.1, is_optional=False),
    Chapter(
        110, "settings", "Every setting", "settings:every_setting", cost=0.1, is_optional=False,
    ),
)  # fmt: skip
