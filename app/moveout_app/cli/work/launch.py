"""Opening the window: the only place where the command line reaches it."""

import os
import sys

from moveout import ImportOptions
from moveout.data.errors import require
from moveout_app.cli.commands.base import Flags
from moveout_app.cli.work.desktop import require_desktop
from moveout_app.cli.work.overrides import import_options


def demo(flags: Flags) -> int:
    return open_window(flags, is_demo=True)


def open_window(flags: Flags, is_demo: bool = False) -> int:
    paths = flags.get("files", ())
    for path in paths:
        require(path.exists(), f"{path} does not exist. Check the name.")
    options = import_options(ImportOptions(), flags)
    if sys.platform == "linux":
        require_desktop(os.environ)
    from moveout_app.window.application import run

    return run(paths, options, is_demo)
