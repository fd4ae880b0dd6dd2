"""The least line that every method can work on."""

from moveout import Sampling
from moveout.earth.model import EarthModel
from moveout.earth.shapes import Anomaly
from moveout.synthetic.lines import Acquisition, write_line


def write_short_line(path):
    """2000 m/s down to reflectors at 0.4 and 0.7 s. A slow pocket lies 875 m from the first CMP."""
    pocket = Anomaly(y=900, z=150, width=120, height=60, slowness=2e-5)
    earth = EarthModel(Sampling(0, 20, 101), 2000, [400, 700], z=Sampling(0, 10, 61)).adding(pocket)
    shots, offsets = Sampling(0, 50, 28), Sampling(50, 50, 12)
    write_line(path, earth, Acquisition(shots, offsets, Sampling(0, 0.004, 226), noise=0.05))
    return path
