"""A CMP's parabolic Radon panel, its primaries and multiples, and their removal from the line."""

from moveout_app.contents import Command, Page

CONTENTS = (
    Page(
        "Prepare", 30, "Multiples", "page:MultiplesWorkspace", "Remove them by parabolic Radon",
        takes_area=True,
    ),
    Command(
        "Pick and stack", 35, "demultiple", "command:demultiple",
        "Write the traces without their multiples, by parabolic Radon.",
    ),
)  # fmt: skip
