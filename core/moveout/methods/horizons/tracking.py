"""Following one reflector along a stacked section."""

import numpy as np
from scipy import ndimage

from moveout.base import Array, Panel, agc, best_path, envelope, ratio, refine_peak, require

_STEP_COST = 30.0
"""For a step of one period between neighbouring CMPs, where a clear peak gains about 2."""
_LOOK_AHEAD_CMPS, _BLOCK_CMPS = 15, 256
_LEVELLING_PERIODS = 10


def track_reflector(section: Panel, time: float, cmp: int | None, period: float) -> Array:
    """The time, at each CMP, of the peak or trough that is strongest near `time` at `cmp`.

    With no CMP, the seed is where a reflector passes `time` most clearly, mid-line if in doubt.
    """
    axis = section.down.sampling
    closeness = _closeness(axis.values, time, period)
    close = closeness > 0
    score, loudness = _weigh(section, period, close)
    if cmp is None:
        column = _clearest_column(loudness, closeness[close])
    else:
        column = section.across.nearest(cmp)
    around = section.values[max(column - 1, 0) : column + 2]
    nearby = agc(around, axis, _LEVELLING_PERIODS * period).mean(axis=0)
    # A typed time may be a period out. The envelope finds the wavelet, and not a side lobe.
    centre = axis.values[np.argmax(envelope(nearby) * closeness)]
    nearby = nearby * (np.abs(axis.values - centre) <= max(0.5 * period, axis.step))
    require(
        nearby.any(),
        f"The stack is empty at {time:g} s: the data are dead or muted there. Choose another "
        "time, or loosen the mutes.",
    )
    seed = int(np.abs(nearby).argmax())
    score *= np.sign(nearby[seed])
    score[:, axis.values <= 0] = -np.inf

    reach = max(round(0.5 * period / axis.step), 1)
    costs = _STEP_COST * (np.arange(-reach, reach + 1) * axis.step / period) ** 2
    ahead, behind = (
        best_path(rows, costs, start=seed, look_ahead=_LOOK_AHEAD_CMPS)
        for rows in (score[column:], score[column::-1])
    )
    path = np.concatenate([behind[:0:-1], ahead])
    return section.down.at(refine_peak(np.maximum(score, -9, out=score), path))


def _weigh(section: Panel, period: float, close: Array) -> tuple[Array, Array]:
    """How much each sample is like a peak, and the levelled envelope at the times `close`."""
    score = np.empty_like(section.values)
    kept = np.empty((len(score), np.count_nonzero(close)), np.float32)
    for first in range(0, len(score), _BLOCK_CMPS):
        block = slice(first, first + _BLOCK_CMPS)
        levelled = agc(section.values[block], section.down.sampling, _LEVELLING_PERIODS * period)
        loudness = envelope(levelled)
        # Loudness counts only up to a point, or a strong neighbour would draw the track across.
        score[block] = ratio(levelled, loudness) * 2.5 * np.tanh(loudness / 1.5)
        kept[block] = loudness[:, close]
    return score, kept


def _closeness(times: Array, time: float, period: float) -> Array:
    periods = np.abs(times - time) / period
    return np.exp(-0.5 * (periods / 0.75) ** 2) * (periods <= 2)


def _clearest_column(loudness: Array, closeness: Array) -> int:
    # The median stops a few loud traces, as at a line's thin ends, from posing as a reflector.
    strength = ndimage.median_filter(ndimage.uniform_filter1d(loudness, 7, axis=0), (7, 1))
    central = np.exp(-0.5 * np.linspace(-1, 1, len(loudness)) ** 2)
    return int(np.argmax((strength * closeness).max(axis=1, initial=0) * central))
