"""The built-in line, of four flat reflectors under a slow pocket, and the built-in 3-D survey."""

import zlib
from collections.abc import Callable
from pathlib import Path

import numpy as np

from moveout.base import Progress, Sampling, part, silent
from moveout.earth import Anomaly, EarthModel
from moveout.files import PathLike, open_survey
from moveout.session import Session, suggest_work
from moveout.synthetic.area import AreaSurvey
from moveout.synthetic.lines import Acquisition, write_line

_VELOCITY, _GRADIENT, _DEPTHS = np.array([1800]), np.array([0.6]), np.array([480, 900, 1400, 1950])
POCKET = Anomaly(y=3600, z=170, width=300, height=90, slowness=5e-5)
ACQUISITION = Acquisition(Sampling(0, 50, 130), Sampling(50, 50, 32), Sampling(0, 0.004, 501))
_REFLECTION_TIMES = 0.49, 0.87, 1.28, 1.67
_SURVEY = AreaSurvey()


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
    recipe = _VELOCITY, _GRADIENT, _DEPTHS, POCKET, ACQUISITION
    line = _picked(_kept(folder, recipe, "demo.sgy", write_demo_line, progress), progress, 0.6)
    line.progress = part(progress, 0.6, 1)
    line.add_horizons(_REFLECTION_TIMES)
    return line


def open_demo_survey(folder: Path, progress: Progress = silent) -> Session:
    """The 3-D survey, kept as SEG-Y under `folder`, with automatic picks."""
    return _picked(_kept(folder, _SURVEY, "demo-3d.sgy", _SURVEY.write, progress), progress, 1)


def _kept(
    folder: Path, recipe: object, name: str, write: Callable[..., None], progress: Progress
) -> Path:
    path = folder / f"{zlib.crc32(repr(recipe).encode()):08x}" / name
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        write(path, progress=part(progress, 0, 0.4))
    return path


def _picked(path: Path, progress: Progress, done: float) -> Session:
    survey = open_survey(path)
    session = Session(survey, suggest_work(survey), progress=part(progress, 0.4, done))
    session.auto_pick()
    return session
