"""An earth in closed form, with a tracer that shares no code with the rays that it checks."""

import math
from dataclasses import dataclass

import numpy as np
from numba.extending import register_jitable

from moveout.base.arrays import kernel
from moveout.earth.shapes import Anomaly, Reflector, slowness_of

_SEGMENTS_PER_LEG = 32


@dataclass(frozen=True)
class Earth:
    """Slowness 1/(`velocity` + `gradient`·z), plus the anomalies. Reflectors bend no ray."""

    velocity: float
    gradient: float
    reflectors: tuple[Reflector, ...]
    anomalies: tuple[Anomaly, ...] = ()

    def anomaly(self, y, z):
        """The anomalous slowness, `[y, z]`."""
        return slowness_of(self.anomalies, y, z)

    def arrivals(self, acquisition):
        ends = acquisition.sources, acquisition.receivers
        return [self.traveltimes(one, *ends) for one in self.reflectors]

    def traveltimes(self, reflector, sources, receivers):
        """The least time from each source, by way of the reflector, to its receiver."""
        times = np.empty(sources.size)
        anomalies = np.array(self.anomalies, float).reshape(-1, 5)
        _bend(
            float(self.velocity), float(self.gradient), anomalies, float(reflector.depth),
            float(reflector.dip), np.array(sources, float), np.array(receivers, float), times,
        )  # fmt: skip
        return times


@register_jitable
def _slowness(velocity, gradient, anomalies, point):
    """Slowness and its gradient at y + iz."""
    value = 1 / (velocity + gradient * point.imag)
    slope = -1j * gradient * value**2
    for k in range(anomalies.shape[0]):
        width, height = anomalies[k, 2], anomalies[k, 3]
        across, down = (
            (point.real - anomalies[k, 0]) / width,
            (point.imag - anomalies[k, 1]) / height,
        )
        if across**2 + down**2 < 50:
            change = anomalies[k, 4] * math.exp(-0.5 * (across**2 + down**2))
            value += change
            slope -= change * complex(across / width, down / height)
    return value, slope


@kernel
def _bend(velocity, gradient, anomalies, depth, dip, sources, receivers, times):
    """Start from the mirror path, and slide its nodes parallel to the reflector to least time."""
    legs, along = _SEGMENTS_PER_LEG, complex(math.cos(dip), math.sin(dip))
    nodes = np.empty(2 * legs + 1, np.complex128)
    force, stiffness, pivot = np.empty(nodes.size), np.empty(nodes.size), np.empty(nodes.size)
    for ray in range(times.size):
        # In the reflector's own frame, the imaginary part is the distance from it.
        source, receiver = (
            (sources[ray] - 1j * depth) / along,
            (receivers[ray] - 1j * depth) / along,
        )
        mirror = (source.real * receiver.imag + receiver.real * source.imag) / (
            source + receiver
        ).imag
        for k in range(legs + 1):
            nodes[k] = (source + (mirror - source) * k / legs) * along + 1j * depth
            nodes[-1 - k] = (receiver + (mirror - receiver) * k / legs) * along + 1j * depth
        times[ray] = np.inf
        for _ in range(40):
            time = 0.0
            force[:] = 0
            for k in range(2 * legs):
                segment = nodes[k + 1] - nodes[k]
                length = abs(segment)
                value, slope = _slowness(velocity, gradient, anomalies, nodes[k] + segment / 2)
                time += value * length
                cosine, pull = (segment / along).real / length, 0.5 * length * (slope / along).real
                force[k] += value * cosine - pull
                force[k + 1] -= value * cosine + pull
                stiffness[k] = value * (1 - cosine**2) / length
            gain, times[ray] = times[ray] - time, min(time, times[ray])
            if gain < 1e-9 * time:
                break
            # The chain of segments makes a tridiagonal system.
            pivot[1] = stiffness[0] + stiffness[1]
            for k in range(2, 2 * legs):
                pivot[k] = stiffness[k - 1] + stiffness[k] - stiffness[k - 1] ** 2 / pivot[k - 1]
                force[k] += stiffness[k - 1] * force[k - 1] / pivot[k - 1]
            move = 0.0
            for k in range(2 * legs - 1, 0, -1):
                move = (force[k] + stiffness[k] * move) / pivot[k]
                nodes[k] += 0.9 * move * along
