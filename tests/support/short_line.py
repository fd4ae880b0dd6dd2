"""The least line that every method can work on."""

from moveout import Sampling
from moveout.earth.rays.bending import Anomaly, Earth, Reflector
from moveout.synthetic.lines import Acquisition, write_line


def write_short_line(path):
    """2000 m/s down to reflectors at 0.4 and 0.7 s. A slow pocket lies 875 m from the first CMP."""
    pocket = Anomaly(y=900, z=150, width=120, height=60, slowness=2e-5)
    earth = Earth(2000, 0, (Reflector(400), Reflector(700)), (pocket,))
    shots, offsets = Sampling(0, 50, 28), Sampling(50, 50, 12)
    write_line(path, earth, Acquisition(shots, offsets, Sampling(0, 0.004, 226), noise=0.05))
    return path
