"""A small line over a level bed and a dipping one, at 2000 m/s, for the depth methods."""

from functools import cache

import moveout
from earths import Line, survey_of
from moveout import Sampling
from moveout.earth.shapes import Reflector
from moveout.synthetic.lines import Acquisition
from plane_earth import Earth

DIP = 0.15
DIPPING = Line(
    Earth(2000, 0, (Reflector(400), Reflector(550, DIP))),
    Acquisition(Sampling(0, 50, 60), Sampling(50, 50, 18), Sampling(0, 0.004, 301), noise=0.02),
)


def session_on(line=DIPPING):
    """A session of its own, which shares its results with the others on that line."""
    return _session_on(line).copy()


@cache
def _session_on(line):
    session = moveout.open(survey_of(line).paths[0])
    session.set("imaging", aperture=600)
    return session
