"""Wells, and the misties of a model at them."""

from moveout_app.contents import Chapter, Command

CONTENTS = (
    Command(
        "Work in depth", 24, "wells", "command:wells",
        "Add wells to a line, and list a model's misties at them.",
    ),
    Chapter(
        65, "wells", "The wells", "chapter:wells", lambda work: work.wells, "No well was added."
    ),
)  # fmt: skip
