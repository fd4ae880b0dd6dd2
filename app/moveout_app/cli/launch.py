"""Opening the window: the only place where the command line reaches it."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from moveout import ImportOptions
from moveout_app.cli.desktop import require_desktop
from moveout_app.cli.flags import Flags
from moveout_app.cli.overrides import import_options


def launch(paths: Sequence[Path], flags: Flags, demo: bool) -> int:
    options = import_options(ImportOptions(), flags)
    if sys.platform == "linux":
        require_desktop(os.environ)
    from moveout_app.window.application import run

    return run(paths, options, demo)
