"""The built-in line: four flat reflectors under a shallow slow pocket."""

import zlib
from pathlib import Path

from moveout.base import Progress, Sampling, part, silent
from moveout.earth import Anomaly, Earth, Reflector
from moveout.files import open_survey
from moveout.session import Session, suggest_work
from moveout.synthetic.lines import Acquisition, write_line

EARTH = Earth(
    velocity=1800,
    gradient=0.6,
    reflectors=tuple(Reflector(depth) for depth in (480, 900, 1400, 1950)),
    anomalies=(Anomaly(y=3600, z=170, width=300, height=90, slowness=5e-5),),
)
ACQUISITION = Acquisition(Sampling(0, 50, 130), Sampling(50, 50, 32), Sampling(0, 0.004, 501))
_REFLECTION_TIMES = 0.49, 0.87, 1.28, 1.67


def open_demo(folder: Path, progress: Progress = silent) -> Session:
    """The line, kept as SEG-Y under `folder`, with automatic picks and its four horizons."""
    path = folder / f"{zlib.crc32(repr((EARTH, ACQUISITION)).encode()):08x}" / "demo.sgy"
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        write_line(path, EARTH, ACQUISITION, progress=part(progress, 0, 0.4))
    survey = open_survey(path)
    line = Session(survey, suggest_work(survey))
    line.progress = part(progress, 0.4, 0.6)
    line.auto_pick()
    line.progress = part(progress, 0.6, 1)
    line.add_horizons(_REFLECTION_TIMES)
    return line
