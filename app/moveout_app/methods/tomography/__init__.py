"""Velocity from beam stacks, after Biondi, "Beam-stack and interval velocity"."""

from moveout_app.contents import Chapter, Command, Page

CONTENTS = (
    Page("Invert", 20, "Tomography", "page:TomographyWorkspace", "Fit a model to beam stacks"),
    Command(
        "Work in depth", 10, "tomography", "command:tomography",
        "Fit a smooth velocity to the beam stacks, with no picking.",
    ),
    Chapter(
        80, "tomography", "Tomography", "chapter:tomography",
        lambda work: work.tomography.kept, "No model was kept.",
    ),
)  # fmt: skip
