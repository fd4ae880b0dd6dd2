"""A small 3-D survey: rotated, oblong bins with a hole, a ragged edge and all azimuths."""

import atexit
import shutil
import tempfile
from functools import cache
from pathlib import Path

from moveout import open_survey
from moveout.base.sampling import Sampling
from moveout.synthetic.area import AreaSurvey

SMALL = AreaSurvey(
    shape=(12, 20),
    longest=900,
    line_interval=3,
    times=(0.3, 0.55, 0.8),
    time=Sampling(0, 0.004, 251),
)
"""Inlines 101 to 112, crosslines 201 to 220. `SMALL.velocity(points, times)` is the truth."""


@cache
def small_area():
    """The `Survey` of `SMALL`, written once for all tests. Its file is `.paths[0]`."""
    folder = Path(tempfile.mkdtemp())
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    SMALL.write(folder / "area.sgy")
    return open_survey(folder / "area.sgy")
