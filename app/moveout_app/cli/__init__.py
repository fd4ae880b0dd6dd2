"""The command line.

This is the frame that the commands share. Each command lies in its method's folder, and is imported
only when it is used, so that `moveout --help` answers at once.
"""

from moveout_app.cli.entry import main
from moveout_app.contents import Command

__all__ = ["main"]

CONTENTS = (
    Command("Look at a line", 10, "demo", "launch:demo", "Open the window on built-in data."),
    Command(
        "Look at a line", 20, "open", "launch:open_window",
        "Open the window on a line or a project (the default).",
    ),
    Command(
        "Look at a line", 30, "info", "info:info",
        "Describe a line or 3-D survey, and say what was assumed in reading it.",
    ),
    Command(
        "Look at a line", 40, "catalogue", "catalogue:catalogue",
        "List, keep and delete a project's versions of picks, horizons and models.",
    ),
)  # fmt: skip
