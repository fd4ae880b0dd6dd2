"""Opening the window: the only place where the command line reaches it."""

import os
import sys

from moveout import ImportOptions
from moveout.base import require
from moveout_app.cli.desktop import require_desktop
from moveout_app.cli.flags import Flags, switch, takes
from moveout_app.cli.setting_flags import import_options
from moveout_app.cli.shared_flags import ANY_LINE, IMPORT


@takes(switch("--3d is_3d", "Open a small 3-D survey instead."))
def demo(flags: Flags) -> int:
    return _launch(flags, is_demo=True)


@takes(ANY_LINE, *IMPORT)
def open_window(flags: Flags) -> int:
    return _launch(flags, is_demo=False)


def _launch(flags: Flags, is_demo: bool) -> int:
    paths = flags.get("files", ())
    for path in paths:
        require(path.exists(), f"{path} does not exist. Check the name.")
    options = import_options(ImportOptions(), flags)
    if sys.platform == "linux":
        require_desktop(os.environ)
    from moveout_app.shell.window.application import run

    return run(paths, options, is_demo, bool(flags.get("is_3d")))
