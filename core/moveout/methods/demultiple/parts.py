"""A CMP parted into primaries and multiples, and what cannot be parted on a line."""

from dataclasses import dataclass, replace

import numpy as np

from moveout.base import Drawable, Gather, Unit, counted, place_name
from moveout.base.plots import Figure
from moveout.earth import nmo
from moveout.files import Survey
from moveout.methods.conditioning import (
    Processing,
    band_pass_only,
    cmp_radon,
    filter_and_gain,
    live_rows,
)
from moveout.methods.demultiple.plots import multiples_plots
from moveout.methods.radon import MIN_RADON_OFFSETS, Radon, can_demultiple

_FEW_TRACES = 0.25
"""The tapering ends of a line hold less than this share of its traces."""


@dataclass(frozen=True, eq=False)
class MultipleParts(Drawable):
    """Two gathers, `primaries` and `multiples`, that add up to the `whole` one of a `cmp`.

    They are not NMO-corrected, and have the band-pass but no gain. `radon.panel` holds the
    parabolas `[q, τ]`, and `warnings` say where multiples cannot be told from primaries.
    """

    cmp: int
    whole: Gather
    primaries: Gather
    multiples: Gather
    radon: Radon
    processing: Processing

    @property
    def summary(self) -> str:
        removed, whole = (energy_of(one) for one in (self.multiples, self.whole))
        return f"{100 * removed / (whole or 1):.0f}% of the energy removed"

    @property
    def warnings(self) -> list[str]:
        return self.radon.curvatures.describe_limits(self.processing.demultiple)

    def flattened(self, part: str) -> Gather:
        """The "whole" gather, its "primaries" or its "multiples", with the primaries flat."""
        gather: Gather = getattr(self, part)
        if picks := self.processing.demultiple.velocities:
            law = picks.moveout_at(self.cmp, gather.time.values)
            return nmo(gather, law, self.processing.stretch)
        return gather

    def __repr__(self) -> str:
        return f"<MultipleParts of {place_name(self.cmp)}: {self.summary}>"

    def _description(self, unit: Unit) -> Figure:
        return Figure(self.summary.capitalize(), unit, [multiples_plots(self)])


def energy_of(gather: Gather) -> float:
    return float(np.square(gather.traces, dtype=float).sum())


def separate_multiples(survey: Survey, cmp: int, processing: Processing) -> MultipleParts:
    """A CMP's parts, by the demultiple of `processing`."""
    gather, radon = cmp_radon(survey, cmp, processing)
    band = band_pass_only(processing)
    whole, multiples = (filter_and_gain(one, band) for one in (gather, radon.multiples))
    primaries = replace(whole, traces=whole.traces - multiples.traces)
    return MultipleParts(cmp, whole, primaries, multiples, radon, processing)


def demultiple_warnings(survey: Survey, processing: Processing) -> list[str]:
    """Where the line's fold cannot separate multiples, or in mid-line its offsets or picks."""
    if not processing.demultiple:
        return []
    geometry, is_live = survey.geometry, live_rows(survey, processing)
    starts = np.searchsorted(geometry.cmp_of, survey.cmps[1:])
    groups = zip(np.split(geometry.offsets, starts), np.split(is_live, starts), strict=True)
    is_usable = np.array([can_demultiple(offsets[live]) for offsets, live in groups])
    warnings = []
    if survey.fold[~is_usable].sum() > _FEW_TRACES * survey.fold.sum():
        warnings.append(
            f"The fold is too low to separate multiples at {(~is_usable).sum()} of "
            f"{counted(survey.cmps.size, 'CMP')}: with fewer than {MIN_RADON_OFFSETS} live "
            "offsets, a gather is left as it is."
        )
    if is_usable.any():
        usable = survey.cmps[is_usable]
        cmp = int(usable[np.abs(usable - survey.middle_cmp).argmin()])
        warnings += separate_multiples(survey, cmp, processing).warnings
    return warnings
