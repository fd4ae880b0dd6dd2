"""Stacking velocities, picked automatically or by hand."""

from moveout_app.contents import Chapter, Command, Page

CONTENTS = (
    Page(
        "Pick", 10, "Hyperbolic", "page:PickWorkspace", "Pick stacking velocities",
        takes_area=True,
    ),
    Command(
        "Pick and stack", 20, "pick", "command:pick",
        "Pick stacking velocities automatically.",
    ),
    Command(
        "Pick and stack", 30, "convert", "convert:convert",
        "Convert velocity picks to another format or unit.",
    ),
    Chapter(20, "velocities", "Stacking velocities", "chapter:velocities"),
    Chapter(120, "picks", "Every pick", "chapter:every_pick", cost=0.1),
)  # fmt: skip
