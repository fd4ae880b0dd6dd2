"""The laboratory: an earth that is drawn and painted, exercises made from it, and their scores."""

from moveout_app.contents import Command, Page

CONTENTS = (
    Page(
        "Learn", 20, "Laboratory", "page:LaboratoryWorkspace",
        "Draw and paint an earth, and watch its inversion", needs_line=False,
    ),
    Command(
        "Look closer", 90, "shoot", "command:shoot",
        "Shoot a laboratory earth or an exercise as a line.",
    ),
    Command(
        "Look closer", 91, "score", "command:score",
        "Score picks and models against the earth that a line was shot over.",
    ),
)  # fmt: skip
