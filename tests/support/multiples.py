"""Gathers whose primaries and multiples are known apart, and what a demultiple makes of them."""

import numpy as np

from earths import hyperbolas
from moveout import Gather, Picks, Sampling
from moveout.methods.radon.settings import Demultiple
from moveout.methods.radon.transform import parabolic_radon
from seismic_files import opened, segy, shot_line

PRIMARIES = (0.5, 1500), (0.9, 1800), (1.4, 2050), (1.9, 2300), (2.5, 2550), (3.1, 2800)
MULTIPLES = (1.0, 1500), (1.5, 1500), (2.0, 1650), (2.6, 1850)
OFFSETS, TIME = np.arange(100.0, 3001, 50), Sampling(0, 0.004, 1000)
SPLIT = np.sort(np.random.default_rng(1).uniform(-2500, 2500, 48))
UNEVEN = np.exp(0.6 * np.random.default_rng(0).standard_normal((OFFSETS.size, 1)))
"""Gains that scatter by 5 dB from trace to trace."""

LINE_PRIMARIES, LINE_MULTIPLES = ((0.3, 1500), (0.7, 2100), (1.0, 2400)), ((0.6, 1500), (0.9, 1500))
LINE_TIME = Sampling(0, 0.004, 351)
LINE_WORDS = shot_line(shots=20, channels=24, near=50.0, step=50.0, shot_step=25.0)


def events(pairs, strength=1.0, offsets=OFFSETS, time=TIME, decay=0, frequency=25):
    """The traces of reflections of alternating sign, which fall as time to the power `decay`."""
    signed = [(t, v, strength * (-1) ** k * t**-decay) for k, (t, v) in enumerate(pairs)]
    return hyperbolas(*signed, offsets=offsets, time=time, frequency=frequency).traces


def found_in(traces, offsets=OFFSETS, time=TIME, picks=PRIMARIES, **settings):
    """The multiples that the Radon transform models."""
    chosen = Demultiple(Picks({1: picks}), **settings)
    return parabolic_radon(Gather(traces, time, offsets), 1, chosen).multiples.traces


def decibels(part, whole):
    return 10 * np.log10(np.square(part, dtype=float).sum() / np.square(whole, dtype=float).sum())


def line_parts():
    """The primaries and the multiples of the short marine line, in shot order."""
    shape = {"offsets": LINE_WORDS["offset"], "time": LINE_TIME}
    return events(LINE_PRIMARIES, **shape), events(LINE_MULTIPLES, 1.5, **shape)


def marine_line(folder, traces=None, **words):
    """The survey of that line, or of other traces on its spread."""
    traces = sum(line_parts()) if traces is None else traces
    return opened(folder, segy(traces, LINE_WORDS | words), unit="m")
