"""The two moves that raise a stack's power: a search point by point, and a step for all at once."""

from typing import NamedTuple

import numpy as np
import scipy
from numba.extending import register_jitable
from scipy import sparse

from moveout.base import Array, kernel, ratio, refine_peak

_NEIGHBOUR_SHARE = 0.5
LEAST_TRACES = 4
"""Points with fewer, as at the line's ends, are searched half as far, lest they skip a cycle."""
_DAMPING = 0.06
"""Patterns of statics that misalign a gather by less than this share of their size fade out."""


class Alignment(NamedTuple):
    """How many samples each trace lies after the rest of its gather, and how alike they are."""

    lags: Array
    likeness: Array


def sweep(traces: Array, cmp_of: Array, points: Array, delays: Array, reach: float) -> None:
    """Give each point in turn the delay, within `reach` samples, that makes the stack strongest.

    `points[trace, 2]` index the trace's shot and receiver in `delays`, which is updated in place.
    The pilot takes in the neighbouring CMPs, without which odd and even CMPs could drift apart.
    """
    order = np.argsort(points.ravel(), kind="stable")
    starts = np.searchsorted(points.ravel()[order], np.arange(delays.size + 1))
    stacks = np.zeros((cmp_of.max() + 3, traces.shape[1]), np.float32)
    _sweep(traces, cmp_of + 1, points, order // 2, starts, delays, float(reach), stacks)


def correlate(traces: Array, reach: int) -> Array:
    """`[trace, lag]`: how each trace of a flattened gather correlates with the stack of the others.

    The lags run from `reach` samples early to as many late.
    """
    pilots, count = traces.sum(axis=0) - traces, traces.shape[1]
    padded = np.pad(traces, ((0, 0), (reach, reach)))
    products = np.column_stack(
        [np.einsum("ij,ij->i", padded[:, k : k + count], pilots) for k in range(2 * reach + 1)]
    )
    norms = np.linalg.norm(traces, axis=1) * np.linalg.norm(pilots, axis=1)
    return ratio(products, norms[:, None])


def align(correlations: Array, cmp_of: Array, reach: int) -> Alignment:
    """The peaks of a line's correlations within `reach` samples. One at an end has no likeness."""
    middle = correlations.shape[1] // 2
    reach = min(reach, middle)
    near = correlations[:, middle - reach : middle + reach + 1]
    best = near.argmax(axis=1)
    is_peak = (best > 0) & (best < 2 * reach)
    fold = np.maximum(np.bincount(cmp_of, near.any(axis=1)), 1)[cmp_of]
    return Alignment(
        (refine_peak(near, best) - reach) * (fold - 1) / fold,
        np.maximum(near.max(axis=1), 0) * is_peak,
    )


def joint_step(
    found: Alignment, cmp_of: Array, points: Array, moveout: sparse.csr_array, excess: Array
) -> Array:
    """The change of every delay that best explains the lags: Newton's step on the stack's power.

    Each CMP's mean is free, as structure, and so are the columns of `moveout`. What the data leave
    open goes to cancel `excess`.
    """
    count, rows = cmp_of.size, np.arange(cmp_of.size)
    live = found.likeness > 0
    if not live.any():
        return -excess
    usual = max(4 * float(np.median(np.abs(found.lags[live]))), 0.25)
    weights = found.likeness**2 / (1 + (found.lags / usual) ** 2)
    shape = count, excess.size
    surface = sparse.csr_array((np.ones(2 * count), (rows.repeat(2), points.ravel())), shape)
    structure = sparse.csr_array((np.ones(count), (rows, cmp_of)))
    system = sparse.diags_array(np.sqrt(weights)) @ sparse.hstack([surface, structure, moveout])
    norms = np.sqrt(system.power(2).sum(axis=0))
    damping = _DAMPING * np.median(norms[: excess.size][norms[: excess.size] > 0])
    prior = damping * sparse.eye_array(excess.size, norms.size)
    scales = 1 / np.hypot(norms, damping)
    wanted = np.concatenate([np.sqrt(weights) * found.lags, -damping * excess])
    scaled = sparse.vstack([system, prior], "csr") @ sparse.diags_array(scales)
    solution = scipy.sparse.linalg.lsqr(scaled, wanted, atol=1e-7, btol=1e-7, iter_lim=600)[0]
    return (scales * solution)[: excess.size]


@register_jitable  # type: ignore[untyped-decorator]
def _add_moved(total: Array, trace: Array, delay: float, sign: float) -> None:
    whole = int(np.floor(delay))
    late, early = sign * (delay - whole), sign * (1 - delay + whole)
    for k in range(max(-whole, 0), min(trace.size - 1 - whole, trace.size)):
        total[k] += early * trace[k + whole] + late * trace[k + whole + 1]


@kernel
def _sweep(
    traces: Array,
    cmp_of: Array,
    points: Array,
    members: Array,
    starts: Array,
    delays: Array,
    reach: float,
    stacks: Array,
) -> None:
    count, lags = traces.shape[1], int(reach) + 2
    for row in range(cmp_of.size):
        _add_moved(stacks[cmp_of[row]], traces[row], delays[points[row]].sum(), 1.0)
    moved, power = np.empty(count, np.float32), np.empty(2 * lags + 1)
    for point in range(delays.size):
        own = members[starts[point] : starts[point + 1]]
        limit = reach if own.size >= LEAST_TRACES else reach / 2
        for row in own:
            _add_moved(stacks[cmp_of[row]], traces[row], delays[points[row]].sum(), -1.0)
        delays[point], power[:] = 0.0, 0.0
        for row in own:
            at = cmp_of[row]
            pilot = stacks[at] + np.float32(_NEIGHBOUR_SHARE) * (stacks[at - 1] + stacks[at + 1])
            moved[:] = 0
            _add_moved(moved, traces[row], delays[points[row]].sum(), 1.0)
            for lag in range(-lags, lags + 1):
                late, early = moved[max(lag, 0) :], pilot[max(-lag, 0) :]
                product = np.float32(0)
                for k in range(count - abs(lag)):
                    product += late[k] * early[k]
                power[lag + lags] += product
        first = lags - int(limit) - 1
        best = first + power[first : power.size - first].argmax()
        if power[best] > 1e-4:  # Less is the rounding left in an emptied stack.
            bend = power[best - 1] - 2 * power[best] + power[best + 1]
            nudge = 0.5 * (power[best - 1] - power[best + 1]) / bend if bend < 0 else 0.0
            delays[point] = min(max(best - lags + min(max(nudge, -0.5), 0.5), -limit), limit)
        for row in own:
            _add_moved(stacks[cmp_of[row]], traces[row], delays[points[row]].sum(), 1.0)
