"""A modelled 3-D survey: orthogonal shot and receiver lines over flat reflectors."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from segyio import TraceField

from moveout.base import Array, Grid, Progress, Sampling, Unit, direction_of, silent
from moveout.files import PathLike, Stations, TraceHeaders, write_segy
from moveout.synthetic.lines import wavelet_traces

_BLOCK_TRACES = 4096


@dataclass(frozen=True)
class AreaSurvey:
    """Every source is recorded by the receivers within the `longest` offset.

    Stations are two bins apart along their lines, and the lines are `line_interval` stations apart.
    One corner of the grid is cut off, and a lake leaves a hole. Reflections at `times` follow
    hyperbolas, whose `velocity` changes along both axes.
    """

    shape: tuple[int, int] = (28, 48)
    bin_size: tuple[float, float] = (25.0, 50.0)
    azimuth: float = 60.0
    origin: complex = 512_000 + 6_204_000j
    first: tuple[int, int] = (101, 201)
    line_interval: int = 4
    longest: float = 1200.0
    times: tuple[float, ...] = (0.4, 0.7, 1.0, 1.3)
    time: Sampling = Sampling(0, 0.004, 401)  # noqa: RUF009
    frequency: float = 25.0
    noise: float = 0.2

    @cached_property
    def grid(self) -> Grid:
        heading = direction_of(self.azimuth)
        numbers = (
            range(one, one + count) for one, count in zip(self.first, self.shape, strict=True)
        )
        inlines, crosslines = numbers
        along, across = self.bin_size
        return Grid(inlines, crosslines, self.origin, along * heading, 1j * across * heading)

    def velocity(self, points: ArrayLike, times: ArrayLike) -> Array:
        """The stacking velocity (m/s) under points of the map, broadcast against times (s)."""
        across, along = self._shares(points)
        lateral = 0.08 * (along - 0.5) - 0.06 * (across - 0.5)
        lateral += 0.02 * np.sin(np.pi * along) * np.sin(np.pi * across)
        return np.asarray((1700 + 700 * np.asarray(times)) * (1 + lateral))

    def _shares(self, points: ArrayLike) -> tuple[Array, Array]:
        """How far across the grid the points lie, and how far along it, from 0 to 1."""
        inlines, crosslines = self.grid.locate(points)
        (rows, columns), (inline, crossline) = self.shape, self.first
        return (inlines - inline) / (rows - 1), (crosslines - crossline) / (columns - 1)

    @cached_property
    def headers(self) -> TraceHeaders:
        """Of every trace, in shot order."""
        grid, interval = self.grid, 2 * self.line_interval
        margins = (int(self.longest / 2 / size) + interval for size in self.bin_size[::-1])
        rows, columns = (
            np.arange(-margin, count + margin)
            for margin, count in zip(margins, self.shape, strict=True)
        )

        def lattice(row_step: int, column_step: int) -> Array:
            across = rows[rows % row_step == 0, None] * grid.across
            return np.ravel(grid.origin + across + columns[columns % column_step == 0] * grid.along)

        sources, receivers = lattice(2, interval), lattice(interval, 2)
        shots, channels = np.nonzero(np.abs(sources[:, None] - receivers) <= self.longest)
        stations = Stations(sources[shots], receivers[channels])
        cmps = grid.cmp_at(stations.midpoint)
        across, along = self._shares(grid.point(cmps))
        is_lake = np.hypot(along - 0.7, across - 0.3) < 0.1
        kept = grid.holds(cmps) & ~is_lake & (across - along < 0.7 + 0.05 * np.sin(20 * along))
        inlines, crosslines = grid.numbers(cmps[kept])
        words = {
            TraceField.FieldRecord: shots[kept] + 1, TraceField.TraceNumber: channels[kept] + 1,
            TraceField.INLINE_3D: inlines, TraceField.CROSSLINE_3D: crosslines,
        }  # fmt: skip
        cdps = 1 + np.ravel_multi_index(grid.indexes(cmps[kept]), grid.shape)
        return TraceHeaders(cdps, stations.distance[kept], stations.take(kept), words)

    def write(self, path: PathLike, progress: Progress = silent) -> None:
        """Write it as SEG-Y."""
        headers = self.headers
        assert headers.stations
        points, count = headers.stations.midpoint, headers.offsets.size

        def traces() -> Iterator[Array]:
            for first in range(0, count, _BLOCK_TRACES):
                progress(first / count)
                block = slice(first, first + _BLOCK_TRACES)
                arrivals = np.array(
                    [
                        np.hypot(time, headers.offsets[block] / self.velocity(points[block], time))
                        for time in self.times
                    ]
                )
                yield from wavelet_traces(arrivals, self.time, self.frequency, self.noise, first)

        write_segy(path, traces(), self.time, headers, Unit.METRE, ["Moveout: a modelled survey"])
