"""Removing a model's delays from the data: equations 10 and 11 of Toldi's near-surface paper."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import Self

import numpy as np

from moveout.base import Array, Gather, Progress, Quantity, Unit, remove_delays, require, silent
from moveout.earth import EarthModel, Picks, Statics
from moveout.files import PathLike, Survey
from moveout.methods.conditioning import Processing, read_without_datum, without_demultiple
from moveout.methods.corrections.table import DelayTable
from moveout.methods.inversion import AnyInversion, GriddedAnomaly, Inversion
from moveout.methods.stacking import write_prestack

AnyAnomaly = AnyInversion | GriddedAnomaly | EarthModel
"""What can be corrected for."""

_KEPT_SAMPLES = 2**24


@dataclass(frozen=True, eq=False)
class Correction:
    """The delays that the anomaly of an `earth` causes: by rays, or `static`.

    Only the part `above` a depth counts, or above the inverted horizon that has the number
    `interface` and this name.
    """

    earth: EarthModel
    static: bool = False
    above: str | float = math.inf
    interface: int = 0

    @classmethod
    def of(cls, model: AnyAnomaly, static: bool = False, above: str | float = math.inf) -> Self:
        interface = 0
        if isinstance(above, str):
            require(isinstance(model, AnyInversion), "This model has no horizons. Give a depth.")
            fits = getattr(model, "fits", ())
            names = [fit.name for fit in fits]
            require(
                above in names,
                f"{above} was not inverted, so its depth is unknown. Correct above one of the "
                f"inverted {', '.join(names)} (`above`).",
            )
            interface = names.index(above)
            if isinstance(model, Inversion):
                above = float(np.median(fits[interface].depths))
        require(
            isinstance(above, str) or above > 0, "The depth to correct down to must be positive."
        )
        model = GriddedAnomaly.of(model) if isinstance(model, Inversion) else model
        return cls(
            model if isinstance(model, EarthModel) else model.earth, static, above, interface
        )

    def __reduce__(self) -> tuple[object, ...]:
        """Another machine traces its own rays."""
        return Correction, (self.earth, self.static, self.above, self.interface)

    def describe(self, unit: Unit) -> str:
        above = (
            self.above if isinstance(self.above, str) else unit.show(self.above, Quantity.LENGTH)
        )
        is_whole = not isinstance(self.above, str) and self.above >= self._bottom
        layers = "all layers" if is_whole else f"the layers above {above}"
        return f"{'static' if self.static else 'dynamic'} corrections from {layers}"

    def delays(
        self, sources: Array, receivers: Array, offsets: Array, times: Array,
        reach: tuple[float, float] | None = None,
    ) -> Array:  # fmt: skip
        """Δt `[trace, time]` of the reflection that, without the anomaly, arrives at each time.

        Calls that state one `reach`, the longest offset and the latest time, share their rays.
        """
        shifts = np.interp([sources, receivers], *self._shifts).sum(axis=0)[:, None]
        if self.static:
            return np.repeat(shifts, times.size, axis=1)
        reach = reach or (float(np.abs(offsets).max()), float(times.max()))
        if reach not in self._tables:
            table = DelayTable(self._counted, float(self._base.max()), *reach)
            self._tables.setdefault(reach, table)
        return shifts + self._tables[reach].at(sources, receivers, offsets, times)

    def delays_on(self, survey: Survey, rows: Array, times: Array) -> Array:
        """The same, for these rows of a survey's geometry."""
        sources, receivers = (end.along[rows] for end in survey.ends)
        offsets = survey.geometry.offsets[rows]
        return self.delays(sources, receivers, offsets, times, (survey.cable, survey.time.last))

    @cached_property
    def vertical_delay(self) -> tuple[Array, Array]:
        """The distances along the line, and the one-way delay straight down at each."""
        earth = self._counted
        y, z = earth.y.values, earth.z.values
        change = np.expm1(earth.anomaly) / earth.background.velocity(y, z).values
        heights = np.clip(z + earth.z.step / 2 - earth.ground(y)[:, None], 0, earth.z.step)
        # A copy, or `np.interp` would make one of the whole line for every gather.
        return np.array(y, float), np.sum(change * heights, axis=1)

    @cached_property
    def _shifts(self) -> tuple[Array, Array]:
        """The delays that are the same at all times. The mean surface delay is the trend's."""
        surface, y = self.earth.delays - self.earth.delays.mean(), np.array(self.earth.y.values)
        return y, surface + (self.vertical_delay[1] if self.static else 0)

    @cached_property
    def _tables(self) -> dict[tuple[float, float], DelayTable]:
        return {}

    @property
    def _bottom(self) -> float:
        """The last two nodes are emptied, or they would be held for ever below the model."""
        return self.earth.z.last - 1.5 * self.earth.z.step

    @property
    def _base(self) -> Array:
        if isinstance(self.above, str):
            return self.earth.tops(self.earth.y.values)[:, self.interface, None]
        return np.array([self.above])

    @cached_property
    def _counted(self) -> EarthModel:
        """The earth with no anomaly below the base."""
        z, base = self.earth.z, np.minimum(self._base, self._bottom)
        shares = np.clip((base - z.values) / z.step + 0.5, 0, 1)
        return replace(self.earth, anomaly=np.log1p(shares * np.expm1(self.earth.anomaly)))


class CorrectedSurvey(Survey):
    """A line as it reads with its statics, and a model's delays if any, removed.

    Any undoing of NMO, deconvolution and demultiple come first. So analyse this with `remaining`,
    which leaves those steps out. Only `trace` still gives what the file holds.
    """

    def __init__(
        self, survey: Survey, correction: Correction | None, processing: Processing | None = None
    ) -> None:
        vars(self).update(vars(survey))
        self._uncorrected, self.correction = survey, correction
        self._processing = processing or Processing()
        self.remaining = replace(
            without_demultiple(self._processing),
            undo_nmo=Picks(),
            statics=Statics(),
            decon_length=0.0,
        )
        self._read = read = partial(_read_corrected, survey, correction, self._processing)
        # Supergathers and repeated scans come back to a CMP, and its rays cost more than its read.
        kept = max(_KEPT_SAMPLES // (int(survey.fold.max() + 1) * survey.time.count), 16)
        self._read_cmp = lru_cache(kept)(lambda cmp: read(survey.rows(cmp)))

    def __reduce__(self) -> tuple[object, ...]:
        """Another machine gets the recipe, and none of the gathers that are kept here."""
        return CorrectedSurvey, (self._uncorrected, self.correction, self._processing)

    def read(self, rows: Array) -> Array:
        return self._read(rows)

    def gather(self, cmp: int, width: int = 1, inlines: int = 1) -> Gather:
        members, rows = self.members(cmp, width), self.rows(cmp, width)
        cmps = np.unique(self.geometry.cmp_of[members]).tolist()
        traces = np.vstack([self._read_cmp(one) for one in cmps])
        return Gather(traces[rows - members.start], self.time, self.geometry.offsets[rows])

    def describe(self) -> str:
        """What was done to the traces."""
        steps = (
            f"{self._processing.killed} killed" * bool(self._processing.killed),
            "NMO undone" * bool(self._processing.undo_nmo),
            "deconvolved" * bool(self._processing.decon_length),
            "multiples removed" * bool(self._processing.demultiple),
            "residual statics removed" * bool(self._processing.statics),
            self.correction.describe(self.unit) if self.correction else "",
        )
        return ", ".join(filter(None, steps))

    def __repr__(self) -> str:
        return f"<CorrectedSurvey of {self.name}: {self.describe() or 'uncorrected'}>"


def _read_corrected(
    survey: Survey, correction: Correction | None, processing: Processing, rows: Array
) -> Array:
    traces, time = read_without_datum(survey, rows, processing), survey.time
    if not correction:
        return traces
    return remove_delays(traces, time, correction.delays_on(survey, rows, time.values))


def correct(
    survey: Survey,
    model: AnyAnomaly,
    processing: Processing | None = None,
    *,
    static: bool = False,
    depth: float = math.inf,
) -> CorrectedSurvey:
    """The line without the delays of the model above `depth`. Traces change as they are read.

    `depth` is in metres. The delays follow each reflection's rays; `static` ones shift whole
    traces. Give the `processing` that the horizons were picked with, so that its statics go too.

    >>> moveout.correct(survey, line.invert()).gather(40).plot()
    """
    survey.positions  # noqa: B018  It raises if the CMP spacing is unknown.
    return CorrectedSurvey(survey, Correction.of(model, static, depth), processing)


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
