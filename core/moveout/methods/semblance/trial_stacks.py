"""Short stacked sections, side by side, each made with one trial velocity function."""

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import (
    Array,
    Axis,
    Panel,
    Progress,
    Quantity,
    map_on_threads,
    ratio,
    silent,
    time_axis,
)
from moveout.earth import MoveoutLaw
from moveout.files import Survey
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.semblance.settings import Scan
from moveout.methods.semblance.sums import sum_along_curves

STRIP_COLUMNS = 12
"""Each strip is this wide: its CMPs, and one blank column to part it from the next."""
_STRIPS, _MINI_CHANGES = 19, np.linspace(-0.12, 0.12, 9)


def constant_velocity_stacks(
    survey: Survey,
    cmp: int,
    processing: Processing,
    scan: Scan,
    eta: ArrayLike = 0.0,
    progress: Progress = silent,
) -> Panel:
    velocities = np.linspace(scan.vmin, scan.vmax, _STRIPS)
    values = _strips(survey, cmp, processing, velocities[:, None], eta, progress)
    across = Axis("Velocity", Quantity.VELOCITY, _columns(velocities))
    return Panel(values, across, time_axis(survey.time), "Amplitude")


def mini_stacks(
    survey: Survey, cmp: int, processing: Processing, law: MoveoutLaw, progress: Progress = silent
) -> Panel:
    """Stacks at percentages of the law's velocities."""
    velocities = np.outer(1 + _MINI_CHANGES, law.velocities)
    values = _strips(survey, cmp, processing, velocities, law.eta, progress)
    across = Axis("Velocity change", Quantity.FRACTION, _columns(_MINI_CHANGES))
    return Panel(values, across, time_axis(survey.time), "Amplitude")


def strip_centre(panel: Panel, across: float) -> float:
    """The trial of the strip that holds this coordinate."""
    strip = panel.across.nearest(across) // STRIP_COLUMNS
    return float(panel.across.values[strip * STRIP_COLUMNS + STRIP_COLUMNS // 2 - 1])


def _columns(trials: Array) -> Array:
    within = (np.arange(STRIP_COLUMNS) + 1) / STRIP_COLUMNS - 0.5
    return (trials[:, None] + within * (trials[1] - trials[0])).ravel()


def _strips(
    survey: Survey,
    cmp: int,
    processing: Processing,
    velocities: Array,
    eta: ArrayLike,
    progress: Progress,
) -> Array:
    def stack_one(neighbour: int) -> Array:
        gather = prepare(survey, neighbour, processing)
        sums = sum_along_curves(gather, 1 / velocities, processing.stretch, eta=eta)
        stacks = ratio(sums.q, sums.n)
        return ratio(stacks, stacks.std())

    width = STRIP_COLUMNS - 1
    centre = int(np.searchsorted(survey.cmps, cmp))
    first = max(min(centre - width // 2, survey.cmps.size - width), 0)
    stacks = list(map_on_threads(stack_one, survey.cmps[first : first + width].tolist(), progress))
    # A line shorter than a strip is stretched to fill it.
    columns = [stacks[column * len(stacks) // width] for column in range(width)]
    return np.stack([*columns, 0 * columns[0]], axis=1).reshape(-1, survey.time.count)
