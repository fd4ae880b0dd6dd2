"""What the automatic picker tells the user of what it left out."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain

from moveout.base import counted, describe_range
from moveout.methods.picking.candidates import Candidates, Event, Noise
from moveout.methods.semblance import EtaFit

_WORTH_SAYING = 0.7
"""The share of the best primary's strength from which an event left unpicked is reported."""


def noise_notes(cmps: Sequence[Candidates]) -> list[str]:
    """A sentence for the first arrivals, and one for each kind of strong event left unpicked."""
    notes = []
    if muted := sum(one.is_under_first_arrivals for one in cmps):
        notes.append(
            f"Automatic picks keep below the first arrivals, which "
            f"in {counted(muted, 'CMP')} are direct or refracted waves."
        )
    for noise in Noise:
        if found := [times for one in cmps if (times := _times_of(noise, one.events))]:
            where = f"{describe_range([*chain(*found)], 's')} in {counted(len(found), 'CMP')}"
            notes.append(f"Events at {where} were not picked: they were taken for {noise.value}.")
    return notes


def _times_of(noise: Noise, events: list[Event]) -> list[float]:
    least = _WORTH_SAYING * max((one.strength for one in events if not one.noise), default=0)
    strong = (one for one in events if one.is_certain and one.strength > least)
    return [round(one.time, 2) for one in strong if one.noise is noise]


def eta_notes(fits: Sequence[EtaFit]) -> list[str]:
    """How many picks have no η, and the commonest reason."""
    doubts = Counter(fit.doubt for fit in fits if fit.doubt)
    if not doubts:
        return []
    ((reason, _),) = doubts.most_common(1)
    share = f"{doubts.total()} of {counted(len(fits), 'pick')}"
    return [f"η is not resolved at {share}, and is left at 0 there. Most often, {reason}."]
