"""A line or 3-D survey in shot order, over flat reflectors, written at the disk's speed."""

import numpy as np

from seismic_files import WORDS, file_header, ibm_words, reflection

STEP, INTERVAL = 25.0, 0.004
REFLECTORS = {0.6: 1800.0, 1.1: 2100.0, 1.7: 2500.0}
"""The stacking velocity at each zero-offset time."""
SHALLOW = {0.2: 2000.0, 0.35: 2300.0}
"""The same in the 3-D survey, whose traces are short."""

_ORIGIN, _HEADING = 500_000 + 4_000_000j, np.exp(0.5j)
_NOISES, _BLOCK_SHOTS = 37, 64


def write_long_line(path, traces, samples=750, ibm=False, cdp_words=True, channels=120):
    """Shots and receivers are a `STEP` apart, on a straight line across the map."""
    offsets = STEP * (4 + np.arange(channels))
    clean = sum(reflection(offsets, *one, samples, INTERVAL) for one in REFLECTORS.items())
    shots = clean + np.random.default_rng(0).normal(0, 0.3, (_NOISES, *clean.shape))
    bodies = ibm_words(shots).astype(">u4") if ibm else shots.astype(">f4")
    bodies = bodies.view(np.uint8).reshape(_NOISES * channels, -1)
    with path.open("wb") as file:
        file.write(file_header(samples, code=1 if ibm else 5))
        for first in range(0, traces, _BLOCK_SHOTS * channels):
            numbers = np.arange(first, min(first + _BLOCK_SHOTS * channels, traces))
            headers = _headers(*np.divmod(numbers, channels), offsets, samples, cdp_words)
            file.write(np.hstack([headers, bodies[numbers % len(bodies)]]))
    return path


def _headers(shot, channel, offsets, samples, cdp_words):
    source = 100 * (_ORIGIN + _HEADING * STEP * shot)
    receiver = source + 100 * _HEADING * offsets[channel]
    words = {
        "shot": shot + 1, "channel": channel + 1, "kind": 1, "scalar": -100, "sx": source.real,
        "sy": source.imag, "gx": receiver.real, "gy": receiver.imag, "count": samples,
        "interval": 1e6 * INTERVAL,
    }  # fmt: skip
    if cdp_words:
        words |= {"cdp": 1 + 2 * shot + channel, "offset": offsets[channel]}
    return _packed(words)


def write_wide_survey(path, traces, samples=125, numbered=True):
    """A square of shots, each into 15 lines of 32 receivers: bins of 25 m, with a fold of 60."""
    across, along = np.divmod(np.arange(15 * 32), 32)
    spans = 2 * STEP * (along - 16 + 1j * (across - 7))
    clean = sum(reflection(np.abs(spans), *one, samples, INTERVAL) for one in SHALLOW.items())
    shots = clean + np.random.default_rng(0).normal(0, 0.3, (_NOISES, *clean.shape))
    bodies = shots.astype(">f4").view(np.uint8).reshape(_NOISES * spans.size, -1)
    in_row = round(np.sqrt(2 * traces / spans.size))
    with path.open("wb") as file:
        file.write(file_header(samples))
        for first in range(0, traces, _BLOCK_SHOTS * spans.size):
            numbers = np.arange(first, min(first + _BLOCK_SHOTS * spans.size, traces))
            shot, channel = np.divmod(numbers, spans.size)
            local = 2 * STEP * (shot % in_row + 2j * (shot // in_row))
            source, receiver = (
                100 * (_ORIGIN + _HEADING * (local + k * spans[channel])) for k in (0, 1)
            )
            bins = (local + spans[channel] / 2) / STEP + 100 + 100j
            words = {
                "shot": shot + 1, "channel": channel + 1, "kind": 1, "scalar": -100,
                "sx": source.real, "sy": source.imag, "gx": receiver.real, "gy": receiver.imag,
                "count": samples, "interval": 1e6 * INTERVAL, "offset": np.abs(spans[channel]),
                "inline": bins.imag * numbered, "crossline": bins.real * numbered,
            }  # fmt: skip
            file.write(np.hstack([_packed(words), bodies[numbers % len(bodies)]]))
    return path


def _packed(words):
    headers = np.zeros((words["shot"].size, 240), np.uint8)
    for name, values in words.items():
        byte, kind = WORDS[name]
        word = np.dtype(">" + kind)
        headers[:, byte - 1 : byte - 1 + word.itemsize].view(word)[:, 0] = np.round(values)
    return headers
