"""Where velocities are analysed: evenly spaced CMPs, or a grid of a survey's bins."""

import math

import numpy as np
import scipy

from moveout.base import Array, bin_lines
from moveout.files import Survey
from moveout.methods.conditioning import Processing, live_fold

_MOST_FUNCTIONS = 40
_NEIGHBOURS, _NEIGHBOUR_REACH = 4, 50


def spaced_cmps(
    survey: Survey, processing: Processing, step: int | None = None, most: int = _MOST_FUNCTIONS
) -> list[int]:
    """Every `step`-th CMP of those with enough fold to pick; by default up to `most` on a line.

    On a survey they lie on every `step`-th inline and crossline, and are by default up to about
    four times as many, from edge to edge. Where such a bin lacks fold, one near it stands in.
    """
    fold = live_fold(survey, processing)
    usable = survey.geometry.cmps[fold >= 0.6 * np.quantile(fold, 0.75)]
    ranks = np.column_stack([np.unique(one, return_inverse=True)[1] for one in bin_lines(usable)])
    counts = ranks.max(axis=0) + 1
    if step or counts.min() == 1:
        steps = np.full(2, step or math.ceil(usable.size / most))
        axes = [np.arange(0, count, steps[0]) for count in counts]
    else:
        steps = _even_steps(counts, counts * survey.grid.bin_size[::-1], 4 * most)
        axes = [
            np.append(np.arange(0, count - 1 - one / 2, one), count - 1)
            for count, one in zip(counts, steps, strict=True)
        ]
    nodes = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    distances, nearest = scipy.spatial.KDTree(ranks / steps).query(nodes / steps)
    return usable[np.unique(nearest[distances < 0.5])].tolist()


def _even_steps(counts: Array, lengths: Array, most: int) -> Array:
    """The step along each axis that makes about `most` nodes, about as far apart both ways."""
    sizes = np.sqrt(most * lengths / lengths[::-1]).clip(2, most / 2)
    return np.asarray(np.ceil(counts / sizes).clip(2))


def separate_neighbours(survey: Survey, cmp: int, processing: Processing) -> list[int]:
    """The nearest CMPs that lie a whole number of supergathers away, so share no trace with it."""
    grid, (width, inlines) = survey.grid, processing.rectangle
    steps = np.arange(-_NEIGHBOUR_REACH, _NEIGHBOUR_REACH + 1)
    nearby = grid.moved(cmp, width * steps, inlines * steps[:, None] if grid.is_area else 0).ravel()
    places = np.searchsorted(survey.cmps, nearby)
    nearby = nearby[(survey.cmps.take(places, mode="clip") == nearby) & (nearby != cmp)]
    distances = grid.distance(nearby, cmp).round(3)
    return nearby[np.argsort(distances, kind="stable")[:_NEIGHBOURS]].tolist()
