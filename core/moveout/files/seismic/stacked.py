"""A stacked section in time, as a line that has one trace at each CMP."""

from functools import cached_property

import numpy as np
from segyio import TraceField

from moveout.base import Array, GridLine, NeedsInput, Panel, cmp_axis, require, time_axis
from moveout.earth import MIN_VELOCITY
from moveout.files.seismic.geometry.cmps import Geometry, numbering_step
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.geometry.cutting import no_such_line
from moveout.files.seismic.options import ImportNotes
from moveout.files.seismic.section import Section
from moveout.files.seismic.segy.traces import apply_scalar
from moveout.files.seismic.surface import Surface, header_surface
from moveout.files.seismic.survey import Survey

_SCALAR, _CDP_X, _CDP_Y = TraceField.SourceGroupScalar, TraceField.CDP_X, TraceField.CDP_Y
_PLACES = (_CDP_X, _CDP_Y), (TraceField.SourceX, TraceField.SourceY)
_UNITS, _REPLACEMENT = TraceField.CoordinateUnits, TraceField.SubWeatheringVelocity

_SEA_LEVEL = 1e-9
"""As a datum, since a word of 0 states none."""


def is_stacked(survey: Survey) -> bool:
    """Whether a file that is no usable prestack line has one offset, and one trace to a CDP."""
    words = survey.traces.words
    return bool(
        survey.problem
        and not np.ptp(words["offset"])
        and np.unique(words["cdp"]).size == len(survey.traces) > 1
    )


class StackedSurvey(Survey):
    """The same file as a `survey` that `is_stacked`, so that a model can be hung under it.

    Its `surface` has the statics that were applied as if they were still to apply, since they lead
    from the floating datum of its line's picks to the flat one of its traces.
    """

    def __init__(self, survey: Survey) -> None:
        super().__init__(survey.traces, survey.options, ImportNotes())
        headers = Section(self.traces, np.empty(0), ())
        require(headers.domain != "depth", f"{self.name} is in depth already. Give one in time.")
        self.warnings = tuple(one for one in survey.warnings if one != str(survey.problem))
        self._order, cmps = self._choose_traces(headers.is_cube, survey.options.line)
        self.problem, self._geometry = None, self._one_trace_each(cmps)

    def _choose_traces(self, is_cube: bool, line: GridLine | None) -> tuple[Array, Array]:
        """The line's traces in order, and their CMPs. Of a cube, it is the one that is named."""
        words = self.traces.words
        traces, cmps = np.arange(words.size), words["cdp"]
        if is_cube:
            if not line:
                raise NeedsInput(
                    f"{self.name} is a 3-D stack, and this works along a line. Choose an inline or "
                    "a crossline (`inline`, `crossline`).",
                    "inline",
                )
            traces = np.flatnonzero(self.traces.live & (words[line.kind] == line.number))
            if not traces.size:
                raise no_such_line(line, words[line.kind][self.traces.live])
            cmps = words["crossline" if line.kind == "inline" else "inline"][traces]
        order = np.argsort(cmps)
        return traces[order], cmps[order].astype(np.int64)

    def _words(self, sizes: dict[int, str]) -> dict[int, Array]:
        return self.traces.header_words(self._order, sizes)

    def _one_trace_each(self, cmps: Array) -> Geometry:
        points = self._points()
        positions = None if points is None else np.append(0, np.cumsum(np.abs(np.diff(points))))
        if spacing := self.options.cmp_spacing:
            positions = (cmps - cmps[0]) / numbering_step(cmps) * spacing * self.unit.metres
        stations, zeros = None if points is None else Stations(points, points), np.zeros(cmps.size)
        return Geometry(self._order, cmps, zeros, zeros, stations, cmps, positions)

    def _points(self) -> Array | None:
        """Each trace's place on the map, if the headers give every one its own, as lengths."""
        sizes = {byte: "i4" for pair in _PLACES for byte in pair}
        words = self._words(sizes | {_SCALAR: "i2", _UNITS: "i2"})
        for pair in _PLACES:
            x, y = (apply_scalar(words[byte], words[_SCALAR]) for byte in pair)
            if np.diff(x + 1j * y).all() and words[_UNITS].max() <= 1:
                return np.asarray((x + 1j * y) * self.unit.metres)
        return None

    @cached_property
    def surface(self) -> Surface:
        stated = header_surface(self.traces, self.geometry.traces, self.unit)
        ground = stated.receiver_elevation
        nothing = Surface(*np.zeros((len(stated), ground.size)))
        datum = stated.receiver_datum if stated.receiver_datum.any() else stated.source_datum
        if ground.any() and self.replacement_velocity and not datum.any():
            datum = datum + _SEA_LEVEL
        return nothing._replace(
            source_elevation=ground, receiver_elevation=ground, receiver_datum=datum,
            source_static=stated.applied_static * ground.any(),
        )  # fmt: skip

    @property
    def replacement_velocity(self) -> float:
        """The headers' sub-weathering velocity in m/s, or 0."""
        velocity = float(np.median(self._words({_REPLACEMENT: "i2"})[_REPLACEMENT]))
        return velocity * self.unit.metres * (velocity > MIN_VELOCITY)

    def section(self) -> Panel:
        """The traces, `[cmp, time]`."""
        values = self.traces.read(self.geometry.traces)
        return Panel(values, cmp_axis(self.cmps), time_axis(self.time), "Amplitude")
