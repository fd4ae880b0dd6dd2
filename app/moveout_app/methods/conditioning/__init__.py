"""Gains, filters, mutes and statics: from the traces of a file to a gather fit to analyse."""

from moveout_app.contents import Command, Page

CONTENTS = (
    Page("Browse", 10, "Browse", "page:BrowseWorkspace", "Traces by shot, receiver or offset"),
    Command(
        "Look closer", 10, "gather", "command:gather",
        "Write the processed traces of one CMP.",
    ),
)  # fmt: skip
