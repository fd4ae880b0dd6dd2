"""Which traces are analysed, by their identification code: one component, recorded in time."""

from typing import NamedTuple

import numpy as np

from moveout.base import Array, NeedsInput, counted
from moveout.files.seismic.options import Component, ImportNotes

DEAD_ID, SU_DEPTH_ID = 2, 130
DEPTH_IDS = 25, SU_DEPTH_ID
_INTERPOLATED = 16384
"""Added to the code of a trace that was interpolated."""
_AUXILIARY_IDS = (*range(3, 11), *range(18, 22))
_COMPONENT_IDS: dict[Component, tuple[int, ...]] = {
    "vertical": (12, 143), "pressure": (11,), "rotated-vertical": (15,),
    "in-line": (14, 144), "radial": (17, 146), "cross-line": (13, 145), "transverse": (16, 147),
}  # fmt: skip
_HORIZONTAL = "in-line", "radial", "cross-line", "transverse"
_NOT_SEISMIC_IN_TIME = {
    "in depth": DEPTH_IDS,
    "tables of times, depths or velocities": (22, 23, 24),
    "gravity, electromagnetic or rotational records": tuple(range(26, 42)),
    "spectra or other transforms": (*range(109, 123), 124, 125, 126, 127),
    "packed by Seismic Unix's supack": (201, 202),
}
_KNOWN_IDS = [
    -1, 0, 1, DEAD_ID, *_AUXILIARY_IDS,
    *(code for group in (_COMPONENT_IDS | _NOT_SEISMIC_IN_TIME).values() for code in group),
]  # fmt: skip


class ChosenTraces(NamedTuple):
    """`seismic` is true for the traces to analyse. `fault` says why none is fit, if none is.

    `is_one_of_several` is set if other components were left out.
    """

    seismic: Array
    fault: str = ""
    is_one_of_several: bool = False


def choose_traces(words: Array, component: Component | None, notes: ImportNotes) -> ChosenTraces:
    """The traces of the `component`; by default, of the one that holds P waves."""
    ids = words["trace_id"]
    ids = np.where(ids >= _INTERPOLATED, ids - _INTERPOLATED, ids)
    seismic = _without_auxiliaries(ids, words["channel"], notes)
    if (unknown := np.setdiff1d(ids, _KNOWN_IDS)).size:
        notes.warn(
            f"The trace id {unknown[0]} (bytes 29–30) is not a standard one. Such traces were read "
            "as seismic."
        )
    for kind, codes in _NOT_SEISMIC_IN_TIME.items():
        marked = seismic & np.isin(ids, codes)
        if not marked.any():
            continue
        says = f"{kind}, as the trace id {ids[marked][0]} says"
        if not (seismic & ~marked & (ids != DEAD_ID)).any():
            return ChosenTraces(seismic, f"The traces are {says}.")
        fate = "read all the same" if component == "all" else "left out"
        notes.warn(f"{counted(marked.sum(), 'trace')} {fate}: they are {says}.")
        seismic = seismic & (~marked | (component == "all"))
    return _one_component(ids, seismic, component, notes)


def _without_auxiliaries(ids: Array, channels: Array, notes: ImportNotes) -> Array:
    auxiliary = np.isin(ids, _AUXILIARY_IDS)
    if (ids == 1).any():  # Recorders give auxiliary channels no kind and no positive number.
        auxiliary |= (ids <= 0) & (channels < 0)
    if auxiliary.all():
        notes.warn("Every trace is flagged as auxiliary; they were read as seismic all the same.")
        return auxiliary
    if auxiliary.any():
        notes.warn(f"{counted(np.count_nonzero(auxiliary), 'auxiliary trace')} left out.")
    return ~auxiliary


def _one_component(
    ids: Array, seismic: Array, wanted: Component | None, notes: ImportNotes
) -> ChosenTraces:
    members = {name: seismic & np.isin(ids, codes) for name, codes in _COMPONENT_IDS.items()}
    labelled = np.logical_or.reduce(list(members.values()))
    members["unlabelled"] = seismic & ~labelled & (ids != DEAD_ID)
    counts = {name: int(mask.sum()) for name, mask in members.items() if mask.any()}
    held = ", ".join(f"{name} ({count:,})" for name, count in counts.items())
    if wanted not in (None, "all", *counts):
        raise NeedsInput(
            f"The file has no {wanted} component. Its traces are: {held or 'all dead'}. Choose "
            "one of those in the import options (`component`).",
            "component",
        )
    by_preference = sorted(counts, key=lambda name: (name in _HORIZONTAL, -counts[name]))
    chosen = wanted or next(iter(by_preference), "all")
    if not wanted and chosen in _HORIZONTAL:
        notes.warn(f"The {chosen} component is horizontal, and mostly holds shear waves.")
    if len(counts) < 2:
        return ChosenTraces(seismic)
    if chosen == "all":
        notes.warn(
            f"The traces of several components are mixed in every gather: {held}. Choose one in "
            "the import options (`component`)."
        )
        return ChosenTraces(seismic)
    if not wanted:
        notes.warn(
            f"The file holds the traces of several components: {held}. Only the {chosen} one was "
            "read. The import options can take another (`component`).",
            ambiguous=True,
        )
    return ChosenTraces(members[chosen], is_one_of_several=True)
