"""Local stacks along curved trajectories, after Biondi, "Beam-stack and interval velocity"."""

from moveout_app.contents import Command, Page

CONTENTS = (
    Page("Pick", 30, "Beam", "page:BeamWorkspace", "Measure moveout that is not hyperbolic"),
    Command(
        "Look closer", 30, "beam", "command:beam",
        "Measure moveout that is not hyperbolic, by beam stacks.",
    ),
)  # fmt: skip
