"""The linear velocity spectrum of one gather, by any of the paper's methods."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial

import numpy as np
from scipy import ndimage

from moveout.base import Array, Gather, Panel, Progress, envelope, ratio, silent
from moveout.earth import VelocityFunction
from moveout.methods.lmo.imaging.coordinates import slope_velocity, velocities_in_tau
from moveout.methods.lmo.imaging.fifteen_degree import fifteen_degrees
from moveout.methods.lmo.imaging.phase_shift import Movie, movie, phase_shift
from moveout.methods.lmo.imaging.plan import Plan, make_plan
from moveout.methods.lmo.imaging.slant import slant
from moveout.methods.lmo.imaging.stolt import stolt
from moveout.methods.lmo.settings import LmoMethod, LmoSettings

_LEVELLING_PARTS, _FAINTEST, _OVER_NOISE = 6, 0.02, 9


class Display(StrEnum):
    ENVELOPE = "envelope"
    SQUARED = "squared"
    AMPLITUDE = "amplitude"


@dataclass(frozen=True, eq=False)
class SnellImage:
    """Panels of `values[half_offset, tau]`. The amplitude is linear in the data."""

    amplitude: Panel
    envelope: Panel
    plan: Plan

    def shown_as(self, display: Display, is_levelled: bool = False) -> Panel:
        """Levelling divides by the strongest focus near each τ, so that deep ones can be seen."""
        panel = self.envelope if display is Display.ENVELOPE else self.amplitude
        values, name = panel.values, panel.name
        if is_levelled:
            values = ratio(values, self._level())
        if display is Display.SQUARED:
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
    """A gather's image in Snell midpoint coordinates, made with the stacking velocities given."""
    return planned_image(gather, make_plan(gather, function, settings or LmoSettings()), progress)


def planned_image(gather: Gather, plan: Plan, progress: Progress = silent) -> SnellImage:
    slanted = slant(gather, plan.p0)
    if plan.method is LmoMethod.PHASE_SHIFT:
        values = phase_shift(slanted, plan.layers, plan.limit, progress)
    elif plan.method is LmoMethod.STOLT:
        values = stolt(slanted, plan.velocity, plan.limit)
    else:
        velocities = partial(_velocities, plan)
        values = fifteen_degrees(slanted, velocities, plan.stepout_filter, plan.limit, progress)
    amplitude = slanted.panel(values, "Slant time τ", nearest=0)
    size = replace(amplitude, values=envelope(amplitude.values), name="Envelope")
    return SnellImage(amplitude, size, plan)


def _velocities(plan: Plan, half_offsets: Array, edges: Array) -> Array:
    if plan.method is LmoMethod.FIFTEEN_CONSTANT:
        return np.array(plan.velocity)
    if plan.method is LmoMethod.FIFTEEN:
        return velocities_in_tau(plan.layers, plan.p0, edges)[:, None]
    rms = slope_velocity(plan.p0, half_offsets, (edges[:-1, None] + edges[1:, None]) / 2)  # 6.9
    return np.clip(np.nan_to_num(rms), *plan.velocity_range)


def continuation(gather: Gather, plan: Plan, is_vertical: bool = False) -> Movie:
    """The phase-shift continuation with the plan's Snell wave, or with p₀ = 0."""
    p0, limit = (0.0, 0.0) if is_vertical else (plan.p0, plan.limit)
    return movie(slant(gather, p0), plan.layers, limit)
