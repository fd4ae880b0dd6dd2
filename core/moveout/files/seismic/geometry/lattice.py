"""The grid on which a 3-D survey's midpoints lie, from their coordinates alone."""

from dataclasses import replace

import numpy as np

from moveout.base import Array, Grid
from moveout.files.seismic.geometry.areal import largest_shot, nearest_steps, receiver_spacing
from moveout.files.seismic.geometry.clusters import (
    CLUSTERED,
    FAINT,
    cell_sides,
    period_of,
    phase_of,
    sample_of,
)
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.geometry.course import main_direction

_FEWEST_ROWS, _SHARP = 4, 0.7
_TURNS = np.radians(3) * np.linspace(-1, 1, 61)


def placed_by(grid: Grid, cmps: Array, points: Array) -> Grid | None:
    """The grid, moved so that these bins lie nearest these points, if they span a plane."""
    steps = np.column_stack(grid.indexes(cmps)).astype(float)
    middle, centre = steps.mean(axis=0), points.mean()
    (across, along), _, rank, _ = np.linalg.lstsq(steps - middle, points - centre)
    if rank < 2 or not abs((across * along.conjugate()).imag) > 0.5 * abs(across * along) > 1e-6:
        return None
    origin = centre - middle[0] * across - middle[1] * along
    return replace(grid, origin=complex(origin), along=complex(along), across=complex(across))


def fit_lattice(
    stations: Stations, along: float = 0, across: float = 0, heading: complex = 0
) -> Grid | None:
    """A grid of one bin, with bins of these sizes or, for 0, of those that the midpoints show.

    The bins are centred on the midpoints' clusters. The inlines run about along the unit vector
    `heading` or, for 0, along the receiver lines. It is None if nothing gives the bins' size.
    """
    least = _least_coherence(stations)
    side, width = _likely_bin(stations, heading, least, along)
    if not side:
        return None
    some = stations.take(sample_of(stations.source.size))
    points = some.midpoint
    centre, length = points.mean(), abs(side)
    direction = _aligned(points - centre, side / length, (width or length) / 4)
    local = (points - centre) / direction
    # Streamers feather, so that only the near offsets may keep to rows.
    near = local.imag[some.distance <= np.quantile(some.distance, 0.1)]
    widths = (0.8 * width, 1.3 * width) if width else (0.4 * length, np.inf)
    periods = (
        period_of(places, *widths, least if width else CLUSTERED) for places in (local.imag, near)
    )
    sizes = (
        along or period_of(local.real, 0.8 * length, 1.3 * length, least) or length,
        across or next(filter(None, periods), width or along or length),
    )
    phases = phase_of(local.real, sizes[0]), phase_of(local.imag, sizes[1])
    first = complex(
        *(size * np.angle(one) / 2 / np.pi for size, one in zip(sizes, phases, strict=True))
    )
    grid = Grid(
        range(1), range(1), centre + first * direction, sizes[0] * direction,
        1j * sizes[1] * direction,
    )  # fmt: skip
    is_clustered = not (along or across) and min(map(abs, phases)) > least
    if not is_clustered or not (placed := placed_by(grid, grid.cmp_at(points), points)):
        return grid
    square = 1j * placed.along / abs(placed.along)
    return replace(placed, across=square * (placed.across / square).real)


def fill_an_area(stations: Stations) -> bool:
    """Whether the midpoints fill several rows of clusters or, without stations, a whole area."""
    some = stations.take(sample_of(stations.source.size))
    points = some.midpoint - some.midpoint.mean()
    local = points / main_direction(points)
    length, width = np.ptp(local.real), np.ptp(local.imag)
    if width <= length / 50:
        return False
    least = _least_coherence(stations)
    # Shots that are scattered beside a line make rows by chance, though never sharp ones.
    cell = cell_sides(stations.midpoint, FAINT if least == FAINT else _SHARP)
    if cell and (grid := fit_lattice(stations)):
        cmps = np.unique(grid.cmp_at(stations.midpoint))
        rows, columns = grid.spanning(cmps).shape
        return min(rows, columns) >= _FEWEST_ROWS and cmps.size > rows * columns / 2
    # The scatter of a few gathers is narrow beside their offsets, and thins out toward its edges.
    counts = np.histogram2d(local.real, local.imag, 10)[0]
    is_wide = width > max(length / 5, some.distance.max() / 10)
    return bool(least == FAINT and is_wide and np.mean(counts > max(counts.max() / 3, 5)) > 0.6)


def _least_coherence(stations: Stations) -> float:
    """`FAINT` if the traces share no sources or receivers, and so show no stations."""
    has_stations = any(np.unique(end).size < end.size / 6 for end in stations)
    return CLUSTERED if has_stations else FAINT


def _likely_bin(
    stations: Stations, heading: complex, least: float, given: float
) -> tuple[complex, float]:
    """A bin's side along the inlines, roughly, and its width. Either is 0 if nothing shows it."""
    cell, has_stations = cell_sides(stations.midpoint, least), least == CLUSTERED
    if not heading:
        heading = _receiver_direction(stations) if has_stations else _likely_heading(stations, cell)
    if cell:
        side, other = sorted(cell, key=lambda one: abs((one / heading).imag / abs(one)))
        if not has_stations or abs((side / heading).imag) < 0.2 * abs(side):
            return abs(side) * main_direction(np.array([side])), abs(other)
    if not has_stations:
        return given * heading, 0.0
    # On the sea floor, receivers lie far apart and it is the shots that make the bins.
    step = receiver_spacing(stations)
    shot_step = float(np.median(np.abs(nearest_steps(stations.source))))
    return heading * (shot_step if step / 40 < shot_step < step / 2.5 else step) / 2, 0.0


def _likely_heading(stations: Stations, cell: tuple[complex, complex] | None) -> complex:
    """Without shots: along the offsets, or else the way that bins are closer, or the longer way."""
    spans, points = stations.receiver - stations.source, stations.midpoint
    if abs(np.mean(spans**2)) > 0.5 * np.mean(np.abs(spans) ** 2):
        return main_direction(spans)
    if cell and abs(cell[0]) > 1.2 * abs(cell[1]):
        return main_direction(np.array(cell[1:]))
    return main_direction(points - points.mean())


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
