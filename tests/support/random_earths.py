"""Seeded earths with folds, faults, thinning beds and bodies, and the lines shot over them.

The modelling shares no code with Moveout. Times from each station are carried down a grid by
Fermat's principle, and each reflector is summed as a row of point scatterers, so that faults
diffract and synclines make bow ties.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, ndimage

import moveout
from seismic_files import segy

CELL, LEVEL, STATION, STEP = 10.0, 80.0, 40.0, 0.004
Y = np.arange(-400, 6801, CELL)
STATIONS = np.arange(0, 6401, STATION)
_SIDEWAYS = np.arange(-22, 23)
_FAULT_SLOPE = 0.5


@dataclass(frozen=True, eq=False)
class Earth:
    """Beds at `depths[bed, Y]` before faulting, from the top down, in v = `top` + `gradient`·z.

    Below a bed ln v is greater by its `steps`; a thin bed has none. A bed is absent where its
    `strengths[bed, Y]` is zero. A fault is (y at the surface, throw), and drops the side that it
    dips towards: down the line if the throw is positive. A body is (y, z, half width, half height,
    change of ln v, whether it is sharp).
    """

    depths: np.ndarray
    steps: np.ndarray
    strengths: np.ndarray
    top: float = 1900.0
    gradient: float = 0.4
    faults: tuple = ()
    bodies: tuple = ()

    def _drop(self, y, z):
        sides = (
            abs(throw) * (np.sign(throw) * (y - at) > _FAULT_SLOPE * z) for at, throw in self.faults
        )
        return sum(sides, np.zeros(np.broadcast(y, z).shape))

    def velocity(self, y, z):
        unfaulted, log = z - self._drop(y, z), np.log(self.top + self.gradient * z) + 0 * y
        for depth, step in zip(self.depths, self.steps, strict=True):
            if step:
                log += step * np.clip((unfaulted - np.interp(y, Y, depth)) / CELL + 0.5, 0, 1)
        for at, depth, width, height, change, is_sharp in self.bodies:
            radius = np.hypot((y - at) / width, (z - depth) / height)
            log += change * (np.clip(10 - 9 * radius, 0, 1) if is_sharp else np.exp(-(radius**2)))
        return np.exp(log)

    @cached_property
    def reflectors(self):
        """Depths `[bed, Y]` after faulting; NaN where a bed is cut out or absent."""
        depths = self.depths + self._drop(Y, self.depths)
        depths = self.depths + self._drop(Y, depths)
        is_there = np.isclose(depths - self._drop(Y, depths), self.depths) & (self.strengths != 0)
        return np.where(is_there, depths, np.nan)

    @cached_property
    def one_way_times(self):
        """`[bed, station, Y]`, from each station down to each point of each reflector."""
        depths = np.where(np.isnan(self.reflectors), self.depths, self.reflectors)
        # The last leg starts at least half a level up, so that its time varies smoothly.
        starts = (depths / LEVEL - 0.5).astype(int)
        found = np.empty((len(depths), STATIONS.size, Y.size), np.float32)
        times = self._straight(STATIONS[:, None], 0.0, Y, 2 * LEVEL)
        for level in range(2, starts.max() + 1):
            padded = np.pad(times, ((0, 0), (_SIDEWAYS[-1],) * 2), constant_values=99)
            above, z = sliding_window_view(padded, _SIDEWAYS.size, axis=1), level * LEVEL
            beds, nodes = np.nonzero(starts == level)
            found[beds, :, nodes] = self._descend(
                above[:, nodes], z, Y[nodes], depths[beds, nodes]
            ).T
            times = self._descend(above, z, Y, z + LEVEL + 0 * Y)
        return found

    def _straight(self, y0, z0, y1, z1):
        shares = (np.arange(8) + 0.5) / 8
        slowness = sum(1 / self.velocity(y0 + s * (y1 - y0), z0 + s * (z1 - z0)) for s in shares)
        return (slowness / 8 * np.hypot(y1 - y0, z1 - z0)).astype(np.float32)

    def _descend(self, above, z, to_y, to_z):
        to_y, to_z = to_y[:, None], to_z[:, None]
        return _least(above + self._straight(to_y + CELL * _SIDEWAYS, z, to_y, to_z))

    def reflection_times(self, bed, sources, receivers):
        """The first arrival from a bed, between stations given by number."""
        times = self.one_way_times[bed][sources] + self.one_way_times[bed][receivers]
        return _least(np.where(np.isnan(self.reflectors[bed]), 99, times))


def _least(values):
    """The minimum along the last axis, refined by a parabola where it is smooth."""
    at = values.argmin(axis=-1)[..., None]
    inner = at.clip(1, values.shape[-1] - 2)
    before, least, after = (
        np.take_along_axis(values, k, -1)[..., 0] for k in (inner - 1, at, inner + 1)
    )
    bend = before + after - 2 * least
    is_smooth = (at == inner)[..., 0] & (bend < 0.01)
    return least - is_smooth * (after - before) ** 2 / (8 * np.maximum(bend, 1e-7))


@dataclass(frozen=True)
class Recording:
    """`noise` and `multiple` are shares of a strong reflection's peak; `channels` are stations."""

    channels: tuple = tuple(range(2, 50))
    frequency: float = 25.0
    noise: float = 0.2
    multiple: float = 0.0
    seed: int = 0


def shoot(path, earth, recording=Recording()):
    """Write the line as SEG-Y, with a direct wave, noise and the top bed's multiple."""
    sources, channels = np.meshgrid(np.arange(STATIONS.size), recording.channels, indexing="ij")
    on_line = (sources + channels >= 0) & (sources + channels < STATIONS.size)
    sources, receivers = sources[on_line], (sources + channels)[on_line]
    offsets = STATION * (receivers - sources)
    count = round((2 * earth.one_way_times[-1].min(axis=1).max() + 0.45) / STEP)
    fine, length = STEP / 2, fft.next_fast_len(2 * count + 200, real=True)

    def spectra(times, amplitudes):
        """Of spikes `[trace, spike]`, each shared between two fine samples."""
        at = np.minimum(times / fine, length - 2)
        first = at.astype(int)
        amplitudes, late = amplitudes * (first < 2 * count + 100), at - first
        first += length * np.arange(len(times))[:, None]
        total = sum(
            np.bincount((first + k).ravel(), (amplitudes * share).ravel(), length * len(times))
            for k, share in enumerate((1 - late, late))
        )
        return fft.rfft(total.reshape(-1, length).astype(np.float32))

    aperture = np.arange(-130, 131)
    middles = np.searchsorted(Y, (STATIONS[sources] + STATIONS[receivers]) / 2)
    nodes = (middles[:, None] + aperture).clip(0, Y.size - 1)
    inside = np.minimum(np.minimum(Y - Y[0], Y[-1] - Y) / 300, 1)
    taper = np.sin(np.pi / 2 * np.minimum((131 - np.abs(aperture)) / 50, 1)) ** 2
    frequencies, scattered = fft.rfftfreq(length, fine), 0
    for depth, strength, times in zip(
        earth.reflectors, earth.strengths, earth.one_way_times, strict=True
    ):
        down, up = times[sources[:, None], nodes], times[receivers[:, None], nodes]
        weights = (np.isfinite(depth) * strength * inside).astype(np.float32)[nodes] * taper
        # By stationary phase, a plane bed's peak is then about its strength over √t.
        scattered += spectra(down + up, weights * 2 * CELL / earth.top / (down + up))
    spectrum = scattered * np.sqrt(1j * frequencies)
    direct = np.abs(offsets[:, None]) / earth.top
    spectrum += spectra(direct, 1 / np.sqrt(direct + 0.02))
    if recording.multiple:
        every = np.arange(STATIONS.size)
        primary = np.array([earth.reflection_times(0, [one], every) for one in every])
        twice = _least(primary[sources] + primary[receivers])[:, None]
        spectrum -= spectra(twice, recording.multiple / np.sqrt(twice))

    ratio = (frequencies / recording.frequency) ** 2
    ricker = ratio * np.exp(-ratio)
    traces = fft.irfft(spectrum * ricker / fft.irfft(ricker, length)[0], length)
    white = np.random.default_rng(recording.seed).standard_normal(traces.shape, np.float32)
    noise = fft.irfft(fft.rfft(white) * np.sqrt(ricker), length)
    traces = (traces + recording.noise * noise / noise.std())[:, : 2 * count : 2]
    words = {
        "shot": sources + 1, "cdp": sources + receivers, "offset": offsets, "scalar": -10,
        "sx": 10 * STATIONS[sources], "gx": 10 * STATIONS[receivers],
    }  # fmt: skip
    path.write_bytes(segy(traces, words))
    return path


def random_earth(seed):
    """An earth of four to six strong beds and a few thin ones, and how it is recorded."""
    random = np.random.default_rng(seed)
    between, either = random.uniform, lambda: random.choice([-1, 1])
    count = random.integers(4, 7)
    levels = between(400, 600) + np.append(0, np.cumsum(between(0.7, 1.3, count - 1))) * (
        between(1300, 1600) / (count - 1)
    )
    fold = between(-0.04, 0.04) * (Y - Y.mean())
    for _ in range(random.integers(1, 3)):
        width = between(600, 1300)
        fold += either() * between(0.05, 0.22) * width * _bell(between(1500, 4900), width)
    growth = between(0.3, 0.8)
    depths = levels[:, None] + fold * (growth + (1 - growth) * levels[:, None] / levels[-1])
    depths += max(300 - depths.min(), 0)
    steps = between(0.03, 0.12, count) * np.where(random.random(count) < 0.2, -0.7, 1)
    strengths = (np.sign(steps) * between(0.5, 1, count))[:, None] + 0 * Y
    if random.random() < 0.5:
        bed = random.integers(1, count - 1)
        left = np.clip(either() * (Y - between(2200, 4200)) / between(2000, 3500), 0, 1)
        depths[bed] = depths[bed + 1] - left * (depths[bed + 1] - depths[bed])
        strengths[bed] *= left > 0

    above, shares = random.integers(0, count - 1, 6), between(0.15, 0.85, (6, 1))
    thin = depths[above] + shares * (depths[above + 1] - depths[above])
    faint = between(-0.25, 0.25, (6, 1)) * np.minimum((depths[above + 1] - depths[above]) / 150, 1)
    depths, strengths = np.vstack([depths, thin]), np.vstack([strengths, faint])
    order = np.argsort(depths.mean(axis=1))

    faults = [
        (between(2400, 4000) - 600 * side, side * between(30, 130))
        for side in [either()] * (random.random() < 0.5)
    ]
    broad = between(500, 1200), between(150, 300), either() * between(0.03, 0.08), False
    sharp = between(200, 500), between(50, 120), either() * between(0.05, 0.12), True
    bodies = [
        (between(1800, 4600), between(200, 0.7 * levels[-1]), *shape)
        for shape in (broad, sharp)
        if random.random() < 0.7
    ]
    earth = Earth(
        depths[order], np.append(steps, np.zeros(6))[order], strengths[order],
        between(1600, 2200), between(0.15, 0.5), tuple(faults), tuple(bodies),
    )  # fmt: skip
    far = random.integers(40, 61)
    is_split = random.random() < 0.3
    channels = np.r_[8 - far : -1, 2 : far - 7] if is_split else range(2, far + 1)
    multiple = between(0.3, 0.7) * (random.random() < 0.4)
    return earth, Recording(tuple(channels), between(20, 32), between(0.1, 0.5), multiple, seed)


def _bell(centre, width):
    return np.exp(-0.5 * ((Y - centre) / width) ** 2)


def true_picks(earth, survey, horizon):
    """Times and slownesses `[bed, pick]`: the t²–x² lines of true times, on each pick's offsets.

    Of a faulted bed it is the block nearest in time. A bed that only diffracts there is infinite.
    """
    blocks = [ndimage.label(np.isfinite(one))[0] for one in earth.reflectors]
    beds, inside = zip(
        *((bed, one == k + 1) for bed, one in enumerate(blocks) for k in range(one.max())),
        strict=True,
    )
    beds, inside = np.array(beds), np.array(inside)
    inner = ndimage.binary_erosion(inside, np.ones((1, 3)))
    found = np.full((2, len(blocks), horizon.cmps.size), np.inf)
    for k in np.flatnonzero(horizon.counts):
        offsets = np.round(survey.gather(horizon.cmps[k]).offsets / STATION).astype(int)
        distances = STATION * np.abs(offsets)
        offsets = offsets[(distances >= horizon.near[k]) & (distances <= horizon.far[k])]
        ends = (horizon.cmps[k] - offsets) // 2, (horizon.cmps[k] + offsets) // 2
        times = sum(earth.one_way_times[:, end] for end in ends)[beds]
        times = np.where(inside[:, None], times, 99)
        reflects = np.take_along_axis(inner, times.argmin(axis=2), 1).any(axis=1)
        lines = np.sqrt(np.abs(np.polyfit((STATION * offsets) ** 2, _least(times).T ** 2, 1)))[::-1]
        for block in np.argsort(-np.abs(lines[0] - horizon.times[k])):
            if reflects[block]:
                found[:, beds[block], k] = lines[:, block]
    return found


class Score(NamedTuple):
    """A model against its earth, under the CMPs that have three quarters of full fold.

    `velocity` is the rms relative error, smoothed by 100 × 50 m, down to the deepest horizon.
    `velocity_within` is the share of true velocities there that lie within two standard deviations.
    `misses` are the horizons' depth errors where they are picked, and `sizes` the same in standard
    deviations. `strays` is the share of the picks that lie on no bed.
    """

    velocity: float
    velocity_within: float
    misses: np.ndarray
    sizes: np.ndarray
    strays: float

    @property
    def depth(self):
        return np.sqrt(np.mean(self.misses**2))

    @property
    def within(self):
        return np.mean(np.abs(self.sizes) < 2)

    @property
    def is_right(self):
        """Within twice what is asked of anticline.sgy, and with no horizon invented."""
        return self.velocity < 0.024 and self.depth < 16 and self.strays < 0.1


def score(earth, line, model):
    survey = line.survey
    first, covered = survey.cmps[0] * STATION / 2, survey.fold >= 0.75 * survey.fold.max()
    y = model.velocity.across.values + first
    is_covered = np.interp(y, survey.positions + first, covered) > 0.5
    misses, sizes, strays, bottom = [], [], [], 0 * y
    for found in model.horizons:
        (picked,) = (one for one in line.horizons if one.name == found.name)
        apart = np.abs(true_picks(earth, survey, picked)[0] - picked.times)
        known = np.flatnonzero(picked.counts)
        strays.append(apart[:, known].min(axis=0) > 0.01)
        nearest = np.abs(y[:, None] - picked.cmps[known] * STATION / 2).argmin(axis=1)
        beds = ndimage.median_filter(apart[:, known].argmin(axis=0), 9)[nearest]
        true = earth.reflectors[beds, np.round((y - Y[0]) / CELL).astype(int)]
        judged = found.is_picked & is_covered & np.isfinite(true)
        misses.append((found.depth - true)[judged])
        sizes.append(misses[-1] / found.error[judged])
        bottom = np.maximum(bottom, found.depth)
    z = model.velocity.down.values
    widths = 100 / (y[1] - y[0]), 50 / (z[1] - z[0])
    velocities = earth.velocity(y[:, None], z), model.velocity.values
    true, found = (ndimage.gaussian_filter(1 / one, widths, mode="nearest") for one in velocities)
    inside = is_covered[:, None] & (z <= bottom[:, None])
    is_within = np.abs(np.subtract(*velocities)) < 2 * model.velocity_error.values
    return Score(
        np.sqrt(np.mean((true / found - 1)[inside] ** 2)),
        is_within[inside].mean(),
        np.hstack(misses),
        np.hstack(sizes),
        np.hstack(strays).mean(),
    )


def judged(seed, folder):
    """The model that Moveout makes of a random earth's line, given nothing else, and its score."""
    earth, recording = random_earth(seed)
    line = moveout.open(shoot(folder / f"earth-{seed}.sgy", earth, recording))
    line.add_horizons()
    model = line.invert()
    return model, score(earth, line, model)
