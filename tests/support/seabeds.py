"""Marine lines over Emanuel's tank model, with or without a converted wave."""

import numpy as np
from scipy import signal

from moveout import Sampling, Unit
from moveout.earth.rays.layered import FlatLayers, reflect_rays
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.segy.writer import TraceHeaders, write_segy
from moveout.methods.converted.seabed import Seabed
from moveout.synthetic.lines import ricker

FOOT = 0.3048
TANK = Seabed(*(FOOT * feet for feet in (11750, 2900, 1700, 15750, 7900)))
TIME = Sampling(0, 0.004, 501)


def write_marine_line(path, converts, seabed=TANK, far=12800 * FOOT, unit=Unit.FOOT, cmps=15):
    """Flat layers: three P reflections, a water multiple, noise, and perhaps the PSSP wave.

    The PSSP wave has the strength of its two conversions, and is the weakest of all.
    """
    numbers, channels = np.divmod(np.arange(cmps * 32), 32)
    offsets = far / 64 * (1 + 2 * channels + numbers % 2)
    base = seabed.water_depth + seabed.thickness
    bases = [seabed.water_depth, base, 2.2 * base]
    p_waves = FlatLayers(bases, [seabed.water_velocity, seabed.p_velocity, 1.1 * seabed.p_velocity])
    events = [(0.3, reflect_rays(p_waves, offsets, depth).times) for depth in bases]
    events.append((-0.15, np.hypot(offsets / seabed.water_velocity, 2 * seabed.water_time)))
    if converts:
        rays = reflect_rays(
            FlatLayers(bases[:2], [seabed.water_velocity, seabed.s_velocity]), offsets, base
        )
        down, up = seabed.transmission(np.arcsin(np.abs(rays.legs[:, 1]) * seabed.water_velocity))
        events.append((0.3 * np.abs(down * up)[:, None], rays.times))
    wavelet = ricker(np.arange(-15, 16) * TIME.step, 25)
    white = np.random.default_rng(1).standard_normal((offsets.size, TIME.count))
    traces = 0.02 * signal.fftconvolve(white, wavelet[None] / np.linalg.norm(wavelet), "same", 1)
    traces += sum(size * ricker(TIME.values - times[:, None], 25) for size, times in events)
    midpoints = far / 128 * numbers + 0j
    headers = TraceHeaders(
        numbers + 1, offsets, Stations(midpoints - offsets / 2, midpoints + offsets / 2)
    )
    write_segy(path, traces, TIME, headers, unit, ["A marine line"])
    return path
