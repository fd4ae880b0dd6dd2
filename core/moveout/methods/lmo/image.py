"""The Snell image of one gather, by any of the paper's methods."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import ndimage

from moveout.base import Array, Drawable, Gather, Panel, Progress, Unit, envelope, ratio, silent
from moveout.base.plots import Plot
from moveout.earth import VelocityFunction
from moveout.methods.lmo.coordinates import slope_velocity, velocities_in_tau
from moveout.methods.lmo.fifteen_degree import fifteen_degrees
from moveout.methods.lmo.phase_shift import Wavefield, phase_shift_image, wavefield
from moveout.methods.lmo.plan import LmoPlan, plan_lmo
from moveout.methods.lmo.plots import snell_picture, snell_plot
from moveout.methods.lmo.settings import LmoMethod, LmoSettings, SnellDisplay
from moveout.methods.lmo.slant import slanted_gather
from moveout.methods.lmo.stolt import stolt

_LEVELLING_PARTS, _FAINTEST, _OVER_NOISE = 6, 0.02, 9
_MUTE_TAPER = 3
"""In periods."""


@dataclass(frozen=True, eq=False)
class SnellImage(Drawable):
    """A gather's image, as panels `[half_offset, tau]` in m and s, and the `plan` that made it.

    The `amplitude` is linear in the data. Foci are the peaks of its `envelope`.
    """

    amplitude: Panel
    envelope: Panel
    plan: LmoPlan

    def __repr__(self) -> str:
        plan, (columns, rows) = self.plan, self.amplitude.values.shape
        return (
            f"SnellImage({columns} half-offsets by {rows} τ, p₀ {plan.p0:.3g} s/m, {plan.method})"
        )

    def _description(self, unit: Unit) -> Plot:
        return snell_plot(snell_picture(self), self.plan, unit, picks=self.plan.function)

    def shown_as(self, display: SnellDisplay, is_levelled: bool = False) -> Panel:
        """The panel to draw. Levelling divides it by the strongest focus near each τ."""
        panel = self.envelope if display is SnellDisplay.ENVELOPE else self.amplitude
        values, name = panel.values, panel.name
        if is_levelled:
            values = ratio(values, self._level())
        if display is SnellDisplay.SQUARED:
            values, name = values**2, f"{name}²"
        return replace(panel, values=values, name=name + ", levelled" * is_levelled)

    def _level(self) -> Array:
        """The height of the foci at each τ. Where there are none, it is well above the noise."""
        size, halves = self.envelope.values, self.envelope.across.values
        reach = max(size.shape[1] // _LEVELLING_PARTS, 1)
        recorded = size[: max(int(halves.searchsorted(self.plan.cable.far)), 1)]
        peaks = ndimage.maximum_filter1d(size.max(axis=0), reach)
        noise = ndimage.median_filter(np.median(recorded, axis=0), reach, mode="nearest")
        level = ndimage.gaussian_filter1d(np.maximum(peaks, _OVER_NOISE * noise), reach / 4)
        return np.maximum(level, _FAINTEST * level.max())


def snell_image(
    gather: Gather,
    function: VelocityFunction,
    settings: LmoSettings | None = None,
    *,
    progress: Progress = silent,
) -> SnellImage:
    """The Snell image `[half_offset, tau]` of a gather, made with stacking velocities in m/s.

    Each reflection is drawn in to a focus, whose place gives its velocity: see `auto_foci`.
    `Session.snell_image` chooses the gather and the velocities as the window does.

    >>> image = moveout.snell_image(gather, moveout.VelocityFunction([(0.4, 2000), (0.7, 2000)]))
    >>> image.plot()
    """
    return planned_image(gather, plan_lmo(gather, function, settings or LmoSettings()), progress)


def planned_image(gather: Gather, plan: LmoPlan, progress: Progress = silent) -> SnellImage:
    """The Snell image that a plan describes."""
    slanted = slanted_gather(_without_aliased(gather, plan), plan.p0)
    if plan.method is LmoMethod.PHASE_SHIFT:
        values = phase_shift_image(slanted, plan.layers, plan.limit, progress)
    elif plan.method is LmoMethod.STOLT:
        values = stolt(slanted, plan.velocity, plan.limit)
    else:
        velocities = partial(_velocities, plan)
        values = fifteen_degrees(slanted, velocities, plan.stepout_filter, plan.limit, progress)
    amplitude = slanted.panel(values, "Slant time τ", nearest=0)
    size = replace(amplitude, values=envelope(amplitude.values), name="Envelope")
    return SnellImage(amplitude, size, plan)


def _without_aliased(gather: Gather, plan: LmoPlan) -> Gather:
    """The gather, muted where its reflections are too steep for its offsets to sample.

    Aliased, they would pass for flat after linear moveout, and make a band of false foci.
    """
    ends = plan.aliased_until(np.abs(gather.offsets) / 2)
    later = (gather.time.values - ends[:, None]) / (_MUTE_TAPER * plan.period)
    taper = np.sin(np.pi / 2 * np.clip(later, 0, 1)) ** 2
    return replace(gather, traces=gather.traces * taper.astype(np.float32))


def _velocities(plan: LmoPlan, half_offsets: Array, edges: Array) -> Array:
    if plan.method is LmoMethod.FIFTEEN_CONSTANT:
        return np.array(plan.velocity)
    if plan.method is LmoMethod.FIFTEEN:
        return velocities_in_tau(plan.layers, plan.p0, edges)[:, None]
    rms = slope_velocity(plan.p0, half_offsets, (edges[:-1, None] + edges[1:, None]) / 2)  # 6.9
    return np.clip(np.nan_to_num(rms), *plan.velocity_range)


def planned_wavefield(gather: Gather, plan: LmoPlan, is_vertical: bool = False) -> Wavefield:
    """The gather's wavefield, to continue down with the plan's Snell wave or with p₀ = 0."""
    p0, limit = (0.0, 0.0) if is_vertical else (plan.p0, plan.limit)
    return wavefield(slanted_gather(gather, p0), plan.layers, limit)
