"""LMO: interval velocities from a gather that is imaged after linear moveout."""

from moveout_app.contents import Command, Page

CONTENTS = (
    Page(
        "Pick", 20, "LMO", "page:LmoWorkspace",
        "Read interval velocities off a gather after linear moveout",
    ),
    Command(
        "Look closer", 20, "lmo", "command:lmo",
        "Read interval velocities off a gather after linear moveout.",
    ),
)  # fmt: skip
