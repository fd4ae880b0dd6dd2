"""Removing a model's delays from the data: equations 10 and 11 of Toldi's near-surface paper."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial

import numpy as np

from moveout.base import (
    Array,
    Gather,
    Progress,
    Quantity,
    Unit,
    kernel,
    remove_delays,
    require,
    silent,
)
from moveout.earth import FlatLayers, Picks, Statics, cross_layer, reflect_rays
from moveout.files import PathLike, Survey
from moveout.methods.conditioning import Processing, read_retimed
from moveout.methods.inversion import AnyInversion, LayeredAnomaly
from moveout.methods.stacking import write_prestack

_MOST_LAYERS, _REFLECTORS, _DEEP_REFLECTORS = 64, 48, 12
_KEPT_SAMPLES = 2**24
_GRAZING = 0.97
"""Rays with a larger sine run along a layer, as head waves do, and stand for no reflection."""


@dataclass(frozen=True, eq=False)
class Correction:
    """The delays that the part of a model above `depth` causes: by rays, or `static`."""

    model: LayeredAnomaly
    static: bool = False
    depth: float = math.inf

    def __post_init__(self) -> None:
        require(self.depth > 0, "The depth to correct down to must be positive.")

    def describe(self, unit: Unit) -> str:
        is_whole = self.depth >= self.model.edges[-1]
        depth = unit.show(self.depth, Quantity.LENGTH)
        layers = "all layers" if is_whole else f"the layers above {depth}"
        return f"{'static' if self.static else 'dynamic'} corrections from {layers}"

    def delays(self, sources: Array, receivers: Array, offsets: Array, times: Array) -> Array:
        """Δt `[trace, time]` of the reflection that, without the anomaly, arrives at each time."""
        if self.static:
            both = np.interp([sources, receivers], *self.vertical_delay).sum(axis=0)
            return np.repeat(both[:, None], times.size, axis=1)
        model, depths = self._layered, self._reflectors(float(times.max()))
        velocities = 1 / model.background
        layers = FlatLayers(model.edges[1:], velocities)
        distinct, which = np.unique(np.abs(offsets), return_inverse=True)
        rays = reflect_rays(layers, distinct.repeat(depths.size), np.tile(depths, distinct.size))
        parameters = np.abs(rays.legs[:, 1]).reshape(-1, depths.size)[which]
        arrivals = rays.times.reshape(-1, depths.size)[which]
        spans = np.divide(receivers - sources, np.abs(offsets), 0.0 * offsets, where=offsets != 0)
        along = np.zeros(arrivals.shape)
        _integrate(
            (sources + receivers) / 2, spans, parameters, depths, model.edges, velocities,
            float(model.y[0]), float(model.y[1] - model.y[0]), model.dw, along,
        )  # fmt: skip
        reached = np.minimum(np.searchsorted(layers.bases, depths), velocities.size - 1)
        usable = parameters * np.maximum.accumulate(velocities)[reached] < _GRAZING
        usable[:, -1] = True
        # Where reflections cross, the deeper wins: the shallower is stretched past use.
        arrivals = np.where(usable, arrivals, np.inf)
        usable &= arrivals <= np.minimum.accumulate(arrivals[:, ::-1], axis=1)[:, ::-1]
        rows = zip(arrivals, along, usable, strict=True)
        return np.array([np.interp(times, t[kept], delay[kept]) for t, delay, kept in rows])

    def delays_on(self, survey: Survey, rows: Array, times: Array) -> Array:
        """The same, for these rows of a survey's geometry."""
        sources, receivers = (end.along[rows] for end in survey.ends)
        return self.delays(sources, receivers, survey.geometry.offsets[rows], times)

    @cached_property
    def vertical_delay(self) -> tuple[Array, Array]:
        """The distances along the line, and the one-way delay straight down at each."""
        # A copy, or `np.interp` would make one of the whole line for every gather.
        return np.array(self.model.y, float), self.model.vertical_delay(self.depth)

    @cached_property
    def _layered(self) -> LayeredAnomaly:
        """The model on an even grid along the line, in few layers, and emptied below `depth`."""
        whole = self.model
        edges = whole.edges[:: math.ceil(whole.background.size / _MOST_LAYERS)]
        model = whole.between(np.union1d(edges, np.minimum(whole.edges[-1], [self.depth, np.inf])))
        count = round(np.ptp(whole.y) / np.quantile(np.diff(whole.y), 0.25)) + 1
        y = np.linspace(whole.y[0], whole.y[-1], min(count, 20 * whole.y.size))
        dw = np.array([np.interp(y, whole.y, layer) for layer in model.dw])
        return replace(model, y=y, dw=dw * (model.edges[:-1, None] < self.depth))

    def _reflectors(self, latest: float) -> Array:
        """The depths at which delays are found: in and between the layers, and on to `latest`."""
        edges = self._layered.edges
        parts = math.ceil(_REFLECTORS / (edges.size - 1))
        within = np.interp(
            np.arange(1, parts * (edges.size - 1) + 1) / parts, range(edges.size), edges
        )
        deepest = max(latest / 2 / self._layered.background.min(), 1.1 * edges[-1])
        return np.append(within, np.geomspace(edges[-1], deepest, _DEEP_REFLECTORS + 1)[1:])


class CorrectedSurvey(Survey):
    """A line as it reads with its statics, and a model's delays if any, removed.

    NMO that `processing` undoes is undone first. So analyse this with `remaining`, which leaves
    those steps out. Only `trace` still gives what the file holds.
    """

    def __init__(
        self, survey: Survey, correction: Correction | None, processing: Processing | None = None
    ) -> None:
        vars(self).update(vars(survey))
        self._uncorrected, self.correction = survey, correction
        self._processing = processing or Processing()
        self.remaining = replace(self._processing, undo_nmo=Picks(), statics=Statics())
        self._read = read = partial(_read_corrected, survey, correction, self._processing)
        # Supergathers and repeated scans come back to a CMP, and its rays cost more than its read.
        kept = max(_KEPT_SAMPLES // (int(survey.fold.max() + 1) * survey.time.count), 16)
        self._read_cmp = lru_cache(kept)(lambda cmp: read(survey.rows(cmp)))

    def __reduce__(self) -> tuple[object, ...]:
        """Another machine gets the recipe, and none of the gathers that are kept here."""
        return CorrectedSurvey, (self._uncorrected, self.correction, self._processing)

    def read(self, rows: Array) -> Array:
        return self._read(rows)

    def gather(self, cmp: int, width: int = 1) -> Gather:
        members, rows = self.members(cmp, width), self.rows(cmp, width)
        cmps = np.unique(self.geometry.cmp_of[members]).tolist()
        traces = np.vstack([self._read_cmp(one) for one in cmps])
        return Gather(traces[rows - members.start], self.time, self.geometry.offsets[rows])

    def describe(self) -> str:
        """What was done to the traces."""
        steps = (
            "NMO undone" * bool(self._processing.undo_nmo),
            "residual statics removed" * bool(self._processing.statics),
            self.correction.describe(self.unit) if self.correction else "",
        )
        return ", ".join(filter(None, steps))

    def __repr__(self) -> str:
        return f"<CorrectedSurvey of {self.name}: {self.describe() or 'uncorrected'}>"


def _read_corrected(
    survey: Survey, correction: Correction | None, processing: Processing, rows: Array
) -> Array:
    traces, time = read_retimed(survey, rows, processing), survey.time
    if not correction:
        return traces
    return remove_delays(traces, time, correction.delays_on(survey, rows, time.values))


def correct(
    survey: Survey,
    model: AnyInversion | LayeredAnomaly,
    processing: Processing | None = None,
    *,
    static: bool = False,
    depth: float = math.inf,
) -> CorrectedSurvey:
    """The line without the delays of the model above `depth`. Traces change as they are read.

    `depth` is in metres. The delays follow each reflection's rays; `static` ones shift whole
    traces. Give the `processing` that the horizons were picked with, so that its statics go too.

    >>> moveout.correct(survey, moveout.invert(survey, horizons)).gather(40).plot()
    """
    survey.positions  # noqa: B018  It raises if the CMP spacing is unknown.
    return CorrectedSurvey(survey, Correction(LayeredAnomaly.of(model), static, depth), processing)


def write_corrected(
    path: PathLike,
    line: CorrectedSurvey,
    inputs: Iterable[PathLike] = (),
    *,
    progress: Progress = silent,
) -> None:
    """Write the corrected traces as SEG-Y, in the file's order and with no gain, filter or mute.

    `inputs` are further files that must not be overwritten.

    >>> moveout.write_corrected("corrected.sgy", line.correct())
    """
    write_prestack(path, line, [f"Moveout: {line.describe() or 'uncorrected'}"], inputs, progress)


@kernel
def _integrate(
    midpoints: Array,
    spans: Array,
    parameters: Array,
    depths: Array,
    edges: Array,
    velocities: Array,
    first: float,
    step: float,
    dw: Array,
    delays: Array,
) -> None:
    """Equation 10: sum Δw dz / cos θ up both legs from each reflection point, node by node."""
    last = dw.shape[1] - 1.000001
    for trace in range(midpoints.size):
        centre = (midpoints[trace] - first) / step
        for k in range(depths.size):
            p, total = parameters[trace, k], 0.0
            nodes_per_metre = spans[trace] / step
            below = max(depths[k] - edges[-1], 0.0)
            apart = cross_layer(below, p * velocities[-1])[1] * nodes_per_metre
            for layer in range(velocities.size - 1, -1, -1):
                height = min(edges[layer + 1], depths[k]) - edges[layer]
                if height <= 0:
                    continue
                length, run = cross_layer(height, p * velocities[layer])
                run *= nodes_per_metre
                pieces = int(min(abs(run), last)) + 1
                for piece in range(pieces):
                    for side in (-1, 1):
                        at = centre + side * (apart + run * (piece + 0.5) / pieces)
                        at = min(max(at, 0.0), last)
                        node = int(at)
                        rise = dw[layer, node + 1] - dw[layer, node]
                        total += (dw[layer, node] + (at - node) * rise) * length / pieces
                apart += run
            delays[trace, k] = total
