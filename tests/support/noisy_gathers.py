"""Flat layers under the waves that mislead a picker, on exact ray times."""

from typing import NamedTuple

import numpy as np

import moveout
from moveout import Sampling
from moveout.synthetic.lines import Acquisition, write_traces
from vti import exact_times, ricker


class Scene(NamedTuple):
    """`layers` are (two-way time, interval velocity). Amplitudes are relative to a primary's."""

    layers: tuple
    near: float = 100.0
    far: float = 2500.0
    direct: float = 0.0
    refractions: float = 0.0
    guided: float = 0.0
    multiples: float = 0.0
    ground_roll: float = 0.0
    noise: float = 0.2
    eta: float = 0.0
    seed: int = 0

    @property
    def times(self):
        return np.cumsum([time for time, _ in self.layers])

    @property
    def rms(self):
        return np.sqrt(np.cumsum([time * speed**2 for time, speed in self.layers]) / self.times)

    def traces(self, offsets, time):
        traces = self.noise * np.random.default_rng(self.seed).standard_normal(
            (offsets.size, time.count)
        )

        def add(amplitude, arrivals, frequency=25):
            traces[:] += np.reshape(amplitude, (-1, 1)) * ricker(
                time.values - arrivals[:, None], frequency
            )

        layers = [(*layer, self.eta) for layer in self.layers]
        top_time, top_velocity = self.layers[0]
        for count in range(1, len(layers) + 1):
            for bounces in range(4):
                path = [layers[0]] * bounces + layers[:count]
                size = self.multiples * (-0.7) ** bounces / 0.7 if bounces else 1
                add(size, exact_times(offsets, *path))
        add(self.direct, offsets / top_velocity)
        for count, (_, speed) in enumerate(self.layers[1:], 1):
            times, speeds = np.transpose(self.layers[:count])
            if speed > speeds.max():
                cosines = np.sqrt(1 - (speeds / speed) ** 2)
                critical = np.sum(times * speeds**2 / speed / cosines)
                add(self.refractions * (offsets > critical), times @ cosines + offsets / speed)
        for mode in range(6):
            delay, speed = top_time + 0.17 * mode, top_velocity * (0.94 - 0.03 * mode)
            add(self.guided * (-1) ** mode, np.hypot(delay, offsets / speed), 30)
            add(self.ground_roll, 0.06 * mode + offsets / (top_velocity * (0.5 - 0.05 * mode)), 12)
        return traces

    def write(self, folder):
        """The path of a file of one gather, of 48 traces."""
        offsets = Sampling(self.near, round((self.far - self.near) / 47), 48)
        time = Sampling(0, 0.004, round((self.times[-1] + 0.9) / 0.004))
        path = folder / f"{hash(self) % 2**64:x}.sgy"
        write_traces(
            path, self.traces(offsets.values, time), Acquisition(Sampling(0, 1, 1), offsets, time)
        )
        return path

    def session(self, folder):
        return moveout.open(self.write(folder))
