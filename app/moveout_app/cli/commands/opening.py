"""The commands that look at a line."""

from moveout_app.cli.commands.base import Command, switch
from moveout_app.cli.commands.shared import ANY_LINE, IMPORT, LINE

COMMANDS = (
    Command("demo", "launch:demo", "Open the window on a built-in line."),
    Command(
        "open", "launch:open_window", "Open the window on a line or a project (the default).",
        ANY_LINE, *IMPORT,
    ),
    Command(
        "info", "info:info", "Describe a line, and say what was assumed in reading it.",
        LINE, switch("--json", "Print JSON, in metres and seconds."), *IMPORT,
    ),
)  # fmt: skip
