"""One inline or crossline of a 3-D survey, as a 2-D line."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from moveout.base import Array, GridLine, NeedsInput, place_name
from moveout.files.seismic.geometry.areal import receiver_spacing
from moveout.files.seismic.geometry.bins import half_spans_along
from moveout.files.seismic.geometry.cmps import Geometry, Numbering
from moveout.files.seismic.geometry.course import group_numbers
from moveout.files.seismic.options import ImportOptions

_WIDE_ANGLE, _WIDE_SHARE = 20, 0.1


@dataclass(frozen=True)
class Cut:
    """A line of the grid, and how its CMPs are numbered: `shift` + `sign` × the grid's number."""

    line: GridLine
    sign: int = 1
    shift: int = 0

    def cmps(self, bins: ArrayLike) -> Any:
        return self.shift + self.sign * self.line.numbers(bins)

    def bins(self, cmps: ArrayLike) -> Any:
        return self.line.cmps(self.sign * (np.asarray(cmps) - self.shift))

    def describe(self, options: ImportOptions) -> str:
        """How its numbers differ from those of the grid, or "" if they do not."""
        if self == Cut(options.line or self.line):
            return ""
        return (
            f"The line's CMPs are numbered from 1 in the order of shooting. On the fitted grid, "
            f"CMP 1 is {place_name(self.bins(1))}."
        )


def rows_of_bins(geometry: Geometry, bins: Array) -> Array:
    """The rows of the geometry in these bins, bin by bin."""
    starts, stops = (np.searchsorted(geometry.cmp_of, bins, side) for side in ("left", "right"))
    counts = stops - starts
    return np.arange(counts.sum()) + np.repeat(stops - np.cumsum(counts), counts)


def no_such_line(line: GridLine, numbers: Array) -> NeedsInput:
    """`numbers` are those of the lines that have traces."""
    nearest = numbers[np.abs(numbers - float(line.number)).argmin()]
    return NeedsInput(
        f"This is a 3-D survey with {line.kind}s {numbers.min()} to {numbers.max()}, but no "
        f"{line}. Choose another, such as {nearest} (`{line.kind}`).",
        line.kind,
    )


def cut_of_options(area: Geometry, options: ImportOptions, words: Array) -> Cut:
    """The line that the options name.

    A fitted grid's numbers depend on the fit, so there an inline goes by its header word or else is
    counted among those with traces, and its CMPs are numbered from 1 in the order of shooting.
    """
    assert area.grid
    assert options.line
    if options.inline is None or not area.is_fitted:
        return Cut(options.line)
    inlines, crosslines = area.grid.numbers(area.cmp_of)
    number, counts = options.inline, group_numbers(inlines) + 1
    if area.numbering == Numbering.REBINNED:
        counts = words["inline"][area.traces]
    if number not in counts:
        raise no_such_line(options.line, counts)
    inline = int(np.quantile(inlines[counts == number], 0.5, method="lower"))
    along, shots = crosslines[inlines == inline], words["shot"][area.traces[inlines == inline]]
    sign = -1 if np.dot(along - along.mean(), shots - shots.mean()) < -1e-6 else 1
    return Cut(GridLine("inline", inline), sign, 1 - int((sign * along).min()))


def counted_spacing(area: Geometry, options: ImportOptions) -> float:
    """As on any line, half the receiver step: for a counted inline whose bins differ. Else 0."""
    if options.inline is None or options.cmp_spacing or not area.is_fitted:
        return 0.0
    assert area.grid
    assert area.stations
    spacing = receiver_spacing(area.stations) / 2
    return spacing if 1.5 < spacing / abs(area.grid.along) < 4.5 else 0.0


def cut_geometry(area: Geometry, cut: Cut, spacing: float) -> Geometry:
    """The line's geometry. Its CMPs are `spacing` apart or, for 0, as far as the grid says."""
    grid, line = area.grid, cut.line
    assert grid
    assert area.is_behind is not None
    is_inline = line.kind == "inline"
    known = line.number in (grid.inlines if is_inline else grid.crosslines)
    rows = rows_of_bins(area, grid.cmps_on(line) if known else np.empty(0, int))
    if not rows.size:
        raise no_such_line(line, grid.numbers(area.cmps)[not is_inline])
    step, numbers = (grid.along, grid.crosslines) if is_inline else (grid.across, grid.inlines)
    half_spans, is_behind = area.half_spans[rows], area.is_behind[rows]
    if area.stations:
        half_spans = half_spans_along(area.stations.take(rows), cut.sign * step)
        # Signs from the offset word stand, but only along the inlines that they were meant for.
        if not is_inline or np.array_equal(is_behind, area.half_spans[rows] < -1e-9):
            is_behind = half_spans < -1e-9
    offsets, cmp_of = area.offsets[rows] * (1 - 2 * is_behind), cut.cmps(area.cmp_of[rows])
    order = np.lexsort((offsets, cmp_of))
    rows, cmps = rows[order], np.unique(cmp_of)
    spacing = spacing or abs(step) * grid.is_to_scale
    positions = (cmps - cmps[0]) / numbers.step * spacing if spacing or cmps.size == 1 else None
    return replace(
        area, traces=area.traces[rows], cmp_of=cmp_of[order], offsets=offsets[order],
        half_spans=half_spans[order], stations=area.stations and area.stations.take(rows),
        cmps=cmps, positions=positions, grid=None, numbering=None, is_behind=None,
        surface={name: values[rows] for name, values in area.surface.items()},
    )  # fmt: skip


def describe_wide_azimuths(geometry: Geometry, is_used: Array | bool = True) -> str:
    """A clause on how many of a line's longer offsets point well away from it, or "" if few do."""
    if geometry.stations is None:
        return ""
    distances = geometry.stations.distance * is_used
    is_long = distances > distances.max() / 3
    cosines = np.minimum(2 * np.abs(geometry.half_spans[is_long]) / distances[is_long], 1)
    angles = np.degrees(np.arccos(cosines))
    if not angles.size or (share := np.mean(angles > _WIDE_ANGLE)) <= _WIDE_SHARE:
        return ""
    return (
        f"{share:.0%} of the longer offsets point more than {_WIDE_ANGLE}° away from the line, and "
        f"up to {angles.max():.0f}°"
    )


def azimuth_warning(geometry: Geometry, line: GridLine) -> str:
    """What the 2-D methods' user must know of a line's azimuths, or ""."""
    assumed = "the inversion and the depth methods take all rays to lie under the line"
    if geometry.stations is None:
        return f"Without coordinates, the azimuths on {line} are unknown, and {assumed}."
    wide = describe_wide_azimuths(geometry)
    return wide and (
        f"The azimuths on {line} are too wide for 2-D methods: {wide}. Picks and the stack hold, "
        f"but {assumed}."
    )
