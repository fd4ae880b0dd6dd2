"""The built-in line: four flat reflectors under a shallow slow pocket."""

import zlib
from pathlib import Path

import numpy as np

from moveout.base import Progress, Sampling, part, silent
from moveout.earth import Anomaly, EarthModel
from moveout.files import PathLike, open_survey
from moveout.session import Session, suggest_work
from moveout.synthetic.lines import Acquisition, write_line

_VELOCITY, _GRADIENT, _DEPTHS = np.array([1800]), np.array([0.6]), np.array([480, 900, 1400, 1950])
POCKET = Anomaly(y=3600, z=170, width=300, height=90, slowness=5e-5)
ACQUISITION = Acquisition(Sampling(0, 50, 130), Sampling(50, 50, 32), Sampling(0, 0.004, 501))
_REFLECTION_TIMES = 0.49, 0.87, 1.28, 1.67


def write_demo_line(path: PathLike, *, progress: Progress = silent) -> None:
    """Write the built-in line as SEG-Y: 130 shots of 32 traces, with 2 s of record.

    Four flat reflectors, at 0.49, 0.87, 1.28 and 1.67 s, lie under a slow pocket that is 170 m deep
    and about 3600 m along the line.

    >>> moveout.write_demo_line("demo.sgy")
    """
    y, z = Sampling(2000, 40, 81), Sampling(-20, 20, 36)
    earth = EarthModel(y, _VELOCITY, _DEPTHS, _GRADIENT, z).adding(POCKET)
    write_line(Path(path), earth, ACQUISITION, progress)


def open_demo(folder: Path, progress: Progress = silent) -> Session:
    """The line, kept as SEG-Y under `folder`, with automatic picks and its four horizons."""
    recipe = repr((_VELOCITY, _GRADIENT, _DEPTHS, POCKET, ACQUISITION))
    path = folder / f"{zlib.crc32(recipe.encode()):08x}" / "demo.sgy"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        write_demo_line(path, progress=part(progress, 0, 0.4))
    survey = open_survey(path)
    line = Session(survey, suggest_work(survey))
    line.progress = part(progress, 0.4, 0.6)
    line.auto_pick()
    line.progress = part(progress, 0.6, 1)
    line.add_horizons(_REFLECTION_TIMES)
    return line
