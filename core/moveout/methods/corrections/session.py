"""A session's line with an anomaly's delays removed.

A `CorrectedSurvey` keeps the gathers that it has read, which the cache could not count. So no job
returns one: each makes its own from a `Correction`, and lets it go.
"""

import math
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from moveout.base import Job, Progress, job, require
from moveout.files import SortedTraces, Survey, sort_traces
from moveout.methods.conditioning import Processing
from moveout.methods.corrections.comparison import (
    AnalysisComparison,
    SectionComparison,
    corrected_stack,
    offset_section,
    repick,
)
from moveout.methods.corrections.delays import CorrectedSurvey, Correction
from moveout.methods.horizons import current_horizon
from moveout.methods.inversion import GriddedAnomaly, InversionSession, noting_failure
from moveout.methods.part import result
from moveout.methods.picking import stacking_picks


class CorrectionsSession(InversionSession):
    def correct(
        self,
        static: bool = False,
        above: str | float = math.inf,
        model: GriddedAnomaly | None = None,
    ) -> CorrectedSurvey:
        """The prestack line without the anomaly's delays, or any statics that are removed.

        The delays follow each reflection's rays; `static` ones shift whole traces. They are those
        of `invert()`, or of a `model` from `read_anomaly`, `above` a depth in metres or the
        inverted horizon of that name.

        >>> moveout.write_corrected("corrected.sgy", line.correct(above="H1"))
        """
        correction = self.run(anomaly_correction(self, above, model, static))
        return CorrectedSurvey(self.survey, correction, self.work.processing)

    @result
    def corrected_stacks(
        self, above: str | float = math.inf, model: GriddedAnomaly | None = None
    ) -> Job[SectionComparison]:
        """The stack `[cmp, time]`: `uncorrected`, and after `static` and `dynamic` corrections.

        All three use the same smoothed picks. `above` and `model` are as for `correct`.

        >>> line.corrected_stacks().plot()
        """
        stacks = _three_ways(self, above, model, corrected_stack, stacking_picks(self))
        return job(SectionComparison, *stacks)

    @result
    def corrected_sections(
        self,
        offset: float | None = None,
        above: str | float = math.inf,
        model: GriddedAnomaly | None = None,
    ) -> Job[SectionComparison]:
        """As `corrected_stacks`, for the constant-offset section nearest `offset`, in metres.

        By default that is a far one, where static and dynamic corrections differ most.

        >>> line.corrected_sections(offset=300).dynamic.plot()
        """
        by_offset = job(sort_traces, self.survey, "offset")
        wanted = job(far_offset, self.survey) if offset is None else offset
        recorded = job(_recorded_offset, by_offset, wanted)
        sections = _three_ways(self, above, model, offset_section, by_offset, recorded)
        return job(SectionComparison, *sections, recorded)

    @result
    def corrected_analyses(
        self,
        name: str,
        supergather: int = 0,
        above: str | float = math.inf,
        model: GriddedAnomaly | None = None,
    ) -> Job[AnalysisComparison]:
        """A horizon picked afresh: `uncorrected`, and after `static` and `dynamic` corrections.

        Each has the `scatter` of its stacking slowness, as a fraction, which a good model lowers.
        `supergather` CMPs are merged; by default as many as the horizon was picked on.

        >>> line.corrected_analyses("H2").dynamic.scatter
        """
        horizon = current_horizon(self, name)
        analyses = _three_ways(self, above, model, repick, horizon, supergather)
        return job(AnalysisComparison, *analyses)


def anomaly_correction(
    line: CorrectionsSession,
    above: str | float = math.inf,
    model: GriddedAnomaly | None = None,
    static: bool = False,
) -> Job[Correction]:
    """The delays that `correct` removes."""
    return job(Correction.of, model or noting_failure(line.invert.job()), static, above)


def far_offset(survey: Survey) -> float:
    """The recorded offset nearest to four fifths of the cable."""
    offsets = survey.geometry.offsets
    return float(offsets[np.abs(np.abs(offsets) - 0.8 * survey.cable).argmin()])


def _recorded_offset(by_offset: SortedTraces, offset: float) -> float:
    require(math.isfinite(offset), f"The offset (`offset`) must be a finite number, not {offset}.")
    return float(by_offset.keys.values[by_offset.keys.nearest(offset)])


def _three_ways(
    line: CorrectionsSession,
    above: str | float,
    model: GriddedAnomaly | None,
    make: Callable[..., Any],
    *given: Hashable,
) -> list[Job]:
    """`make(corrected line, *given, progress)` with no correction, a static and a dynamic one."""
    corrections = None, *(anomaly_correction(line, above, model, one) for one in (True, False))
    survey, processing = line.survey, line.work.processing
    return [job(_on_corrected, make, survey, one, processing, *given) for one in corrections]


def _on_corrected(
    make: Callable[..., Any],
    survey: Survey,
    correction: Correction | None,
    processing: Processing,
    *given: Any,
    progress: Progress,
) -> Any:
    return make(CorrectedSurvey(survey, correction, processing), *given, progress)
