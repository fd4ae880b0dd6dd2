"""Common-shot 2.5-D inversion: true-amplitude Kirchhoff depth migration, after Emanuel."""

from moveout_app.contents import Chapter, Command, Page

CONTENTS = (
    Page("Image", 10, "Migration", "page:MigrationWorkspace", "Check the velocities in depth"),
    Command(
        "Work in depth", 30, "migrate", "command:migrate",
        "Migrate the shots to depth, with true-amplitude weights.",
    ),
    Chapter(
        90, "image", "The depth image", "chapter:depth_image",
        lambda work: work.picks or work.horizons or work.layers.source.value != "picks",
        "No velocities were picked, and no model was chosen.", cost=6,
    ),
)  # fmt: skip
