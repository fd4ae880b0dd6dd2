"""Where the frozen application starts."""

import os
import sys

from moveout_app.cli.entry import main

# PyInstaller gives Matplotlib a new folder on every run, in which it lists all the fonts again.
os.environ.pop("MPLCONFIGDIR", None)
sys.exit(main())
