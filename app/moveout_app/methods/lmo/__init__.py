"""The linear velocity spectrum: interval velocities from a gather after linear moveout."""

from moveout_app.contents import Command, Page

CONTENTS = (
    Page(
        "Pick", 20, "LMO", "page:LmoWorkspace",
        "Read interval velocities off the linear spectrum",
    ),
    Command(
        "Look closer", 20, "lmo", "command:lmo",
        "Read interval velocities off the linear velocity spectrum.",
    ),
)  # fmt: skip
