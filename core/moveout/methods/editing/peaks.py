"""Edits that read the traces: snapping to the spectra's peaks, and refining to every CMP."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import ndimage

from moveout.base import (
    Array,
    Axis,
    Noted,
    Panel,
    Progress,
    Quantity,
    count_places,
    counted,
    map_gathers,
    refine_peak,
    snap_to_peak,
    time_axis,
)
from moveout.earth import Pick, Picks, VelocityFunction, adding_if_plausible, nmo, undo_nmo
from moveout.files import Survey
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.editing.choice import Choice, picks_in_force, times_in_force
from moveout.methods.semblance import SIGNIFICANT_EVIDENCE, find_events, log_spaced

_STEP = 0.005
_EVIDENCE_TO_SNAP = SIGNIFICANT_EVIDENCE / 2
"""A search round one pick gives noise fewer chances than a whole spectrum does."""
_WEAKEST_EVENT, _WINDOWS_APART = 0.25, 2


@dataclass(frozen=True)
class Traces:
    """A line's gathers, and the `window` (s) of their spectra."""

    survey: Survey
    processing: Processing
    window: float

    def events(self, cmp: int, guide: Picks, corridor: float) -> tuple[Panel, Array]:
        """The strength `[velocity, time]` of reflections round a guide, and their evidence.

        The guide's η is taken out of the gather first, so that the velocities suit it.
        """
        gather, stretch = prepare(self.survey, cmp, self.processing), self.processing.stretch
        law = guide.moveout_at(cmp, gather.time.values)
        if np.any(law.eta):
            gather = undo_nmo(nmo(gather, law, stretch), law.velocities)
        margin = 1 + 2 * _STEP  # A peak at the corridor's edge needs a trial beyond it.
        slowest, fastest = (
            law.velocities.min() * (1 - corridor),
            law.velocities.max() * (1 + corridor),
        )
        velocities = log_spaced(slowest / margin, fastest * margin, _STEP)
        found = find_events(gather, velocities, self.window, stretch)
        across = Axis("Velocity", Quantity.VELOCITY, velocities)
        strength = Panel(found.strength, across, time_axis(gather.time), "Strength")
        return strength, found.evidence


def snap(choice: Choice, traces: Traces, corridor: float, progress: Progress) -> Noted[Picks]:
    """Each pick at the nearest clear peak, within the `corridor` and half a window of it."""
    cmps = np.intersect1d(list(choice.free), traces.survey.cmps).tolist()
    tasks = [(cmp, choice.picks[cmp]) for cmp in cmps]
    found = map_gathers(partial(_nearest_peaks, traces, corridor), tasks, progress)
    moves: dict[tuple[int, Pick], Pick] = {}
    crossing = 0
    for cmp, peaks in zip(cmps, found, strict=True):
        peaks = {pick: peaks[pick] for pick in choice.free[cmp] if pick in peaks}
        while crossed := _crossed(choice.picks[cmp], peaks):
            crossing += len(crossed)
            peaks = {pick: peak for pick, peak in peaks.items() if pick not in crossed}
        moves |= {(cmp, pick): peak for pick, peak in peaks.items()}
    unclear = sum(map(len, choice.free.values())) - len(moves) - crossing
    reasons = {
        "there is no clear peak within the corridor": unclear,
        "times would meet or cross": crossing,
    }
    notes = (f"{counted(count, 'pick')} stayed: {why}." for why, count in reasons.items() if count)
    return Noted(choice.changing(lambda cmp, pick: moves.get((cmp, pick), pick)), tuple(notes))


def _nearest_peaks(
    traces: Traces, corridor: float, task: tuple[int, VelocityFunction]
) -> dict[Pick, Pick]:
    cmp, function = task
    strength, evidence = traces.events(cmp, Picks({cmp: function}), corridor)
    peaks = {}
    for pick in function:
        reaches = corridor * pick.velocity, traces.window / 2
        velocity, time = snap_to_peak(strength, pick.velocity, pick.time, *reaches)
        if (velocity, time) == pick[:2] and not _is_on_ridge(strength, pick):
            continue
        at = strength.across.nearest(velocity), strength.down.nearest(time)
        if evidence[at] >= _EVIDENCE_TO_SNAP and pick.time <= strength.down.values[-1]:
            peaks[pick] = pick._replace(time=round(time, 9), velocity=velocity)
    return peaks


def _is_on_ridge(strength: Panel, pick: Pick) -> bool:
    column, row = strength.across.nearest(pick.velocity), strength.down.nearest(pick.time)
    around = strength.values[max(column - 1, 0) : column + 2, row]
    return bool(strength.values[column, row] == around.max())


def _crossed(function: VelocityFunction, moves: dict[Pick, Pick]) -> set[Pick]:
    """The moved picks that would not stay between the picks above and below them."""
    times = [moves.get(pick, pick).time for pick in function]
    pairs = (function.picks[k : k + 2] for k in np.flatnonzero(np.diff(times) <= 0))
    return {pick for pair in pairs for pick in pair if pick in moves}


def refine(choice: Choice, traces: Traces, corridor: float, progress: Progress) -> Noted[Picks]:
    """Automatic picks at every CMP, within the `corridor` about the functions with hand picks.

    Without any hand pick, it lies about the whole field. Hand picks never move.
    """
    picks = choice.picks
    by_hand = Picks(
        (cmp, one) for cmp, one in picks.items() if not all(pick.automatic for pick in one)
    )
    guide, cmps = by_hand or picks, choice.spanned(traces.survey.cmps)
    found = map_gathers(partial(_reflections, traces, guide, corridor), cmps, progress)
    functions, unclear = dict(picks), 0
    for cmp, reflections in zip(cmps, found, strict=True):
        present = picks.get(cmp) or picks_in_force(picks, cmp, times_in_force(picks, cmp), True)
        kept = [one for one in present if not (one.automatic and choice.covers(cmp, one.time))]
        inside = [one for one in reflections if choice.covers(cmp, one.time)]
        function = _adding(VelocityFunction(kept), inside, traces.window)
        unclear += not inside
        filling = _guide_through(guide, cmp, function, corridor)
        inside = [one for one in filling if choice.covers(cmp, one.time)]
        functions[cmp] = _adding(function, inside, traces.window)
    about = "functions with hand picks" if by_hand else "automatic picks, as there are no others"
    notes = [f"The corridor lay about the {about}, at {count_places(guide)}."]
    if unclear:
        notes.append(f"At {counted(unclear, 'CMP')} no reflection was clear, so they follow it.")
    return Noted(Picks(functions), tuple(notes))


def _reflections(traces: Traces, guide: Picks, corridor: float, cmp: int) -> list[Pick]:
    """The clear peaks within the corridor, strongest first."""
    panel, evidence = traces.events(cmp, guide, corridor)
    strength, times = panel.values, panel.down.values
    size = 9, traces.survey.time.odd_count(traces.window)
    is_clear = (evidence >= SIGNIFICANT_EVIDENCE) & (strength > 0)
    is_peak = is_clear & (strength == ndimage.maximum_filter(strength, size))
    columns, rows = np.nonzero(is_peak & (times > traces.window))
    if not rows.size:
        return []
    velocities = panel.across.values[0] * np.exp(_STEP * refine_peak(strength[:, rows].T, columns))
    is_inside = np.abs(velocities / guide.at(cmp, times[rows]) - 1) <= corridor
    heights = strength[columns, rows] * is_inside
    order = np.argsort(-heights)[: np.sum(heights > _WEAKEST_EVENT * heights.max())]
    guiding = picks_in_force(guide, cmp, times[rows[order]].round(9), True)
    return [
        pick._replace(velocity=velocity)
        for pick, velocity in zip(guiding, velocities[order], strict=True)
    ]


def _guide_through(
    guide: Picks, cmp: int, function: VelocityFunction, corridor: float
) -> list[Pick]:
    """The guide's picks, bent to pass through `function`: they fill in where nothing is clear."""
    knots = picks_in_force(guide, cmp, times_in_force(guide, cmp), True)
    if not function:
        return knots
    ratios = np.clip(
        function.velocities / guide.at(cmp, function.times), 1 - corridor, 1 + corridor
    )
    return [
        one._replace(velocity=one.velocity * np.interp(one.time, function.times, ratios))
        for one in knots
    ]


def _adding(function: VelocityFunction, picks: list[Pick], window: float) -> VelocityFunction:
    """With each of `picks` in turn that is clear of the others and makes no interval doubtful."""
    for pick in picks:
        if (np.abs(function.times - pick.time) > _WINDOWS_APART * window).all():
            function = adding_if_plausible(function, pick)
    return function
