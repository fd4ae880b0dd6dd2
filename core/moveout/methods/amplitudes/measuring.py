"""The peaks of β and β₁ along a reflector, shot by shot."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Gather, Panel, Progress, map_on_threads, require, silent
from moveout.earth import MODEL_DEPTHS, EarthModel, Knot, curve_depths, traveltime_tables
from moveout.files import Survey, line_columns
from moveout.methods.amplitudes.following import follow_reflector
from moveout.methods.amplitudes.illumination import illuminate
from moveout.methods.amplitudes.peaks import OVERSAMPLING, analytic, read_crests
from moveout.methods.amplitudes.wavelet import Wavelet, band_passed, direct_wavelet, without_wavelet
from moveout.methods.conditioning import Processing
from moveout.methods.migration import (
    ImagingSettings,
    MigrationOperator,
    MigrationPlan,
    add_shot,
    blank_image,
    plan_migration,
    read_shot,
    shot_image,
)

_HELD_ABOVE, _IMAGED_BELOW = 0.75, 4.0
"""In wavelengths from the picked curve: the velocity above, and the image's bottom."""
_DEPTHS_PER_WAVELENGTH, _FINER_IN_TIME = 12, 4
_NO_DIRECT_ARRIVAL = (
    "The shot has no clear direct arrival near the model's surface velocity, so its wavelet is "
    "unknown. Give the velocity below the first reflector (`known_velocity`)."
)


class PickingImage(NamedTuple):
    """A shot's β to pick on, and the wavelet that was taken out of it, if one was.

    `seed` is a distance at which level reflectors are surely lit.
    """

    image: Panel
    source: float
    seed: float
    wavelet: Wavelet | None


@dataclass(frozen=True, eq=False)
class ReflectorPeaks:
    """A reflector's peak in each column of each shot that holds it.

    `heights` are β₁ there, and `analytic` is its analytic trace at the envelope's peak. `angles`
    come from β/β₁, and `ray_angles` from the picked curve. `above` and `below` are the model's
    velocities. `lags` are an `Illumination`'s, and `periods` the reflection's own, in time.
    """

    sources: Array
    y: Array
    z: Array
    heights: Array
    analytic: Array
    angles: Array
    ray_angles: Array
    above: Array
    below: Array
    lags: Array
    periods: Array

    @property
    def period(self) -> float:
        """That of the stronger half of the peaks. The traces' own is easily swayed by noise."""
        sizes = np.abs(self.heights)
        return float(np.median(self.periods[sizes >= np.median(sizes)])) if sizes.size else math.nan

    def where(self, mask: Array) -> "ReflectorPeaks":
        return ReflectorPeaks(*(getattr(self, one.name)[mask] for one in fields(self)))


class MeasuredReflector(NamedTuple):
    """A reflector's peaks in all of the pooled shots, and the wavelets taken out of those."""

    knots: tuple[Knot, ...]
    peaks: ReflectorPeaks
    wavelets: tuple[Wavelet, ...]


def plan_amplitudes(
    survey: Survey, earth: EarthModel, settings: ImagingSettings, processing: Processing
) -> MigrationPlan:
    """A migration with none of the steps that would change amplitude with time or angle."""
    true = replace(processing, time_power=0.0, agc=0.0, balance=False)
    whole = replace(settings, anti_alias=False, angle_limit=math.pi / 2)
    return plan_migration(survey, earth, whole, true)


def pooled_shots(plan: MigrationPlan, middle: int, count: int) -> range:
    """The indexes of `count` neighbouring shots, centred on `middle` where the line allows."""
    count = min(count, len(plan.shots))
    first = min(max(middle - count // 2, 0), len(plan.shots) - count)
    return range(first, first + count)


def image_to_pick(
    plan: MigrationPlan, index: int, by_direct: bool, progress: Progress = silent
) -> PickingImage:
    """β of one shot, without its direct arrival's wavelet if `by_direct`."""
    shot = plan.shots[index]
    wavelet = _find_wavelet(plan, index) if by_direct else None
    image = shot_image(plan.operator, _shaped(plan, index, wavelet), shot.source, progress).beta
    ahead = shot.offsets >= 0
    longer_side = shot.midpoints[ahead if 2 * ahead.sum() >= ahead.size else ~ahead]
    return PickingImage(image, shot.source, float(np.median(longer_side)), wavelet)


def pick_reflector(plan: MigrationPlan, shot: PickingImage, y: float, z: float) -> tuple[Knot, ...]:
    """The curve along the reflection that lies at a point of a shot's image."""
    return follow_reflector(shot.image, y, z, _wavelength(plan, (Knot(y, z),)))


def measure_reflector(
    plan: MigrationPlan,
    knots: tuple[Knot, ...],
    shots: Sequence[int],
    wavelet: Wavelet | None = None,
    progress: Progress = silent,
) -> MeasuredReflector:
    """Invert the shots again, finely, in the velocity above the curve carried on below it.

    With no `wavelet`, each shot's is that of its direct arrival; one that has none is left out.
    """
    found = ((index, wavelet or _find_wavelet(plan, index)) for index in shots)
    wavelets = {index: own for index, own in found if own}
    require(wavelets, _NO_DIRECT_ARRIVAL)
    wavelength, model = _wavelength(plan, knots), plan.operator.earth
    bottom = max(knot.z for knot in knots) + _IMAGED_BELOW * wavelength
    settings = replace(
        plan.operator.settings, depth=bottom, depth_step=wavelength / _DEPTHS_PER_WAVELENGTH
    )
    overburden = _overburden(model, line_columns(plan.survey), knots, _HELD_ABOVE * wavelength)
    fine = plan_migration(plan.survey, overburden, settings, plan.processing)
    work = partial(_measure_shot, fine, model, knots, wavelength, wavelets)
    parts = list(map_on_threads(work, list(wavelets), progress))
    columns = (
        np.concatenate([getattr(part, one.name) for part in parts])
        for one in fields(ReflectorPeaks)
    )
    return MeasuredReflector(knots, ReflectorPeaks(*columns), tuple(wavelets.values()))


def _find_wavelet(plan: MigrationPlan, index: int) -> Wavelet | None:
    shot, operator, plain = plan.shots[index], plan.operator, Processing()
    unmuted = replace(plan.processing, top_mute=plain.top_mute, dip_filter=plain.dip_filter)
    velocity = 1 / float(operator.earth.slowness_at_ground(shot.source))
    gather = read_shot(plan.survey, shot, unmuted)
    return direct_wavelet(gather, velocity, operator.settings.band, operator.period)


def _shaped(plan: MigrationPlan, index: int, wavelet: Wavelet | None) -> Gather:
    gather = read_shot(plan.survey, plan.shots[index], plan.processing)
    return without_wavelet(gather, wavelet) if wavelet else gather


def _wavelength(plan: MigrationPlan, knots: tuple[Knot, ...]) -> float:
    """The dominant period as it appears in the image just above a curve."""
    y, z, _ = np.array(knots).T
    above = 1 / plan.operator.earth.slowness(y, z - plan.operator.wavelength / 2)
    return plan.operator.period * float(np.median(above)) / 2


def _overburden(earth: EarthModel, y: Array, knots: tuple[Knot, ...], margin: float) -> EarthModel:
    """A step in the model would bend the rays, and change the wavelet, within the peak itself."""
    floor = curve_depths(knots, y)[:, None] - margin
    z = np.linspace(0, max(floor.max(), margin), MODEL_DEPTHS)
    grid = earth.velocity(y, z)
    values = np.where(z < floor, grid.values, 1 / earth.slowness(y[:, None], floor))
    held = EarthModel.from_panel(replace(grid, values=values))
    return replace(held, delays=earth.along(earth.delays, held.y.values))


def _finely_sampled(
    operator: MigrationOperator, gather: Gather
) -> tuple[MigrationOperator, Gather]:
    """The same filter, but with the traces read several times more finely in time.

    The sum takes the nearest sample, at a rate set by its band's top. That suits a stack, but makes
    one shot's peaks stray by a per cent. So the high cut is made here, and the sum's is raised.
    """
    settings = operator.settings
    top = max(_FINER_IN_TIME * settings.high_pass, settings.high_cut)
    opened = replace(settings, high_pass=top, high_cut=top)
    high_flank = settings.band._replace(low_cut=0.0, low_pass=0.0)
    return replace(operator, settings=opened), band_passed(gather, high_flank)


def _measure_shot(
    plan: MigrationPlan,
    model: EarthModel,
    knots: tuple[Knot, ...],
    wavelength: float,
    wavelets: dict[int, Wavelet],
    index: int,
) -> ReflectorPeaks:
    shot = plan.shots[index]
    operator, gather = _finely_sampled(plan.operator, _shaped(plan, index, wavelets[index]))
    near = operator.columns_near(shot.midpoints)
    y = operator.y.values[near.start : near.stop]
    require(y.size > 1, "Too few columns of the image lie under the shot. Widen the aperture.")
    tables = traveltime_tables(operator.earth, operator.layout, *shot.span)
    lit = illuminate(operator, tables, gather, shot.source, knots, y)
    is_picked = (knots[0].y <= y) & (y <= knots[-1].y) | (len(knots) == 1)
    y, ray_angles, lags = (values[is_picked] for values in (y, *lit))

    def summed(is_oblique: bool) -> Array:
        image = blank_image(operator, y.size)
        if y.size:
            add_shot(image, y, operator, tables, gather, shot.source, is_oblique=is_oblique)
        return analytic(image[0], oversampling=OVERSAMPLING)

    step, guide = operator.z.step / OVERSAMPLING, curve_depths(knots, y)
    lengths = wavelength / operator.y.step, wavelength / step
    found = read_crests(summed(True), summed(False), guide / step, *lengths)
    above, below = (
        1 / model.slowness(y, guide + way * _HELD_ABOVE * wavelength) for way in (-1, 1)
    )
    peaks = ReflectorPeaks(
        sources=np.full(y.size, shot.source),
        y=y,
        z=found.places * step,
        heights=found.heights,
        analytic=found.analytic,
        angles=np.arccos(found.cosines),
        ray_angles=ray_angles,
        above=above,
        below=below,
        lags=lags,
        periods=found.cycles * step * 2 * found.cosines / above,
    )
    return peaks.where(found.is_peak)
