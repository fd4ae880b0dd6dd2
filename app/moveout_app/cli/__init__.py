"""The command line.

`entry`, `commands`, `flags` and `terminal` import nothing heavy, so that --help answers at once.
The core is loaded only with the module that does a command's work.
"""

from moveout_app.cli.entry import main

__all__ = ["main"]
