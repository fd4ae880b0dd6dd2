"""Semblance of several supergathers, and whether they share a peak on the PSSP locus."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from moveout.base import (
    Array,
    Drawable,
    Panel,
    Progress,
    Quantity,
    Unit,
    map_gathers,
    refine_peak,
    require,
    silent,
)
from moveout.base.plots import Figure
from moveout.files import Survey
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.converted.layers import seabed_of, searched_cmps
from moveout.methods.converted.plots import search_figure
from moveout.methods.converted.seabed import Locus, Seabed
from moveout.methods.converted.settings import ConvertedSettings
from moveout.methods.dip_filter import DipFilter
from moveout.methods.semblance import semblance

_VELOCITIES, _STRETCH = 121, 3.0
_ON_LOCUS = 0.03
"""How far in velocity a peak may lie outside the two loci, and still be on them."""
_LEAST_SEMBLANCE, _ABOVE_NOISE = 0.25, 4.0
_SAME_EVENT_WINDOWS = 2


class Peak(NamedTuple):
    time: float
    velocity: float
    semblance: float


@dataclass(frozen=True, eq=False)
class ConvertedSearch(Drawable):
    """Semblance `panels` at `cmps`, with each one's best clear peak on the PSSP locus, or None.

    `locus` has rms velocities, and `fitted` those of the offsets that were searched, up to
    `recorded_offset`. All is in metres and seconds. It `lacks_water` if the top layer's velocity
    was left to the data, and is not that of water.
    """

    seabed: Seabed
    cmps: tuple[int, ...]
    panels: tuple[Panel, ...]
    peaks: tuple[Peak | None, ...]
    locus: Locus
    fitted: Locus
    window: float
    is_post_critical: bool
    recorded_offset: float
    lacks_water: bool = False

    @property
    def agreeing(self) -> list[Peak]:
        """The largest set of peaks at one time."""
        found, reach = [peak for peak in self.peaks if peak], _SAME_EVENT_WINDOWS * self.window
        groups = ([one for one in found if abs(one.time - peak.time) <= reach] for peak in found)
        return max(groups, key=len, default=[])

    @property
    def candidate(self) -> Peak | None:
        """The peak that most of the panels share."""
        if 2 * len(self.agreeing) <= len(self.panels):
            return None
        return Peak(*np.median(self.agreeing, axis=0).tolist())

    @property
    def trial_velocity(self) -> float:
        """The candidate's velocity or, with none, that of the seabed's own S velocity."""
        expected = np.interp(-self.seabed.s_velocity, -self.fitted.shear, self.fitted.velocities)
        return self.candidate.velocity if self.candidate else float(expected)

    def shear_at(self, time: float) -> float:
        """The S velocity that puts the peak at this time."""
        return float(np.interp(time, self.fitted.times, self.fitted.shear))

    def describe(self, unit: Unit) -> str:
        if not self.lacks_water:
            return self._describe_peak(unit)
        top = unit.show(self.seabed.water_velocity, Quantity.VELOCITY)
        doubt = (
            f"This line shows no water: its top layer has {top}. PSSP needs water, so on land the "
            "search means nothing. For a scale model, give the water's velocity."
        )
        return f"{doubt} {self._describe_peak(unit)}" if self.candidate else doubt

    def _describe_peak(self, unit: Unit) -> str:
        if not (peak := self.candidate):
            return "No peak lies on the locus in most of the panels."
        stacking, shear = (
            unit.show(one, Quantity.VELOCITY) for one in (peak.velocity, self.shear_at(peak.time))
        )
        return (
            f"A peak lies on the locus in {len(self.agreeing)} of {len(self.panels)} panels, at "
            f"{peak.time:.3f} s and {stacking}. If it is PSSP, the S velocity is {shear}."
        )

    def __repr__(self) -> str:
        return f"<ConvertedSearch: {self.describe(Unit.METRE)}>"

    def _description(self, unit: Unit) -> Figure:
        return search_figure(self, unit)


def recorded_offset(survey: Survey, processing: Processing) -> float:
    """The longest offset that the processing keeps."""
    return min(survey.cable, processing.offset_max or math.inf)


def search_processing(
    survey: Survey, processing: Processing, settings: ConvertedSettings
) -> Processing:
    """The line's processing, with room for long offsets, and only post-critical slopes if asked."""
    seabed = seabed_of(settings)
    processing = replace(processing, stretch=max(processing.stretch, _STRETCH))
    if not _is_post_critical(survey, processing, settings):
        return processing
    own, critical = processing.dip_filter or DipFilter(), 1 / seabed.p_velocity
    high_cut = own.high_cut if own.high_cut > critical else 0.0
    nearest = float(seabed.ray(critical, 1e-9)[0])
    return replace(
        processing,
        dip_filter=replace(own, low_cut=max(own.low_cut, critical), high_cut=high_cut, reach=0.0),
        offset_min=max(processing.offset_min, nearest),
    )


def _is_post_critical(survey: Survey, processing: Processing, settings: ConvertedSettings) -> bool:
    is_recorded = recorded_offset(survey, processing) > seabed_of(settings).needed_offset
    return settings.post_critical and is_recorded


def search_locus(
    survey: Survey,
    settings: ConvertedSettings,
    processing: Processing | None = None,
    window: float = 0.0,
    progress: Progress = silent,
) -> ConvertedSearch:
    """The panels and their peaks, for `settings` that give the water and the layer in full."""
    seabed, window = seabed_of(settings), window or 11 * survey.time.step
    used = search_processing(survey, processing or Processing(), settings)
    offsets = np.abs(survey.geometry.offsets)
    offsets = offsets[used.keeps(offsets)]
    require(
        offsets.size and np.ptp(offsets) > 0,
        f"Too few offsets of {survey.name} are left to search. Widen the offset range.",
    )
    shear = seabed.possible_shear(survey.time.last)
    locus, fitted = seabed.locus(shear), seabed.fitted_locus(shear, offsets.min(), offsets.max())
    on_either = np.concatenate([locus.velocities, fitted.velocities])
    velocities = np.linspace(0.85 * on_either.min(), 1.12 * on_either.max(), _VELOCITIES)
    survey.require_line()
    usable = searched_cmps(survey, settings)
    centres = (np.arange(settings.panels) + 0.5) / settings.panels
    cmps = np.unique(usable[(centres * usable.size).astype(int)]).tolist()
    merged = replace(used, supergather=settings.supergather)
    scan = partial(_scan, survey, merged, velocities, window, locus, fitted)
    panels, peaks = zip(*map_gathers(scan, cmps, progress), strict=True)
    is_post_critical = _is_post_critical(survey, used, settings)
    recorded = recorded_offset(survey, used)
    return ConvertedSearch(
        seabed, tuple(cmps), panels, peaks, locus, fitted, window, is_post_critical, recorded
    )


def _scan(
    survey: Survey,
    processing: Processing,
    velocities: Array,
    window: float,
    locus: Locus,
    fitted: Locus,
    cmp: int,
) -> tuple[Panel, Peak | None]:
    gather = prepare(survey, cmp, processing)
    fold = int(gather.live.sum())
    panel = semblance(
        gather, velocities, window=window, stretch=processing.stretch, min_fold=max(fold // 3, 3)
    )
    # Semblance is level over a wavelet's length; smoothing finds the middle.
    values = ndimage.gaussian_filter1d(panel.values, window / gather.time.step / 4)
    times = panel.down.values
    bounds = [np.interp(times, one.times, one.velocities) for one in (locus, fitted)]
    is_on_locus = (
        (velocities[:, None] >= (1 - _ON_LOCUS) * np.min(bounds, axis=0))
        & (velocities[:, None] <= (1 + _ON_LOCUS) * np.max(bounds, axis=0))
        & (times >= locus.times[0])
    )
    reach = _VELOCITIES // 8, 2 * gather.time.odd_count(window) + 1
    peaks = values * (is_on_locus & (values == ndimage.maximum_filter(values, reach)))
    column, sample = np.unravel_index(peaks.argmax(), peaks.shape)
    if peaks[column, sample] < max(_LEAST_SEMBLANCE, _ABOVE_NOISE / max(fold, 1)):
        return panel, None
    velocity = panel.across.at(refine_peak(values[:, sample], column))
    return panel, Peak(float(times[sample]), float(velocity), float(peaks[column, sample]))
