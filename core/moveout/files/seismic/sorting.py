"""A line's traces by shot, receiver or common offset. Shots need no geometry."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from moveout.base import Array, Axis, Gather, Quantity, Sampling
from moveout.files.seismic.geometry.cmps import Geometry
from moveout.files.seismic.geometry.course import group_means, group_numbers
from moveout.files.seismic.geometry.spread import shots_and_channels
from moveout.files.seismic.survey import Survey

GatherDomain = Literal["shot", "receiver", "offset"]
_MOST_TRACES, _RECORD_TRACES = 5000, 500


@dataclass(frozen=True, eq=False)
class SortedTraces:
    """The gathers of one domain: `keys` name them, and `places` lay out each trace in its own."""

    survey: Survey
    keys: Axis
    members: Array
    traces: Array
    places: Axis

    @cached_property
    def _sorted(self) -> tuple[Array, Array]:
        order = np.argsort(self.members, kind="stable")
        return order, np.searchsorted(self.members[order], np.arange(self.keys.values.size + 1))

    @property
    def fullest(self) -> int:
        """The index of the gather with the most traces."""
        return int(np.diff(self._sorted[1]).argmax())

    def rows(self, index: int) -> Array:
        """The indexes into `traces` of the gather at `keys.values[index]`, rising."""
        order, starts = self._sorted
        return order[starts[index] : starts[index + 1]]

    def ordered_rows(self, index: int) -> Array:
        """The `rows` that `gather` shows, in its order. A huge gather is thinned."""
        rows = self.rows(index)
        rows = rows[np.argsort(self.places.values[rows], kind="stable")]
        return rows[:: 1 + rows.size // _MOST_TRACES]

    def gather(self, index: int) -> tuple[Gather, Axis]:
        """The gather at `keys.values[index]`, whose `offsets` are places on the axis returned."""
        rows = self.ordered_rows(index)
        traces, places = self.survey.traces, self.places.values[rows]
        time = traces.time if traces.interval else Sampling(0, 1, traces.samples)
        axis = Axis(self.places.name, self.places.quantity, places)
        return Gather(traces.read(self.traces[rows]), time, places), axis


def sort_traces(survey: Survey, domain: GatherDomain) -> SortedTraces:
    """The line's traces grouped into shot, receiver or common-offset gathers."""
    if domain == "shot" and survey.problem:
        return _by_record(survey)
    geometry = survey.geometry
    places = Axis("Offset", Quantity.LENGTH, geometry.offsets)
    if domain == "offset":
        survey.require_line()
        members = _offset_classes(geometry)
        keys = Axis("Offset", Quantity.LENGTH, group_means(members, geometry.offsets))
        places = Axis("CMP", Quantity.NUMBER, geometry.cmp_of)
        return SortedTraces(survey, keys, members, geometry.traces, places)
    shots = survey.traces.words["shot"][geometry.traces]
    if domain == "shot" and (np.ptp(shots) > 0 or geometry.cmps.size == 1):
        values, members = np.unique(shots, return_inverse=True)
        return SortedTraces(
            survey, Axis("Shot", Quantity.NUMBER, values), members, geometry.traces, places
        )
    along = (survey.ends.receiver if domain == "receiver" else survey.ends.source).along
    width = survey.spacing
    members = group_numbers(np.round((along - along.min()) / width))
    keys = Axis(f"{domain.title()} at", Quantity.LENGTH, group_means(members, along))
    return SortedTraces(survey, keys, members, geometry.traces, places)


def _offset_classes(geometry: Geometry) -> Array:
    """A class for each nominal offset or, if offsets do not cluster, for each step within a CMP."""
    offsets = geometry.offsets
    steps = np.diff(offsets)[np.diff(geometry.cmp_of) == 0]
    if not steps.any():
        return group_numbers(offsets)
    width, distinct = float(np.median(steps[steps > 0])), np.unique(offsets)
    gaps = np.diff(distinct)
    fold = np.unique(geometry.cmp_of, return_counts=True)[1].max()
    starts = distinct[1:][gaps > np.sort(gaps)[-min(fold - 1, gaps.size)] / 2]
    members = np.searchsorted(starts, offsets, side="right")
    if np.abs(offsets - group_means(members, offsets)[members]).max() > width / 4:
        members = np.floor((offsets - offsets.min()) / width + 0.25)
    return group_numbers(members)


def _by_record(survey: Survey) -> SortedTraces:
    traces = np.flatnonzero(survey.traces.seismic)
    shots, name = shots_and_channels(survey.traces.words[traces])[0], "Shot"
    sizes = np.unique(shots, return_counts=True)[1]
    if sizes.size > max(traces.size / 2, 1) or sizes.max() > _MOST_TRACES:
        shots, name = 1 + traces // _RECORD_TRACES * _RECORD_TRACES, "From trace"
    values, members = np.unique(shots, return_inverse=True)
    places = Axis("Trace in the file", Quantity.NUMBER, traces + 1)
    return SortedTraces(survey, Axis(name, Quantity.NUMBER, values), members, traces, places)
