"""The velocity in depth that migration and rays use."""

from moveout_app.contents import Command, Page

CONTENTS = (
    Page("Image", 20, "Velocity", "page:VelocityWorkspace", "Choose or draw the model in depth"),
    Command(
        "Work in depth", 20, "model", "command:model",
        "Write the velocity in depth that a migration would use.",
    ),
)  # fmt: skip
