"""Lines with known statics, made without the product's own shifts."""

import numpy as np
from scipy import fft

import moveout
from moveout.files.seismic.segy.writer import TraceHeaders, write_segy


def with_random_statics(survey, path, largest, seed=0):
    """A copy whose traces are late by a delay for each source and receiver x, and those delays."""
    random = np.random.default_rng(seed)
    return with_statics(survey, path, lambda count: random.uniform(-largest, largest, count))


def with_statics(survey, path, delays_of):
    """The same, with `delays_of(count)` for the sources and then for the receivers."""
    geometry, time = survey.geometry, survey.time
    added, late = [], 0
    for points in geometry.stations:
        places, members = np.unique(points.real.round(2), return_inverse=True)
        added.append(delays_of(places.size))
        late = late + added[-1][members]
    size = 2 * time.count
    turn = np.exp(-2j * np.pi * np.outer(late, fft.rfftfreq(size, time.step)))
    spectra = fft.rfft(survey.traces.read(geometry.traces), size) * turn
    headers = TraceHeaders(geometry.cmp_of, geometry.offsets, geometry.stations)
    write_segy(path, fft.irfft(spectra, size)[:, : time.count], time, headers, survey.unit, [])
    return moveout.open_survey(path), added


def short_rms(places, values, wavelength):
    """The rms of the wavelengths under `wavelength`, at evenly spaced places."""
    waves = fft.dct(values, norm="ortho")
    cycles = np.arange(values.size) / (2 * values.size * np.diff(places).mean())
    return np.sqrt(np.sum(waves[cycles > 1 / wavelength] ** 2) / values.size)
