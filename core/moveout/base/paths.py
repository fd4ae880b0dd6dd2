"""The best path through a panel, by dynamic programming."""

import numpy as np

from moveout.base.arrays import Array, kernel

_BLOCK_ROWS = 512


def best_path(
    score: Array,
    step_costs: Array,
    *,
    start: int | None = None,
    look_ahead: float = np.inf,
) -> Array:
    """The column in each row of `score[row, column]` that maximises score less the steps' costs.

    `step_costs[step]`, or `[row, step]`, has an odd length with the cost of staying in its middle,
    and no longer step is possible. With a finite `look_ahead`, in rows, a gain that far on counts
    for 1/e: the path then follows the ridge it is on, and does not cross over to a stronger one.
    """
    costs = np.broadcast_to(step_costs, (len(score), step_costs.shape[-1]))
    steps, worth = np.zeros(score.shape, np.int16), score[-1]
    # By blocks, since a long line's section would take too much memory in double precision.
    for first in reversed(range(0, len(score) - 1, _BLOCK_ROWS)):
        rows = slice(first, first + _BLOCK_ROWS + 1)
        value = np.array(score[rows], np.float64, order="C")
        value[-1] = worth
        own_costs = np.array(costs[rows], np.float64, order="C")
        _look_back(value, own_costs, float(np.exp(-1 / look_ahead)), steps[rows])
        worth = value[0]
    path = np.empty(len(score), np.int64)
    column = int(worth.argmax()) if start is None else start
    for row in range(len(score)):
        path[row] = column
        column += int(steps[row, column])
    return path


@kernel
def _look_back(value: Array, step_costs: Array, discount: float, steps: Array) -> None:
    """From the last row up, add to each cell the best that can follow it, and note that step."""
    rows, columns = value.shape
    reach = step_costs.shape[1] // 2
    for row in range(rows - 2, -1, -1):
        for column in range(columns):
            best = discount * value[row + 1, column] - step_costs[row, reach]
            for step in range(max(-reach, -column), min(reach, columns - 1 - column) + 1):
                gain = discount * value[row + 1, column + step] - step_costs[row, reach + step]
                if gain > best:
                    best = gain
                    steps[row, column] = step
            value[row, column] += best
