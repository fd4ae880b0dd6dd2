"""Gains, filters, mutes and statics: from the traces of a file to a gather fit to analyse."""

from moveout_app.contents import Command, Page

CONTENTS = (
    Page(
        "Prepare", 10, "Browse", "page:BrowseWorkspace", "Look at traces, filter and kill them",
        takes_area=True,
    ),
    Command(
        "Look at a line", 40, "kills", "command:kills",
        "List the traces that are far too loud or too weak.",
    ),
    Command(
        "Look closer", 10, "gather", "command:gather",
        "Write the processed traces of one CMP.",
    ),
)  # fmt: skip
