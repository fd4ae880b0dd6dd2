"""Automatic velocity picks: each CMP's primary trend, judged with those of its neighbours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from moveout.base import (
    Noted,
    Progress,
    map_gathers,
    mirrored_windows,
    neighbour_chains,
    part,
    require,
    silent,
)
from moveout.earth import Pick, Picks, VelocityFunction, adding_if_plausible
from moveout.files import Survey
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.picking.analysis_grid import separate_neighbours, spaced_cmps
from moveout.methods.picking.candidates import Candidates, Event, find_candidates
from moveout.methods.picking.notes import eta_notes, noise_notes
from moveout.methods.picking.trend import primary_trend
from moveout.methods.semblance import (
    SIGNIFICANT_EVIDENCE,
    EtaFit,
    Scan,
    find_events,
    fit_eta,
    log_spaced,
)

DEFAULT_CORRIDOR = 0.1
_STEP = 0.005
_FEWEST_FOR_TREND, _LINE_NEIGHBOURS = 3, 2
_CLEAR_MAJORITY = 3
_NEIGHBOUR_COST = 1.5
"""Each further gather is another chance for noise, so it raises the evidence that is needed."""
_BEYOND_DOUBT = 1.3 * SIGNIFICANT_EVIDENCE
"""An event with less evidence is looked for in the neighbouring gathers too."""


def find_picks(
    survey: Survey,
    processing: Processing,
    scan: Scan,
    picks: Picks,
    cmps: Sequence[int] | None = None,
    guide: Picks | None = None,
    corridor: float = DEFAULT_CORRIDOR,
    progress: Progress = silent,
) -> Noted[Picks]:
    """Automatic picks at `cmps`, or at `spaced_cmps`, with notes on what they were kept out of.

    They fit the user's own `picks`, and with a `guide` stay within the fraction `corridor` of it.
    Each CMP favours events near the median of its neighbours. If too few CMPs are asked for to
    give one, those round them are looked at too.
    """
    require(0 < corridor < 1, "The corridor is a fraction of the guide: give 0.1 for ±10%.")
    chosen = spaced_cmps(survey, processing) if cmps is None else sorted(set(cmps))
    seen = chosen
    if len(chosen) < _FEWEST_FOR_TREND:
        around = (separate_neighbours(survey, cmp, processing) for cmp in chosen)
        seen = sorted(set(chosen).union(*around))
    picker = _Picker(survey, processing, scan, picks, guide, corridor)
    searched = map_gathers(picker.candidates, seen, part(progress, 0, 0.7))
    candidates = dict(zip(seen, searched, strict=True))
    if survey.grid.is_area:
        misled = _outvoted(candidates)
        again = map_gathers(partial(picker.candidates, may_be_direct=False), misled, silent)
        candidates.update(zip(misled, again, strict=True))
    events = {cmp: one.events for cmp, one in candidates.items()}
    rough = Picks((cmp, picker.function(cmp, picker.trend(cmp, events[cmp]))) for cmp in seen)
    line = smoothed(rough) if len(rough) >= _FEWEST_FOR_TREND else None
    picked = list(map_gathers(partial(picker.pick, events, line), chosen, part(progress, 0.7, 1)))
    found = Picks(zip(chosen, (function for function, _ in picked), strict=True))
    found = _with_shallow_neighbours(found, scan.window)
    fits = [fit for _, own_fits in picked for fit in own_fits]
    return Noted(found, (*noise_notes([candidates[cmp] for cmp in chosen]), *eta_notes(fits)))


def _outvoted(candidates: Mapping[int, Candidates]) -> list[int]:
    """The few bins whose first arrivals look direct, where far more begin with a reflection.

    A bin has few near offsets, so one or two wrong breaks there make a hyperbola look straight.
    """
    direct = [cmp for cmp, one in candidates.items() if one.is_under_first_arrivals]
    reflected = sum(one.starts_with_reflection for one in candidates.values())
    return direct if reflected >= _CLEAR_MAJORITY * len(direct) else []


def _with_shallow_neighbours(picks: Picks, window: float) -> Picks:
    """Each function that lacks its neighbours' first reflections, with theirs scaled to fit it.

    At an end or an edge the shallow ones are on too few traces to be found. Without them the first
    deep velocity would be held up to the surface, and would spoil the top of the stack.
    """
    functions, filled = list(picks.values()), dict(picks)
    for cmp, axes in zip(picks, neighbour_chains(list(picks), _LINE_NEIGHBOURS), strict=True):
        first, lenders = picks[cmp].picks[0], list[VelocityFunction]()
        for chains in axes:
            around = [functions[one] for one in np.unique(chains) if one >= 0]
            gaps = (np.abs(one.times[1:] - first.time).min(initial=np.inf) for one in around)
            earlier = [one for one, gap in zip(around, gaps, strict=True) if gap < window]
            lenders += earlier if 2 * len(earlier) >= len(around) else []
        if not (first.automatic and lenders):
            continue
        lender = min(lenders, key=lambda function: function.times[0])
        scale = first.velocity / float(lender.at(first.time))
        for pick in reversed(lender.picks):
            if pick.time < first.time - 2 * window:
                borrowed = pick._replace(velocity=scale * pick.velocity, automatic=True)
                filled[cmp] = adding_if_plausible(filled[cmp], borrowed)
    return Picks(filled)


def pick_alone(
    survey: Survey, processing: Processing, scan: Scan, picks: Picks, cmp: int
) -> VelocityFunction:
    """A CMP's own picks with automatic ones between, quickly: with no trend from its neighbours."""
    picker = _Picker(survey, processing, scan, picks)
    found, _ = picker.pick({cmp: picker.candidates(cmp).events}, None, cmp)
    return merge_automatic(picks, Picks({cmp: found}), scan.window).own(cmp)


def merge_automatic(picks: Picks, found: Picks, window: float) -> Picks:
    """`picks` with those `found` in place of its automatic ones, but none near one made by hand."""
    merged = dict(picks)
    for cmp, function in found.items():
        kept = [pick for pick in picks.own(cmp) if not pick.automatic]
        merged[cmp] = VelocityFunction(kept)
        for pick in function:
            if pick.automatic and all(abs(pick.time - own.time) > 2 * window for own in kept):
                merged[cmp] = adding_if_plausible(merged[cmp], pick)
    return Picks(merged)


def smoothed(picks: Picks) -> Picks:
    """Each function replaced by the median of those around it."""
    if not picks:
        return picks
    every = np.concatenate([function.times for function in picks.values()])
    times = np.unique(np.quantile(every, np.linspace(0, 1, 60)))
    table = np.array([function.at(times) for function in picks.values()])
    table = np.median(table[mirrored_windows(list(picks), _LINE_NEIGHBOURS)], axis=1)
    return Picks(
        (cmp, VelocityFunction(zip(times, row, strict=True)))
        for cmp, row in zip(picks, table, strict=True)
    )


@dataclass(frozen=True)
class _Picker:
    """The steps of picking one CMP."""

    survey: Survey
    processing: Processing
    scan: Scan
    picks: Picks
    guide: Picks | None = None
    corridor: float = DEFAULT_CORRIDOR

    def candidates(self, cmp: int, may_be_direct: bool = True) -> Candidates:
        scan, inside = self.scan, None
        velocities = log_spaced(scan.vmin, scan.vmax, _STEP)
        if self.guide:
            guiding = self.guide.at(cmp, self.survey.time.values)
            ends = (1 - self.corridor) * guiding.min(), (1 + self.corridor) * guiding.max()
            velocities = log_spaced(*ends, _STEP)
            inside = np.abs(velocities[:, None] / guiding - 1) <= self.corridor
        given = self.survey, cmp, self.processing, velocities, scan.window, inside
        return find_candidates(*given, may_be_direct=may_be_direct)

    def trend(self, cmp: int, events: list[Event], line: Picks | None = None) -> list[Event]:
        neighbours = (line or Picks()).interpolated(cmp)
        return primary_trend(events, self._own(cmp), self.scan.window, neighbours, bool(self.guide))

    def function(self, cmp: int, events: list[Event]) -> VelocityFunction:
        automatic = (Pick(one.time, one.velocity, automatic=True) for one in events)
        return VelocityFunction([*automatic, *self._own(cmp)])

    def pick(
        self, events: Mapping[int, list[Event]], line: Picks | None, cmp: int
    ) -> tuple[VelocityFunction, list[EtaFit]]:
        """The CMP's picks, near the trend of the `line`; and their fits, if η is asked for."""
        chosen = self.trend(cmp, events[cmp], line)
        if marginal := [one for one in chosen if one.evidence < _BEYOND_DOUBT]:
            sure = (one for one in events[cmp] if one.evidence >= _BEYOND_DOUBT)
            tested = *sure, *self._supported(cmp, marginal)
            chosen = self.trend(cmp, [one for one in tested if one.is_certain], line)
        function = self.function(cmp, chosen)
        return self._with_eta(cmp, function) if self.scan.eta else (function, [])

    def _own(self, cmp: int) -> list[Pick]:
        return [pick for pick in self.picks.own(cmp) if not pick.automatic]

    def _with_eta(
        self, cmp: int, function: VelocityFunction
    ) -> tuple[VelocityFunction, list[EtaFit]]:
        gather, stretch = prepare(self.survey, cmp, self.processing), self.processing.stretch
        automatic = (pick for pick in function if pick.automatic)
        fits = [fit_eta(gather, pick, self.scan.window, stretch) for pick in automatic]
        return VelocityFunction([*(fit.pick for fit in fits), *self._own(cmp)]), fits

    def _supported(self, cmp: int, events: list[Event]) -> list[Event]:
        """The events, with the evidence of nearby gathers, which share reflections but not noise.

        It saves a shallow event that the stretch mute leaves on too few traces to prove itself.
        """
        survey, processing = self.survey, self.processing
        velocities = np.array([one.velocity for one in events])
        places = np.arange(len(events)), [survey.time.nearest(one.time) for one in events]
        evidence = np.array([one.evidence for one in events])
        for neighbour in separate_neighbours(survey, cmp, processing):
            gather = prepare(survey, neighbour, processing)
            found = find_events(gather, velocities, self.scan.window, processing.stretch)
            evidence += found.evidence[places] - _NEIGHBOUR_COST
        return [one._replace(evidence=total) for one, total in zip(events, evidence, strict=True)]
