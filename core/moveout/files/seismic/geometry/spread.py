"""A regular spread that the user gives, and the shot and channel numbers that it needs."""

import numpy as np

from moveout.base import Array, NeedsInput, Unit
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.options import ImportNotes, ImportOptions


def shots_and_channels(words: Array, per_shot: int | None = None) -> tuple[Array, Array]:
    """Shot and channel numbers: `per_shot` traces to each shot, or else as the headers say.

    What the headers leave out is counted off in file order.
    """
    if per_shot:
        shots, channels = np.divmod(np.arange(words.size), per_shot)
        return shots + 1, channels + 1
    shots, channels = words["shot"], words["channel"]
    if np.ptp(shots) == 0 and np.ptp(channels) > 0:
        restarts = np.cumsum(channels == channels[0]) - 1
        shots = shots + restarts + (shots[0] == 0)
    if np.ptp(channels) == 0:
        order = np.argsort(shots, kind="stable")
        channels = np.empty_like(channels)
        channels[order] = 1 + np.arange(shots.size) - np.searchsorted(shots[order], shots[order])
    return shots, channels


def numbered_traces(
    words: Array, options: ImportOptions, notes: ImportNotes
) -> tuple[Array, Array]:
    """The shots and channels by which a spread or a table places the traces."""
    shots, channels = shots_and_channels(words, options.channels)
    if options.channels and words.size % options.channels:
        notes.warn(
            f"The {words.size:,} traces do not make whole shots of {options.channels} channels. If "
            "a trace is missing before the last shot, all that follow it are misplaced."
        )
    is_moving = options.spread and options.spread.shot_step
    if is_moving and options.channels is None and not words["shot"].any() and np.ptp(shots) == 0:
        raise NeedsInput(
            f"A shot step was given, but no header tells where among the {words.size:,} traces a "
            "shot ends. Give the number of channels in a shot (`channels`).",
            "channels",
        )
    return shots, channels


def spread_stations(
    options: ImportOptions, shots: Array, channels: Array, unit: Unit, notes: ImportNotes
) -> Stations:
    """The stations of the options' spread: shots in order of number, channels from the lowest."""
    spread = options.spread
    assert spread
    numbers, order = np.unique(shots, return_inverse=True)
    if spread.shot_step and np.unique(np.diff(numbers)).size > 1:
        notes.warn(
            "The shot numbers have gaps, but each shot was put one step on from the last. If "
            "shots were skipped, give a table by shot and channel (`table`)."
        )
    source = spread.shot_step * order.astype(complex)
    offsets = spread.first_offset + spread.receiver_step * (channels - float(channels.min()))
    if options.gap:
        offsets = _with_gap(offsets, spread.receiver_step, options.gap)
    elif offsets.min() < 0 < offsets.max() and not offsets.all():
        notes.warn(
            "This spread has a receiver at the shot. If it has a gap there instead, give the "
            "distance across it (`gap`)."
        )
    return Stations(source, source + offsets).scaled(unit.metres)


def _with_gap(offsets: Array, step: float, gap: float) -> Array:
    """The receivers from the first that is nearer the shot than half the gap move on across it."""
    beyond = np.sign(step) * offsets > -gap / 2 + 1e-6
    if beyond.all() or not beyond.any():
        raise NeedsInput(
            "The spread does not lie on both sides of its gap. Its first offset must be at least "
            "half the gap from the shot, and its receiver step must lead past it (`spread`).",
            "spread",
        )
    return offsets + beyond * np.sign(step) * (gap - abs(step))
