"""Common-shot 2.5-D inversion: true-amplitude Kirchhoff depth migration, after Emanuel."""

from typing import TYPE_CHECKING

from moveout_app.contents import Chapter, Command, Page

if TYPE_CHECKING:
    from moveout.session import Work


def _has_model(work: "Work") -> object:
    is_chosen = work.layers.source.value not in ("best", "picks")
    return work.picks or work.horizons or work.catalogue.models or is_chosen


CONTENTS = (
    Page("Image", 10, "Migration", "page:MigrationWorkspace", "Check the velocities in depth"),
    Command(
        "Work in depth", 30, "migrate", "command:migrate",
        "Migrate the shots to depth, with true-amplitude weights.",
    ),
    Chapter(
        90, "image", "The depth image", "chapter:depth_image",
        _has_model,
        "No velocities were picked, and no model was chosen.", cost=6,
    ),
)  # fmt: skip
