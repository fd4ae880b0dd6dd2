"""One edit of many picks, with an account of what it does."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from moveout.base import NeedsInput, Noted, Progress, counted, one_of, place_name, require, silent
from moveout.earth import Horizon, Picks, VelocityFunction, constrained_picks
from moveout.methods.editing.choice import Choice, each_pick
from moveout.methods.editing.lateral import despike, smooth
from moveout.methods.editing.peaks import Traces, refine, snap
from moveout.methods.editing.resampling import resample
from moveout.methods.editing.settings import EDITS, EditKind, EditSettings
from moveout.methods.field import Region

_MOST_NAMED = 3


@dataclass(frozen=True)
class EditedPicks:
    """The whole field after an edit, a `summary` of the changes, and `notes` on how they were made.

    `warnings` say where the edit makes the field impossible or implausible.
    """

    picks: Picks
    summary: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<EditedPicks: {' '.join([self.summary, *self.warnings, *self.notes])}>"


def edit_picks(
    picks: Picks,
    kind: EditKind,
    settings: EditSettings,
    region: Region | None = None,
    horizons: tuple[Horizon, ...] = (),
    line: Traces | float = 1.0,
    progress: Progress = silent,
) -> EditedPicks:
    """The picks after one edit of those in `region`, or of all.

    For picks with no traces behind them, `line` is the distance in metres from one CMP number to
    the next.
    """
    edit = EDITS[one_of(EDITS, kind, "edit")]
    require(picks, "There are no velocity picks; pick at least one CMP first.")
    moves_hand_picks = settings.hand_picks or "hand_picks" not in edit.settings
    choice = Choice(picks, region, moves_hand_picks, horizons)
    require(choice.inside or kind == "refine", "No pick lies in the chosen range. Choose another.")
    done = _edited(choice, kind, settings, line, progress)
    notes = [*done.notes]
    if spared := _count(choice.inside) - _count(choice.free):
        notes.append(f"{counted(spared, 'hand pick')} stayed (`hand_picks`).")
    warnings = impossibilities(done.value, picks)
    return EditedPicks(done.value, _summary(picks, done.value), tuple(notes), warnings)


def _edited(
    choice: Choice, kind: EditKind, settings: EditSettings, line: Traces | float, progress: Progress
) -> Noted[Picks]:
    match kind, line:
        case "snap", Traces():
            return snap(choice, line, settings.corridor, progress)
        case "refine", Traces():
            return refine(choice, line, settings.corridor, progress)
        case "despike", _:
            return despike(choice, settings.tolerance, progress)
        case "smooth", _:
            return smooth(choice, settings.length, _spacings(line, settings), progress)
        case "resample", _:
            cmps = line.survey.cmps if isinstance(line, Traces) else None
            picks = resample(choice, settings.cmp_step, settings.time_step, cmps)
        case "delete", _:
            picks = Picks((cmp, VelocityFunction(choice.fixed(cmp))) for cmp in choice.picks)
        case "scale", _:
            factor = 1 + settings.scale
            picks = choice.changing(lambda _, pick: pick._replace(velocity=factor * pick.velocity))
        case "fit-dix", _:
            chosen = Picks({cmp: choice.picks[cmp] for cmp in choice.free})
            fitted = constrained_picks(chosen, choice.horizons, progress)
            picks = choice.changing(
                lambda cmp, pick: pick._replace(velocity=float(fitted[cmp].at(pick.time)))
            )
        case _:
            raise NeedsInput(
                f"“{EDITS[kind].title}” reads the traces. Give a project, or the picks' line "
                "(`survey`).",
                "survey",
            )
    return Noted(picks, ())


def _spacings(line: Traces | float, settings: EditSettings) -> tuple[float, float]:
    """The distance from one CMP or crossline number to the next, and from one inline number."""
    if not isinstance(line, Traces):
        return line, line
    grid = line.survey.grid
    # An automatic length counts CMPs, so it serves a line whose spacing is unknown.
    along, across = grid.bin_size
    scale = line.survey.spacing / min(along, across) if settings.length else 1.0
    return scale * along / grid.crosslines.step, scale * across / grid.inlines.step


def impossibilities(picks: Picks, before: Picks | None = None) -> tuple[str, ...]:
    """Warnings of where Dix's interval velocity is imaginary, and where it is implausible.

    A function that had as many such intervals `before` is passed over.
    """
    faults = {
        ("imaginary",): "impossible: the square of the interval velocity is negative",
        ("too fast", "too slow"): "implausible: the interval velocity is far too fast or too slow",
    }
    old = before or Picks()
    changed = {cmp: one.doubts() for cmp, one in picks.items() if one != old.get(cmp)}
    warnings, between = [], "; " if picks.is_on_area else ", "
    for doubts, fault in faults.items():
        places = []
        for cmp, found in changed.items():
            times = [
                one.time for one, doubt in zip(picks[cmp], found, strict=True) if doubt in doubts
            ]
            if times and len(times) > sum(one in doubts for one in old.own(cmp).doubts()):
                places += [f"{time:.3g} s at {place_name(cmp)}" for time in times]
        if places:
            others = f" and {len(places) - _MOST_NAMED:,} more" * (len(places) > _MOST_NAMED)
            subject = "This makes the field" if before else "The field is"
            warnings.append(
                f"{subject} {fault} just above {between.join(places[:_MOST_NAMED])}{others}."
            )
    return tuple(warnings)


def _count(picks: Picks) -> int:
    return sum(map(len, picks.values()))


def _summary(before: Picks, after: Picks) -> str:
    old, new = set(each_pick(before)), set(each_pick(after))
    gone, come = old - new, new - old
    if not (gone or come):
        return "No pick changes."
    gone_at, come_at = (Counter(cmp for cmp, _ in each) for each in (gone, come))
    moved = (gone_at & come_at).total()
    counts = {"moved": moved, "added": len(come) - moved, "deleted": len(gone) - moved}
    told = ", ".join(f"{counted(count, 'pick')} {verb}" for verb, count in counts.items() if count)
    if not after:
        return f"{told}, which leaves none."
    largest = 0.0
    for cmp in gone_at | come_at:
        times = np.union1d(before.own(cmp).times, after.own(cmp).times)
        largest = max(largest, np.abs(after.at(cmp, times) / before.at(cmp, times) - 1).max())
    return f"{told}; velocities change by up to {largest:.1%}."
