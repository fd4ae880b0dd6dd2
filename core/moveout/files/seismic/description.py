"""What a line or a 3-D survey holds, in words."""

from collections.abc import Iterator

import numpy as np

from moveout.base import Quantity, describe_range, place_name
from moveout.files.seismic.survey import Survey


def describe_line(survey: Survey) -> list[tuple[str, str]]:
    """Each fact's name and value, in the survey's unit."""
    traces, cmps = survey.traces, survey.cmps

    def length(metres: float) -> str:
        return survey.unit.show(metres, Quantity.LENGTH)

    rows = [
        ("File", f"{path.name}: {layout}")
        for path, layout in zip(survey.paths, traces.layouts, strict=True)
    ]
    rows += [
        ("Traces", f"{len(traces)}"),
        ("Samples", f"{traces.samples}"),
        ("Interval", f"{traces.interval:g} s" if traces.interval else "not stated"),
        ("Start", f"{traces.start:g} s"),
        ("Unit", survey.unit.plural),
    ]
    if survey.problem:
        rows.append(("CMPs", "none"))
    else:
        offsets, positions = survey.geometry.offsets, survey.geometry.positions
        numbered = [("CMPs", f"{cmps.size}, numbered {cmps[0]} to {cmps[-1]}")]
        rows += [("Line", f"{survey.line} of a 3-D survey")] * bool(survey.line)
        rows += _describe_grid(survey) if survey.grid.is_area else numbered
        rows += [
            ("Highest fold", f"{survey.fold.max()}"),
            ("Offsets", f"{length(offsets.min())} to {length(offsets.max())}"),
        ]
        if cmps.size > 1 and not survey.grid.is_area:
            spacing = "not stated" if positions is None else length(survey.spacing)
            rows.append(("CMP spacing", spacing))
        rows += _describe_surface(survey)
    return rows


def _describe_grid(survey: Survey) -> Iterator[tuple[str, str]]:
    grid, unit = survey.grid, survey.unit
    yield "Bins", f"{survey.cmps.size} with traces, of {grid.shape[0]} × {grid.shape[1]}"
    for name, numbers in (("Inlines", grid.inlines), ("Crosslines", grid.crosslines)):
        yield name, describe_range(numbers) + f", in steps of {numbers.step}" * (numbers.step > 1)
    along, across = (unit.show(size, Quantity.LENGTH) for size in grid.bin_size)
    sizes = f"{along} along the inlines, {across} across"
    yield "Bin size", sizes if grid.is_to_scale else "not stated"
    if grid.is_on_map:
        yield "Azimuth", f"{round(grid.azimuth, 2) % 360:g}° from north, along the inlines"
        yield from (("Corner", corner) for corner in describe_corners(survey))


def describe_corners(survey: Survey) -> Iterator[str]:
    """Each corner bin of a 3-D survey, with its centre's coordinates as the file has them."""
    grid, projection = survey.grid, survey.geometry.projection
    for cmp, point in zip(grid.corners, grid.point(grid.corners), strict=True):
        if projection:
            degrees = projection.arcseconds(np.asarray(point)) / 3600
            place = f"longitude {degrees.real:.7f}, latitude {degrees.imag:.7f}"
        else:
            x, y = point.real / survey.unit.metres, point.imag / survey.unit.metres
            place = f"x {x:z.2f}, y {y:z.2f}"
        yield place_name(cmp) + f": {place}" * grid.is_on_map


def _describe_surface(survey: Survey) -> Iterator[tuple[str, str]]:
    """The range of each kind of word that is not all zero."""
    surface = survey.surface
    elevations = surface.source_elevation, surface.receiver_elevation
    kinds = {
        "Elevations": (Quantity.LENGTH, elevations),
        "Source depth": (Quantity.LENGTH, [surface.source_depth]),
        "Uphole times": (Quantity.DELAY, [surface.source_uphole]),
        "Statics": (Quantity.DELAY, [surface.source_static, surface.receiver_static]),
        "Applied": (Quantity.DELAY, [surface.applied_static]),
    }
    for name, (quantity, words) in kinds.items():
        ends = min(one.min() for one in words), max(one.max() for one in words)
        if any(ends):
            text = " to ".join(dict.fromkeys(survey.unit.show(end, quantity) for end in ends))
            yield name, text + " of statics" * (name == "Applied")
