"""The grid of bins on the map. A line is a grid of one row."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from moveout.base.arrays import Array
from moveout.base.bins import bin_lines, bin_number

LineKind = Literal["inline", "crossline"]


def azimuth_of(vectors: ArrayLike) -> Array:
    """The direction of vectors x + iy, in degrees clockwise from north: from 0 up to 360."""
    return np.asarray((90 - np.angle(np.asarray(vectors), deg=True)) % 360)


def direction_of(azimuth: float) -> complex:
    """The unit vector x + iy that points so many degrees clockwise from north."""
    return complex(np.exp(1j * np.radians(90 - azimuth)))


@dataclass(frozen=True)
class GridLine:
    """One inline or crossline of a 3-D survey."""

    kind: LineKind
    number: int

    def __str__(self) -> str:
        return f"{self.kind} {self.number}"

    def numbers(self, cmps: ArrayLike) -> Any:
        """For bins of this line, the number that changes along it: the crossline, on an inline."""
        inlines, crosslines = bin_lines(np.asarray(cmps))
        numbers = crosslines if self.kind == "inline" else inlines
        return numbers if numbers.ndim else int(numbers)

    def cmps(self, numbers: ArrayLike) -> Any:
        """The bins of this line that have these `numbers`."""
        own, others = self.number, np.asarray(numbers)
        return bin_number(own, others) if self.kind == "inline" else bin_number(others, own)


@dataclass(frozen=True)
class Grid:
    """The numbers of a survey's bins, and where they lie. Points are x + iy, in metres.

    `origin` is the centre of the first bin. `along` leads from a bin to the next on its inline, and
    `across` to the next inline. A line has only inline 0, its CMPs are the crosslines, and its grid
    is straight even if it is crooked. A grid that is not `is_on_map` has an arbitrary origin and
    direction, and one that is not `is_to_scale` has bins of size 1.

    Every method takes one CMP or an array of them.
    """

    inlines: range
    crosslines: range
    origin: complex = 0j
    along: complex = 1 + 0j
    across: complex = 1j
    is_area: bool = True
    is_on_map: bool = True
    is_to_scale: bool = True

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.inlines), len(self.crosslines)

    @property
    def bin_size(self) -> tuple[float, float]:
        """Along the inlines, and across them."""
        return abs(self.along), abs(self.across)

    @property
    def azimuth(self) -> float:
        """The direction along an inline in which crosslines rise, in degrees from north."""
        return float(azimuth_of(self.along))

    @property
    def corners(self) -> Array:
        """The four corner bins, in order around the grid from the first."""
        inlines = [self.inlines[end] for end in (0, 0, -1, -1)]
        return self.cmp(inlines, [self.crosslines[end] for end in (0, -1, -1, 0)])

    def cmp(self, inline: ArrayLike, crossline: ArrayLike) -> Any:
        inlines, crosslines = np.broadcast_arrays(inline, crossline)
        cmps = np.asarray(bin_number(inlines, crosslines) if self.is_area else crosslines, np.int64)
        return cmps if cmps.ndim else int(cmps)

    def numbers(self, cmp: ArrayLike) -> tuple[Array, Array]:
        """The inline and the crossline."""
        cmps = np.asarray(cmp)
        inlines, crosslines = bin_lines(cmps) if self.is_area else (0 * cmps, cmps)
        return np.asarray(inlines), np.asarray(crosslines)

    def indexes(self, cmp: ArrayLike) -> tuple[Array, Array]:
        """The row and the column, from 0."""
        inlines, crosslines = self.numbers(cmp)
        return (
            (inlines - self.inlines.start) // self.inlines.step,
            (crosslines - self.crosslines.start) // self.crosslines.step,
        )

    def holds(self, cmp: ArrayLike) -> Array:
        """Whether this is one of its bins, with traces or without."""
        inlines, crosslines = self.numbers(cmp)
        return _among(inlines, self.inlines) & _among(crosslines, self.crosslines)

    def point(self, cmp: ArrayLike) -> Array:
        """The bin's centre."""
        return self.point_at(*self.numbers(cmp))

    def point_at(self, inline: ArrayLike, crossline: ArrayLike) -> Array:
        """The point with these numbers, which may have fractions."""
        rows = (np.asarray(inline) - self.inlines.start) / self.inlines.step
        columns = (np.asarray(crossline) - self.crosslines.start) / self.crosslines.step
        return np.asarray(self.origin + rows * self.across + columns * self.along)

    def distance(self, cmp: ArrayLike, other: ArrayLike) -> Array:
        return np.abs(self.point(cmp) - self.point(other))

    def locate(self, point: ArrayLike) -> tuple[Array, Array]:
        """The inline and crossline of a point, with their fractions."""
        rows, columns = self._steps_to(point)
        return (
            self.inlines.start + self.inlines.step * rows,
            self.crosslines.start + self.crosslines.step * columns,
        )

    def cmp_at(self, point: ArrayLike) -> Any:
        """The bin that a point lies in. The numbering runs on past the grid's edges."""
        # The nudge keeps points that lie right on an edge together.
        rows, columns = (np.floor(one + 0.5001).astype(np.int64) for one in self._steps_to(point))
        return self.moved(self.cmp(self.inlines.start, self.crosslines.start), columns, rows)

    def _steps_to(self, point: ArrayLike) -> tuple[Array, Array]:
        local, across = (np.asarray(point) - self.origin) / self.along, self.across / self.along
        rows = local.imag / across.imag
        return rows, local.real - rows * across.real

    def moved(self, cmp: ArrayLike, along: ArrayLike = 0, across: ArrayLike = 0) -> Any:
        """The bin so many bins along the inline and across it, which may be off the grid."""
        inlines, crosslines = self.numbers(cmp)
        return self.cmp(
            inlines + self.inlines.step * np.asarray(across),
            crosslines + self.crosslines.step * np.asarray(along),
        )

    def around(self, cmp: int, width: int = 1, inlines: int = 1) -> Array:
        """The grid's bins, rising, in a rectangle of `width` by `inlines` centred on `cmp`."""
        reach = width // 2, inlines // 2 * self.is_area
        along, across = np.meshgrid(*(np.arange(-one, one + 1) for one in reach))
        cmps = self.moved(cmp, along.ravel(), across.ravel())
        return np.asarray(cmps[self.holds(cmps)])

    def cmps_on(self, line: GridLine) -> Array:
        """Every bin of an inline or crossline, rising."""
        if line.kind == "inline":
            return np.asarray(self.cmp(line.number, self.crosslines))
        return np.asarray(self.cmp(self.inlines, line.number))

    def line_through(self, cmp: int, kind: LineKind) -> GridLine:
        inline, crossline = self.numbers(cmp)
        return GridLine(kind, int(inline if kind == "inline" else crossline))

    def laid_out(self, cmps: ArrayLike, values: Array, fill: float = np.nan) -> Array:
        """`values[cmp, ...]` as `[row, column, ...]`, with `fill` in the other bins."""
        laid = np.full((*self.shape, *values.shape[1:]), fill, np.result_type(values, fill))
        laid[self.indexes(cmps)] = values
        return laid

    def spanning(self, cmps: Array) -> "Grid":
        """The same bins, from the lowest inline and crossline among `cmps` to the highest."""
        inlines, crosslines = (
            range(int(numbers.min()), int(numbers.max()) + 1, own.step)
            for numbers, own in zip(
                self.numbers(cmps), (self.inlines, self.crosslines), strict=True
            )
        )
        origin = complex(self.point(self.cmp(inlines.start, crosslines.start)))
        return replace(self, inlines=inlines, crosslines=crosslines, origin=origin)


def _among(numbers: Array, known: range) -> Array:
    is_inside = (known.start <= numbers) & (numbers < known.stop)
    return np.asarray(is_inside & ((numbers - known.start) % known.step == 0))
