"""A migration's grid, tables and filters, with everything left open taken from the data."""

import math
from dataclasses import dataclass, replace

import numpy as np

from moveout.base import (
    MAX_PANEL_SAMPLES,
    Array,
    Band,
    Gather,
    Panel,
    Quantity,
    Sampling,
    Unit,
    dominant_period,
    require,
)
from moveout.earth import EarthModel, TableLayout
from moveout.methods.migration.settings import ImagingSettings

DEPTHS_PER_ROW = 4
"""The image is this much finer in depth than the tables."""

_BAND = Band(0.1, 0.2, 2.5, 3.2)  # In dominant frequencies.
_MUTE_PERIODS = 1.0
_APERTURE_OF_DEPTH, _APERTURE_OF_CABLE = 0.6, 0.75
_MOST_COLUMNS_PER_DEPTH, _MOST_GRAINS_PER_DEPTH = 100, 400
_MOST_DEFAULT_DEPTHS = 2000
_DEEPEST = 10  # Times the depth that the record reaches.
_MODEL_PIXELS = 1500, 600
_ROUND_NUMBERS = 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8


@dataclass(frozen=True, eq=False)
class MigrationOperator:
    """All that turns a shot into an image on the grid `y`, `z`. `settings` leave nothing open."""

    earth: EarthModel
    settings: ImagingSettings
    y: Sampling
    z: Sampling
    layout: TableLayout
    period: float
    wavelength: float
    """The dominant period as it appears in the image, at the model's median velocity."""
    samples_per_cycle: float = 30
    """At the band's top. The sum takes the nearest, which moves one shot's peaks by up to 1 %."""

    @property
    def velocity(self) -> Panel:
        """The earth's velocity over the image's extent, at no more points than a screen shows."""
        y, z = (
            np.linspace(axis.first, axis.last, min(axis.count, most))
            for axis, most in zip((self.y, self.z), _MODEL_PIXELS, strict=True)
        )
        return self.earth.velocity(y, z)

    def columns_near(self, midpoints: Array) -> range:
        """The image's columns that lie within the aperture of any of these."""
        first = (midpoints.min() - self.settings.aperture - self.y.first) / self.y.step
        last = (midpoints.max() + self.settings.aperture - self.y.first) / self.y.step
        return range(max(math.ceil(first), 0), min(math.floor(last) + 1, self.y.count))

    def panel(self, values: Array, columns: range, name: str) -> Panel:
        y = self.y.values[columns.start : columns.stop]
        return self.earth.section(values, y, self.z.values, name, Quantity.NUMBER)


def design_operator(
    earth: EarthModel,
    settings: ImagingSettings,
    sample: Gather,
    columns: Sampling,
    cable: float,
    unit: Unit,
) -> MigrationOperator:
    """`sample` is typical of the traces, `columns` are the CMPs, and `cable` the longest offset."""
    time = sample.time
    require(time.last > 0, "The record ends before time zero, so it holds no reflection.")
    period = dominant_period(sample.traces, time)
    band = _complete_band(settings.band, 1 / period, 0.5 / time.step)
    period = float(np.clip(period, 1.5 / band.high_cut, 4 / band.high_pass))
    under_line = np.linspace(columns.first, columns.last, 25)
    reached = _depth_reached(earth, under_line, time.last)
    depth = settings.depth or reached
    require(
        depth <= _DEEPEST * reached,
        f"The record reaches only {unit.show(reached, Quantity.LENGTH)} in this model. Ask for "
        "less depth, or check the velocity's unit.",
    )
    seen = earth.velocity(under_line, np.linspace(0, depth, 200)).values
    slowest = float(np.quantile(seen, 0.05))
    finest = max(slowest / (4 * band.high_pass), depth / _MOST_DEFAULT_DEPTHS)
    depth_step = settings.depth_step or _round_down(finest / unit.metres) * unit.metres
    require(depth_step <= depth, "The depth step is larger than the depth. Choose a smaller one.")
    z = Sampling(0.0, depth_step, math.floor(depth / depth_step + 1e-6) + 1)
    y = _columns(columns, settings.distance_step, z.count)
    grain = max(slowest * period / 8, depth / _MOST_GRAINS_PER_DEPTH)
    settled = replace(
        settings,
        depth=z.last,
        depth_step=z.step,
        distance_step=y.step,
        aperture=settings.aperture or max(_APERTURE_OF_DEPTH * depth, _APERTURE_OF_CABLE * cable),
        mute_length=settings.mute_length or _MUTE_PERIODS * period,
        smoothing=settings.smoothing or 2 * grain,
        **band._asdict(),
    )
    require(
        settled.smoothing <= depth, "The smoothing is longer than the image is deep. Shorten it."
    )
    # A smoother model needs fewer nodes, and a sharper one more, within reason.
    grain = max(settled.smoothing / 4, min(grain, settled.smoothing), grain / 2)
    width = max(slowest * period / 4, depth / _MOST_COLUMNS_PER_DEPTH)
    reach = min(settled.aperture, y.last - y.first + cable) + cable / 2
    half = math.ceil(reach / width) + 1
    rows = Sampling(0.0, DEPTHS_PER_ROW * z.step, math.ceil(z.count / DEPTHS_PER_ROW) + 1)
    sides = Sampling(-half * width, width, 2 * half + 1)
    layout = TableLayout(sides, rows, grain, settled.smoothing, settings.table_megabytes * 2**20)
    return MigrationOperator(
        earth, settled, y, z, layout, period, period * float(np.median(seen)) / 2
    )


def _complete_band(given: Band, dominant: float, nyquist: float) -> Band:
    """An open corner follows its partner if that is given, and else the dominant frequency."""
    require(
        max(given.low_cut, given.low_pass) < 0.8 * nyquist,
        f"The band's low corners leave nothing: the data reach {nyquist:g} Hz. Lower them.",
    )
    lowest = max(given.low_cut, given.low_pass)
    usual = min(_BAND.high_pass * max(dominant, lowest), 0.8 * nyquist)
    flank = _BAND.high_cut / _BAND.high_pass
    high_pass = given.high_pass or (
        max(given.high_cut / flank, lowest) if given.high_cut else usual
    )
    high_pass = min(high_pass, nyquist)
    high_cut = min(given.high_cut or flank * high_pass, nyquist)
    usual = _BAND.low_pass * min(dominant, high_pass)
    low_pass = given.low_pass or min(2 * given.low_cut or usual, high_pass)
    require(low_pass < high_cut, "The band has no width. Move its corners apart.")
    return Band(given.low_cut or low_pass / 2, low_pass, high_pass, high_cut)


def _depth_reached(earth: EarthModel, y: Array, time: float) -> float:
    """The usual depth from which a vertical ray returns at `time`."""
    top = float(np.median(earth.ground(y)))
    probes = np.linspace(top, max(earth.z.last, earth.depth_reached(time), top + 1), 200)
    z = top + np.linspace(0, float(earth.velocity(y, probes).values.max()) * time / 2, 2001)
    slowness = 1 / earth.velocity(y, (z[1:] + z[:-1]) / 2).values
    times = 2 * (z[1] - z[0]) * np.cumsum(np.median(slowness, axis=0), dtype=float)
    return float(np.interp(time, times, z[1:]))


def _columns(cmps: Sampling, step: float, depths: int) -> Sampling:
    most = MAX_PANEL_SAMPLES // depths
    step = step or cmps.step * math.ceil(cmps.count / max(most, 1))
    count = math.floor((cmps.last - cmps.first) / step + 1e-6) + 1
    require(
        count <= most,
        f"An image of {count:,} by {depths:,} points is too large. Choose larger steps.",
    )
    return Sampling(cmps.first, step, count)


def _round_down(length: float) -> float:
    decade = 10.0 ** math.floor(math.log10(length) + 1e-9)
    return decade * max(number for number in _ROUND_NUMBERS if number <= length / decade + 1e-6)
