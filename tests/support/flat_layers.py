"""Point-source shots over flat acoustic layers, by ray theory. No code is shared with Moveout."""

from typing import NamedTuple

import numpy as np

import seismic_files
from moveout import ImportOptions, open_survey

FOOT = 0.3048


class Flat(NamedTuple):
    """The depth of each interface, and the velocity and density of each layer."""

    depths: tuple
    velocities: tuple
    densities: tuple

    def coefficient(self, k, p):
        """Of pressure at interface k; complex past the critical angle, for exp(+iωt)."""
        c, rho = self.velocities, self.densities
        above, below = (np.sqrt(1 / c[j] ** 2 - p**2 + 0j).conj() / rho[j] for j in (k, k + 1))
        return (above - below) / (above + below)

    def reflection(self, k, offsets):
        """Its time, and its amplitude: 1/4πr spreading, the coefficient and transmission."""
        c = np.array(self.velocities[: k + 1])[:, None]
        paths = 2 * np.diff(self.depths[: k + 1], prepend=0)[:, None]
        trials = np.sin(np.linspace(0, 1.55, 20_000)) / c.max()
        reach = (paths * c * trials / np.sqrt(1 - (c * trials) ** 2)).sum(axis=0)
        p = np.interp(np.abs(offsets), reach, trials)
        cosines = np.sqrt(1 - (c * p) ** 2)
        across, within = ((paths * c / cosines**power).sum(axis=0) for power in (1, 3))
        spreading = cosines[0] / c[0] * np.sqrt(across * within)
        through = np.prod([1 - self.coefficient(j, p) ** 2 for j in range(k)], axis=0)
        amplitude = self.coefficient(k, p) * through / (4 * np.pi * spreading)
        return (paths / c / cosines).sum(axis=0), amplitude


TANK = Flat((2700,), (11750, 15750), (1.0, 1.0))
TWO_LAYERS = TANK._replace(
    depths=(2700, 5000), velocities=(11750, 15750, 13000), densities=(1, 1.3, 1.2)
)
"""The water bottom of Emanuel's model, in feet."""
LONG, SHORT = np.arange(-6000, 6001, 80), np.arange(800, 4561, 80)


class Source(NamedTuple):
    """A Ricker wavelet with this peak, turned by `phase` and late by `delay`."""

    frequency: float = 25.0
    peak: float = 1.0
    phase: float = 0.0
    delay: float = 0.0

    def spectrum(self, f):
        shape = (f / self.frequency) ** 2 * np.exp(-((f / self.frequency) ** 2))
        return (
            self.peak * shape / shape.sum() * np.exp(1j * (self.phase - 2 * np.pi * f * self.delay))
        )


def shot(earth, offsets, source, step, count, direct=True, dip=0.0):
    """A `dip` tilts the first interface about the source, and leaves out the others."""
    events = [earth.reflection(k, offsets) for k in range(len(earth.depths))]
    if dip:
        along, down = offsets * np.cos(dip), 2 * earth.depths[0] + offsets * np.sin(dip)
        paths, velocity = np.hypot(along, down), earth.velocities[0]
        sizes = earth.coefficient(0, np.abs(along) / paths / velocity) / (4 * np.pi * paths)
        events = [(paths / velocity, sizes)]
    if direct:
        distances = np.maximum(np.abs(offsets), 1.0)
        events.append(
            (distances / earth.velocities[0], 1 / (4 * np.pi * distances) * (offsets != 0))
        )
    f = np.fft.rfftfreq(4 * count, step)
    spectra = sum(size[:, None] * np.exp(-2j * np.pi * f * time[:, None]) for time, size in events)
    return 2 * count * np.fft.irfft(spectra * source.spectrum(f))[:, :count]


def write_shots(
    path, earth=TANK, offsets=LONG, shots=(0, 80), source=None, *,
    feet=True, step=0.004, count=300, noise=0.0, direct=True, dip=0.0,
):  # fmt: skip
    """Open the shots as a line. `noise` is a share of the first reflection's least peak."""
    source = source or Source()
    traces = np.tile(shot(earth, offsets, source, step, count, direct, dip), (len(shots), 1))
    level = noise * abs(source.peak) * np.abs(earth.reflection(0, offsets)[1]).min()
    traces += level * np.random.default_rng(1).normal(size=traces.shape)
    sx = np.repeat(shots, offsets.size) + 50_000
    words = {
        "shot": np.repeat(1 + np.arange(len(shots)), offsets.size),
        "offset": np.tile(offsets, len(shots)),
        "sx": sx,
        "gx": sx + np.tile(offsets, len(shots)),
        "scalar": 1,
        "interval": round(step * 1e6),
    }
    header = seismic_files.file_header(count, unit=1 + feet, interval=words["interval"])
    path.write_bytes(header + b"".join(seismic_files.records(traces, words)))
    return open_survey(path, ImportOptions(cmp_spacing=np.diff(offsets).min() / 2))
