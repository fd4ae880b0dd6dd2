"""Common-shot 2.5-D inversion: true-amplitude Kirchhoff depth migration, after Emanuel."""

from moveout_app.contents import Command, Page

CONTENTS = (
    Page("Image", 10, "Migration", "page:MigrationWorkspace", "Check the velocities in depth"),
    Command(
        "Work in depth", 30, "migrate", "command:migrate",
        "Migrate the shots to depth, with true-amplitude weights.",
    ),
)  # fmt: skip
