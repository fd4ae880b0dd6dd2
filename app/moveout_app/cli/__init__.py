"""The command line.

`commands` declares each command and its flags, and imports nothing heavy, so that --help answers at
once. The core is loaded only with the module of `work` that a command runs.
"""

from moveout_app.cli.entry import main

__all__ = ["main"]
