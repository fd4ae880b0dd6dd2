"""Finding foci on a Snell image, and measuring how well each is placed."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import ndimage

from moveout.base import Array, Panel, snap_to_peak
from moveout.earth import FlatLayers, VelocityFunction
from moveout.methods.lmo.coordinates import layer_foci, layers_of
from moveout.methods.lmo.foci import APART, interpret_foci, stacking_function
from moveout.methods.lmo.image import SnellImage
from moveout.methods.lmo.settings import Focus

_CORRIDOR = np.geomspace(0.8, 1.25, 19)
"""A focus is sought where the velocities, scaled by up to this much, would put it."""
_LIKELY_MISS = 0.1
"""Multiples are slow, so a peak counts for less the more it is slower than the picks."""
_STANDS_OUT = 3.5
_NEIGHBOURHOOD = 6
"""In periods: the stretch of τ whose median is the background of a focus."""
_LEAST_ERROR, _NOISE_ERROR, _END_ERROR = 0.025, 0.6, 0.5
"""As shares of a focus's half-width: at best, in noise as strong as it, and at the cable's end."""


def snap_focus(
    image: SnellImage, cmp: int, place: tuple[float, float], reach: tuple[float, float]
) -> Focus:
    """The focus at the envelope's nearest peak within `reach` of (h, τ), or else at that place."""
    panel = image.envelope
    half_offset, tau = snap_to_peak(panel, *place, *reach)
    column, row = panel.across.nearest(half_offset), panel.down.nearest(tau)
    if min(reach) > 0 and _is_peak(panel.values, column, row):
        half_offset, tau = _summit(panel, column, row)
    errors, _ = _measure(image, column, row)
    least = panel.down.sampling.step, panel.across.sampling.step / 10
    return Focus(cmp, image.plan.p0, max(tau, least[0]), max(half_offset, least[1]), *errors)


def follow_reflections(
    image: SnellImage, cmp: int, reflections: VelocityFunction
) -> list[Focus | None]:
    """Each reflection's focus: the likeliest peak near its expected place, if one stands out."""
    layers, p0, panel = layers_of(reflections), image.plan.p0, image.envelope
    scaled = [FlatLayers(scale * layers.bases, scale * layers.velocities) for scale in _CORRIDOR]
    courses = np.array([layer_foci(one, p0) for one in scaled])
    is_peak = panel.values == ndimage.maximum_filter(panel.values, 3, mode="constant", cval=np.inf)
    columns, rows = np.nonzero(is_peak & image.plan.cable.holds(panel.across.values)[:, None])
    halves, taus, heights = panel.across.values[columns], panel.down.values[rows], panel.values

    def follow(course: Array) -> Focus | None:
        # A reflection whose top the cable misses leaves a false peak at the cable's end.
        if not image.plan.cable.holds(course[len(course) // 2, 0]):
            return None
        is_real = ~np.isnan(course[:, 0])
        course, scales = course[is_real], _CORRIDOR[is_real]
        expected = np.interp(halves, course[:, 0], course[:, 1], left=np.inf, right=np.inf)
        near = np.flatnonzero(np.abs(taus - expected) <= image.plan.period)
        if not near.size:
            return None
        slower = np.maximum(1 - np.interp(halves[near], course[:, 0], scales), 0)
        weights = np.exp(-((slower / _LIKELY_MISS) ** 2) / 2)
        best = near[(weights * heights[columns[near], rows[near]]).argmax()]
        errors, contrast = _measure(image, columns[best], rows[best])
        half_offset, tau = _summit(panel, columns[best], rows[best])
        return Focus(cmp, p0, tau, half_offset, *errors, True) if contrast >= _STANDS_OUT else None

    return [follow(courses[:, :, k]) for k in range(layers.bases.size)]


def auto_foci(
    image: SnellImage,
    reflections: VelocityFunction | None = None,
    *,
    cmp: int = 0,
    keep: Sequence[Focus] = (),
) -> list[Focus]:
    """The foci of `reflections` on a Snell image, each with its `tau` in s and `half_offset` in m.

    By default the reflections are the picks that made the image. The hand-picked foci of `keep`
    stay, and a new one must fit soundly among them. `cmp` labels the new foci.
    `Session.lmo_analysis` also seeks the reflections that have no pick, as the window does.

    >>> foci = moveout.auto_foci(line.snell_image(cmp=30), cmp=30)
    """
    reflections = image.plan.function if reflections is None else reflections
    chosen = [focus for focus in keep if not focus.automatic]
    found = filter(None, follow_reflections(image, cmp, reflections) if reflections else ())
    for focus in sorted(found, key=lambda one: one.half_offset_error / one.half_offset):
        is_apart = all(abs(focus.tau - one.tau) > APART * image.plan.period for one in chosen)
        if is_apart and _doubts([*chosen, focus]) <= _doubts(chosen):
            chosen.append(focus)
    return sorted(chosen)


def _doubts(foci: Sequence[Focus]) -> int:
    unsound = sum(not reading.is_sound for reading in interpret_foci(foci))
    return unsound + sum(map(bool, stacking_function(foci).doubts()))


def _is_peak(values: Array, column: int, row: int) -> bool:
    patch = values[max(column - 1, 0) : column + 2, max(row - 1, 0) : row + 2]
    return bool(patch.shape == (3, 3) and patch.max() == values[column, row] > 0)


def _summit(panel: Panel, column: int, row: int) -> tuple[float, float]:
    """The top of the Gaussian through a peak and its neighbours, which may lie aslant."""
    patch = panel.values[column - 1 : column + 2, row - 1 : row + 2].astype(float)
    logs = np.log(np.maximum(patch / patch[1, 1], 1e-6))
    slope = np.array([logs[2, 1] - logs[0, 1], logs[1, 2] - logs[1, 0]]) / 2
    twist = (logs[2, 2] - logs[2, 0] - logs[0, 2] + logs[0, 0]) / 4
    bend = np.array([[logs[2, 1] + logs[0, 1], twist], [twist, logs[1, 2] + logs[1, 0]]])
    shift = np.clip(-np.linalg.solve(bend, slope), -1, 1) if np.linalg.det(bend) > 0 else (0, 0)
    return float(panel.across.at(column + shift[0])), float(panel.down.at(row + shift[1]))


def _measure(image: SnellImage, column: int, row: int) -> tuple[tuple[float, float], float]:
    """The standard errors in τ and h of a focus here, and its height over the background."""
    panel, plan = image.envelope, image.plan
    across, down = panel.across.sampling, panel.down.sampling
    reach = down.odd_count(_NEIGHBOURHOOD * plan.period) // 2
    # What was muted would make the background seem quiet.
    is_live = plan.aliased_until(across.values) - 2 * plan.p0 * across.values < down.values[row]
    is_recorded = plan.cable.holds(across.values)
    columns = is_recorded & is_live if (is_recorded & is_live).any() else is_recorded
    around = panel.values[columns, max(row - reach, 0) : row + reach + 1]
    height = float(panel.values[column, row])
    contrast = height / max(float(np.median(around)), 1e-6 * height, 1e-30)
    duration = down.step * _half_width(panel.values[column], row)
    width = across.step * _half_width(panel.values[:, row], column)
    # A gap much narrower than the focus takes nothing from it.
    ends = [plan.cable.far, plan.cable.near] if plan.cable.near > width / 4 else [plan.cable.far]
    cut = max(1 - np.abs(across.values[column] - ends).min() / (2 * width), 0)
    share = math.hypot(_LEAST_ERROR, _NOISE_ERROR / max(contrast, 1), _END_ERROR * cut)
    return (share * duration, share * width), contrast


def _half_width(values: Array, at: int) -> float:
    """In samples, at half the height."""
    low = np.concatenate([[-1], np.flatnonzero(values < values[at] / 2), [values.size]])
    return float(low[low > at][0] - low[low < at][-1] - 1) / 2
