"""LMO: interval velocities from a gather that is imaged after linear moveout."""

from moveout_app.contents import Chapter, Command, Page

CONTENTS = (
    Page(
        "Pick", 20, "LMO", "page:LmoWorkspace",
        "Read interval velocities off a gather after linear moveout",
    ),
    Command(
        "Look closer", 20, "lmo", "command:lmo",
        "Read interval velocities off a gather after linear moveout.",
    ),
    Chapter(30, "foci", "LMO", "chapter:lmo", lambda work: work.lmo.foci, "No foci were picked."),
)  # fmt: skip
