"""The primary trend: the sequence of a gather's events that the likeliest layers would give."""

from collections.abc import Sequence

import numpy as np

from moveout.base import Array, ratio
from moveout.earth import Pick, VelocityFunction, is_plausible
from moveout.methods.picking.candidates import Event

_WEAKEST, _MOST_PICKS, _MARGINAL_WEIGHT = 0.125, 12, 0.8
_TREND_WIDTH = 0.12
_USUAL_RISE, _RISE_COST, _FALL_COST = 0.3, 0.4, 2.0
"""A layer is usually up to this much faster, in ln v, than the rms above it. The costs of departing
from that are in units of the strongest event. A fall costs more, since it leads to multiples."""
_FAST_ROCK, _FAST_COST = 5500.0, 20.0
_SHADOW, _SHADOW_GAINS, _SHADOW_START = 0.6, (1.07, 1.6), 0.75
"""An event loses up to this share to one that is so much faster, from this share of its time on."""
_RULED_OUT = 100.0


def primary_trend(
    events: Sequence[Event],
    own: Sequence[Pick],
    window: float,
    neighbours: VelocityFunction,
    is_guided: bool,
) -> list[Event]:
    """The events to pick, by time: the strongest that fit one earth with the user's `own` picks.

    Events near the function of the `neighbours`, which may be empty, count for more.
    """
    primaries = [one for one in events if not one.noise]
    if not primaries:
        return []
    rewards = np.append(_rewards(primaries, window, neighbours), np.full(len(own), 10 * _RULED_OUT))
    times, velocities = np.array([one[:2] for one in (*primaries, *own)]).T
    order = np.argsort(times, kind="stable")
    costs = _layer_costs(times[order], velocities[order], window, is_guided)
    chain = order[_best_chain(rewards[order], costs)]
    return _strongest([primaries[k] for k in chain if k < len(primaries)], _MOST_PICKS - len(own))


def _strongest(events: list[Event], most: int) -> list[Event]:
    """No more than `most`, in their order, and none that is faint beside the rest."""
    strengths = np.array([one.strength for one in events])
    kept = np.argsort(-strengths)[: max(most, 0)]
    return [
        events[k] for k in sorted(kept) if strengths[k] >= _WEAKEST * np.quantile(strengths, 0.75)
    ]


def _rewards(events: list[Event], window: float, neighbours: VelocityFunction) -> Array:
    """These are squares, so that one strong event beats the two flanks that would replace it."""
    times, velocities, strengths = np.array([one[:3] for one in events]).T
    weights = np.array([one.weight * (1 if one.is_certain else _MARGINAL_WEIGHT) for one in events])
    strengths /= strengths.max()
    # A multiple arrives with faster primaries, or soon after them.
    gains, (least, most) = velocities / velocities[:, None], _SHADOW_GAINS
    is_beside = (times >= _SHADOW_START * times[:, None]) & (times <= times[:, None] + window)
    shadows = np.max(strengths * weights * (is_beside & (least < gains) & (gains < most)), axis=1)
    weights *= 1 - _SHADOW * np.minimum(shadows / strengths, 1) ** 2
    if neighbours:
        weights /= 1 + (np.log(velocities / neighbours.at(times)) / _TREND_WIDTH) ** 2
    return np.asarray((strengths * weights) ** 2)


def _layer_costs(times: Array, velocities: Array, window: float, is_guided: bool) -> Array:
    """How unlikely the layer is between each pair of events, as `[lower, upper]`."""
    thickness, moments = times[:, None] - times, times * velocities**2
    is_apart = thickness >= np.maximum(2 * window, 0.1 * times[:, None])
    intervals = np.sqrt(np.maximum(ratio(moments[:, None] - moments, thickness), 1))
    rise = np.log(intervals / velocities)
    past_rock = np.log(intervals / np.maximum(velocities, _FAST_ROCK))
    costs = (
        _RISE_COST * np.maximum(rise - _USUAL_RISE, 0) ** 2
        + _FALL_COST * np.minimum(rise, 0) ** 2
        + _FAST_COST * np.maximum(past_rock, 0) ** 2
    )
    is_possible = is_apart & is_plausible(intervals, velocities)
    return np.where(is_possible, 0 if is_guided else costs, _RULED_OUT)


def _best_chain(rewards: Array, costs: Array) -> list[int]:
    """The rising indexes whose rewards, less the costs between them, are greatest."""
    totals, previous = rewards.copy(), np.full(rewards.size, -1)
    for lower in range(1, rewards.size):
        gains = totals[:lower] - costs[lower, :lower]
        if gains.max() > 0:
            totals[lower] += gains.max()
            previous[lower] = gains.argmax()
    chain = [int(totals.argmax())]
    while previous[chain[0]] >= 0:
        chain.insert(0, int(previous[chain[0]]))
    return chain
