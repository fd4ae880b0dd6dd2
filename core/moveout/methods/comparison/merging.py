"""Two velocity fields made into one, with an account of each choice between them."""

from dataclasses import dataclass, field

import numpy as np

from moveout.base import counted, place_name
from moveout.earth import Pick, Picks, VelocityFunction, adding_if_plausible

SAME_EVENT_WINDOWS = 2
"""Picks of one CMP that are within so many semblance windows are on the same event."""
_NOTABLE_STEP = 0.02


@dataclass(frozen=True)
class Clash:
    """Two picks that differ, on one event at a `cmp`: the one that was `kept`, and the `other`."""

    cmp: int
    kept: Pick
    other: Pick
    is_first_kept: bool
    is_implausible: bool = False
    """Whether taking the second's pick made an interval velocity implausible."""

    @property
    def difference(self) -> float:
        return abs(self.other.velocity / self.kept.velocity - 1)


@dataclass
class Merge:
    """The merged `picks` of the two fields with these `names`, and what was done to make them.

    `shared` are the CMPs at which both have picks. There, `clashes` are the events that both have
    picked, differently; of the second's other picks, so many were `added`, and those `left_out`
    would have made an interval velocity implausible. `steps` holds, for each CMP that only the
    second has, how far its velocities are from the first's there, as a fraction.
    """

    names: tuple[str, str]
    picks: Picks = field(default_factory=Picks)
    shared: list[int] = field(default_factory=list)
    clashes: list[Clash] = field(default_factory=list)
    added: int = 0
    left_out: list[tuple[int, Pick]] = field(default_factory=list)
    steps: dict[int, float] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Merge: {self.summary}>"

    @property
    def summary(self) -> str:
        first, second = self.names
        only_first = len(self.picks) - len(self.shared) - len(self.steps)
        sentences = [
            f"{counted(only_first, 'CMP')} from {first} alone, {len(self.steps):,} from {second} "
            f"alone, and {len(self.shared):,} from both."
        ]
        if self.shared:
            sentences += [self._describe_clashes(), self._describe_others()]
        return " ".join(filter(None, [*sentences, self._describe_steps()]))

    def _describe_clashes(self) -> str:
        if not self.clashes:
            return "They differ on no event that both have picked."
        first, second = self.names
        worst = max(self.clashes, key=lambda clash: clash.difference)
        text = (
            f"They differ on {counted(len(self.clashes), 'event')} that both have picked, by up to "
            f"{worst.difference:.1%} ({_at(worst.cmp, worst.kept)}). There the pick of "
            f"{first} was kept"
        )
        if by_hand := sum(not clash.is_first_kept for clash in self.clashes):
            text += f", except on {by_hand:,} where only that of {second} was made by hand"
        if doubted := [clash for clash in self.clashes if clash.is_implausible]:
            text += (
                f"; {len(doubted):,} of those gave an implausible interval velocity, the first at "
                f"{_at(doubted[0].cmp, doubted[0].kept)}"
            )
        return f"{text}."

    def _describe_others(self) -> str:
        if not (self.added or self.left_out):
            return ""
        text = f"Of the other picks of {self.names[1]} at those CMPs, it took {self.added:,}"
        if self.left_out:
            text += (
                f" and left out {len(self.left_out):,} that gave an implausible interval velocity, "
                f"the first at {_at(*self.left_out[0])}"
            )
        return f"{text}."

    def _describe_steps(self) -> str:
        cmp = max(self.steps, key=self.steps.__getitem__, default=None)
        if cmp is None or self.steps[cmp] < _NOTABLE_STEP:
            return ""
        return (
            f"At {place_name(cmp)}, {self.names[1]} is {self.steps[cmp]:.1%} from {self.names[0]}: "
            "check the merged field for steps along the line."
        )


def _at(cmp: int, pick: Pick) -> str:
    return f"{place_name(cmp)}, {pick.time:.3f} s"


def merge_fields(first: Picks, second: Picks, window: float, names: tuple[str, str]) -> Merge:
    """Every pick of `first`, and those of `second` on events that `first` has not picked.

    On an event that both have picked, a pick made by hand is preferred to an automatic one.
    `window` is the semblance window, in seconds.
    """
    merge, functions = Merge(names), dict(first)
    for cmp, function in second.items():
        if cmp in first:
            merge.shared.append(cmp)
            functions[cmp] = _merged_at(cmp, first[cmp], function, window, merge)
        else:
            changes = function.velocities / first.at(cmp, function.times) - 1
            merge.steps[cmp] = float(np.abs(changes).max())
            functions[cmp] = function
    merge.picks = Picks(functions)
    return merge


def _merged_at(
    cmp: int, first: VelocityFunction, second: VelocityFunction, window: float, merge: Merge
) -> VelocityFunction:
    """One CMP's function. Each choice is recorded in `merge`."""
    pairs = _same_events(first, second, SAME_EVENT_WINDOWS * window)
    merged = first
    for own, other in pairs:
        is_first_kept = other.automatic or not own.automatic
        kept, dropped = (own, other) if is_first_kept else (other, own)
        without = merged.removing(own)
        merged = without.adding(kept)
        if own._replace(automatic=other.automatic) != other:
            is_implausible = not is_first_kept and adding_if_plausible(without, kept) is without
            merge.clashes.append(Clash(cmp, kept, dropped, is_first_kept, is_implausible))
    paired = {other for _, other in pairs}
    for pick in (pick for pick in second if pick not in paired):
        longer = adding_if_plausible(merged, pick)
        if longer is merged:
            merge.left_out.append((cmp, pick))
        else:
            merged, merge.added = longer, merge.added + 1
    return merged


def _same_events(
    first: VelocityFunction, second: VelocityFunction, reach: float
) -> list[tuple[Pick, Pick]]:
    """The pairs of picks that are within `reach` in time, and each the nearest to the other."""
    gaps = np.abs(first.times[:, None] - second.times)
    return [
        (first.picks[row], second.picks[column])
        for row, column in enumerate(gaps.argmin(axis=1))
        if gaps[row, column] <= reach and gaps[:, column].argmin() == row
    ]
