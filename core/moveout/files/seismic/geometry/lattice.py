"""The grid on which a 3-D survey's midpoints lie, from their coordinates alone."""

from dataclasses import replace

import numpy as np

from moveout.base import Array, Grid
from moveout.files.seismic.geometry.areal import largest_shot, nearest_steps, receiver_spacing
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.geometry.course import main_direction

_SAMPLE = 20_000
_CLUSTERED = 0.4
"""The least coherence of midpoints that lie in rows. It is 1 if they lie exactly on them."""
_TURNS = np.radians(3) * np.linspace(-1, 1, 61)


def sample_of(count: int) -> Array:
    """Enough traces to fit a grid to. They are drawn at random, since any stride may alias."""
    if count <= _SAMPLE:
        return np.arange(count)
    return np.sort(np.random.default_rng(0).choice(count, _SAMPLE, replace=False))


def placed_by(grid: Grid, cmps: Array, points: Array) -> Grid | None:
    """The grid, moved so that these bins lie nearest these points, if they span a plane."""
    steps = np.column_stack(grid.indexes(cmps)).astype(float)
    middle, centre = steps.mean(axis=0), points.mean()
    (across, along), _, rank, _ = np.linalg.lstsq(steps - middle, points - centre)
    if rank < 2 or not abs((across * along.conjugate()).imag) > 0.5 * abs(across * along) > 1e-6:
        return None
    origin = centre - middle[0] * across - middle[1] * along
    return replace(grid, origin=complex(origin), along=complex(along), across=complex(across))


def fit_lattice(stations: Stations, along: float = 0, across: float = 0) -> Grid:
    """A grid of one bin, with bins of these sizes or, for 0, of those that the midpoints show.

    The inlines follow the receiver lines, and the bins are centred on the midpoints' clusters.
    """
    some = stations.take(sample_of(stations.source.size))
    points, step = some.midpoint, receiver_spacing(stations)
    centre = points.mean()
    # On the sea floor, receivers lie far apart and it is the shots that make the bins.
    shot_step = float(np.median(np.abs(nearest_steps(stations.source))))
    step = shot_step if step / 40 < shot_step < step / 2.5 else step
    direction = _aligned(points - centre, _receiver_direction(stations), step / 8)
    local = (points - centre) / direction
    # Streamers feather, so that only the near offsets may keep to rows.
    near = local.imag[some.distance <= np.quantile(some.distance, 0.1)]
    periods = (_period(places, 0.2 * step, np.inf) for places in (local.imag, near))
    sizes = (
        along or _period(local.real, 0.4 * step, 0.65 * step) or step / 2,
        across or next(filter(None, periods), along or step / 2),
    )
    phases = _phase(local.real, sizes[0]), _phase(local.imag, sizes[1])
    first = complex(
        *(size * np.angle(one) / 2 / np.pi for size, one in zip(sizes, phases, strict=True))
    )
    grid = Grid(
        range(1), range(1), centre + first * direction, sizes[0] * direction,
        1j * sizes[1] * direction,
    )  # fmt: skip
    is_clustered = not (along or across) and min(map(abs, phases)) > _CLUSTERED
    if not is_clustered or not (placed := placed_by(grid, grid.cmp_at(points), points)):
        return grid
    square = 1j * placed.along / abs(placed.along)
    return replace(placed, across=square * (placed.across / square).real)


def _receiver_direction(stations: Stations) -> complex:
    """That of the receiver lines or, where receivers form squares, the side that offsets favour."""
    steps = nearest_steps(largest_shot(stations))
    if steps.size < 6:
        steps = nearest_steps(stations.source)
    units = np.exp(1j * np.angle(steps))
    side = np.exp(0.25j * np.angle(np.sum(units**4)))
    leaning = np.mean(units**2)
    if abs(leaning) < 0.5:
        leaning = np.mean((stations.receiver - stations.source) ** 2)
    return main_direction(np.array([side if (leaning / side**2).real >= 0 else 1j * side]))


def _aligned(points: Array, direction: complex, width: float) -> complex:
    """The direction nearby in which the points fall most sharply into rows `width` wide."""

    def sharpness(trial: complex) -> float:
        across = (points / trial).imag / width
        counts = np.bincount((4 * (across - across.min())).astype(int))
        return float(np.sum(np.convolve(counts, np.bartlett(9)) ** 2))

    width = max(width, float(np.abs(points).max()) / 1e5)
    for scale in (1, 1 / 20, 1 / 400):
        trials = direction * np.exp(1j * scale * _TURNS)
        scores = np.array([sharpness(one) for one in trials])
        # Scattered points favour no direction, and then the receiver lines know best.
        if scores.max() > 1.02 * scores[_TURNS.size // 2]:
            direction = complex(trials[scores.argmax()])
    return direction


def _phase(places: Array, period: float) -> complex:
    """Its size says how closely the places keep to this period, and its angle where they lie."""
    return complex(np.exp(2j * np.pi * places / period).mean() + 1e-3)


def _period(places: Array, shortest: float, longest: float) -> float:
    """The longest distance in this range at which the places repeat, or 0 if they do not."""
    width = max(shortest / 8, np.ptp(places) / 1e5)
    counts = np.bincount(np.round((places - places.min()) / width).astype(int))
    size = 64 * counts.size
    coherence = np.abs(np.fft.rfft(counts, size)) / places.size
    waves = np.fft.rfftfreq(size, width)
    is_peak = (coherence >= np.roll(coherence, 1)) & (coherence > np.roll(coherence, -1))
    peaks = np.flatnonzero(is_peak & (waves > 1 / longest) & (waves < 1 / shortest))
    if not peaks.size or coherence[peaks].max() < _CLUSTERED:
        return 0.0
    return float(1 / waves[peaks[coherence[peaks] > 0.9 * coherence[peaks].max()][0]])
