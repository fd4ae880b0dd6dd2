"""A shot or a CMP in τ–p, with what the dip filter keeps and removes."""

from moveout_app.contents import Command, Page

CONTENTS = (
    Page(
        "Prepare", 20, "τ–p", "page:TaupWorkspace", "Slant stacks and the dip filter",
        takes_area=True,
    ),
    Command(
        "Look closer", 40, "taup", "command:taup",
        "Slant stack a gather, and show what a dip filter removes.",
    ),
)  # fmt: skip
