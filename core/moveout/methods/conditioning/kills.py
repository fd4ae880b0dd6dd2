"""Killing traces, shots and receivers: by name, and by a test of their amplitudes."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np
from scipy import ndimage

from moveout.base import Array, MoveoutError, Progress, counted, map_gathers, require, silent
from moveout.files import SortedTraces, Survey, count_by_cmp, sort_traces
from moveout.methods.conditioning.azimuths import in_sector
from moveout.methods.conditioning.killed import KilledTraces
from moveout.methods.conditioning.settings import Processing
from moveout.methods.conditioning.shots import gather_index

KillKind = Literal["trace", "shot", "receiver"]
DEFAULT_RATIO = 8.0
_BLOCK_SAMPLES = 2**20
_FEWEST_NEIGHBOURS, _MOST_NEIGHBOURS = 5, 31
_RUN_RATIO = 4.0
"""The trend over all offsets is rough, so a trace must fall this much further below it."""
_LEAST_BACKGROUND = 0.05
"""As a share of the rms. Between the events of a noise-free trace there is nothing to compare."""
_FEWEST_IN_GROUP, _MOST_NAMED = 8, 8


def trace_numbers(survey: Survey, kind: KillKind, names: Iterable[float]) -> Array:
    """The numbers in the file, from 1, of these traces, or of all those of shots or receivers.

    A shot goes by its number, or if shots have none by its distance along the line in metres. A
    receiver goes by its distance.
    """
    given = np.fromiter(names, float)
    if kind == "trace":
        count = len(survey.traces)
        for number in given[(given < 1) | (given > count) | (given != given.round())][:1]:
            raise MoveoutError(
                f"{survey.name} has no trace {number:.12g}: they run from 1 to {count}, in the "
                "file's order."
            )
        return given.astype(int)
    if not given.size:
        return given.astype(int)
    groups = sort_traces(survey, kind)
    indexes = [gather_index(groups, name) for name in given.tolist()]
    return np.asarray(1 + groups.traces[np.isin(groups.members, indexes)])


def live_rows(survey: Survey, processing: Processing) -> Array:
    """True for each row of the geometry that is not dead in the file, killed or off the azimuth."""
    traces = survey.geometry.traces
    is_live = survey.traces.live[traces] & ~processing.killed.holds(traces)
    return np.asarray(is_live & in_sector(survey, np.arange(traces.size), processing))


def live_fold(survey: Survey, processing: Processing) -> Array:
    """The number of traces in each CMP that are among the `live_rows`."""
    if not processing.killed and processing.azimuth is None:
        return survey.fold
    return count_by_cmp(survey, live_rows(survey, processing))


@dataclass(frozen=True)
class AmplitudeTest:
    """The `traces` that failed: `loud` and `weak` ones, and the rest of their worst gathers."""

    traces: KilledTraces
    loud: int
    weak: int
    summary: str

    def __repr__(self) -> str:
        return f"<AmplitudeTest: {self.summary}>"


def amplitude_test(
    survey: Survey, ratio: float = DEFAULT_RATIO, progress: Progress = silent
) -> AmplitudeTest:
    """The traces that are `ratio` times louder or weaker than their neighbours at like offsets.

    A shot or a receiver fails whole if most of its traces do.
    """
    require(
        1 < ratio < np.inf,
        "The amplitude test's ratio (`ratio`) must be above 1: 8 kills traces that are eight times "
        "louder or weaker than their neighbours.",
    )
    geometry = survey.geometry
    rows = np.arange(geometry.traces.size)
    blocks = np.array_split(rows, 1 + (rows.size - 1) * survey.time.count // _BLOCK_SAMPLES)
    levels = np.hstack(list(map_gathers(partial(_levels, survey), blocks, progress)))
    is_loud, is_weak = _outliers(geometry.offsets, levels, ratio)
    failed = KilledTraces().adding(1 + geometry.traces[is_loud | is_weak])
    for groups in _shots_and_receivers(survey):
        is_bad = _shares_killed(groups, failed) > 0.5
        failed = failed.adding(1 + groups.traces[is_bad[groups.members]])

    loud, weak, limit = int(is_loud.sum()), int(is_weak.sum()), f"{ratio:g} times"
    summary = f"No trace is {limit} louder or weaker than its neighbours, so none was killed."
    if failed:
        summary = (
            f"The amplitude test killed {describe_kills(survey, failed)}. It found {loud} over "
            f"{limit} louder than their neighbours, and {weak} as much weaker."
        )
    return AmplitudeTest(failed, loud, weak, summary)


def _levels(survey: Survey, rows: Array) -> Array:
    """Each trace's rms, which spikes raise, and its median size, which steady noise does."""
    traces = survey.read(rows)
    sizes = np.abs(traces - traces.mean(axis=1, keepdims=True))
    rms = np.sqrt(np.square(sizes, dtype=float).mean(axis=1))
    return np.array([rms, np.maximum(np.median(sizes, axis=1), _LEAST_BACKGROUND * rms)])


def _outliers(offsets: Array, levels: Array, ratio: float) -> tuple[Array, Array]:
    """Which traces are loud, and which weak. Those that are dead already are neither."""
    is_loud, is_weak = np.zeros((2, offsets.size), bool)
    rows = np.flatnonzero(levels[0] > 0)
    if rows.size < _FEWEST_NEIGHBOURS:
        return is_loud, is_weak
    # A run of nearly dead channels would be its own neighbours, so it is first held to the trend.
    is_weak[rows] = levels[0, rows] * _RUN_RATIO * ratio < _decay(offsets[rows], levels[0, rows])
    rows = rows[~is_weak[rows]]
    # Rows run along the line, so traces of one offset stay beside their neighbours.
    rows = rows[np.argsort(offsets[rows], kind="stable")]
    width = int(np.clip(rows.size // 12 | 1, _FEWEST_NEIGHBOURS, _MOST_NEIGHBOURS))
    usual = ndimage.median_filter(levels[:, rows], (1, width), mode="mirror")
    rms, background = levels[:, rows] / usual
    is_weak[rows] = rms < 1 / ratio
    is_loud[rows] = np.maximum(rms, background) > ratio
    return is_loud & ~is_weak, is_weak


def _decay(offsets: Array, levels: Array) -> Array:
    """The power of offset through the medians of the nearest and the furthest third."""
    distances = np.abs(offsets)
    x, y = np.log(distances + 0.1 * distances.max() + 1e-9), np.log(levels)
    near, _, far = np.array_split(np.argsort(x), 3)
    run = np.median(x[far]) - np.median(x[near])
    slope = (np.median(y[far]) - np.median(y[near])) / run if run else 0.0
    return np.asarray(np.exp(slope * x + np.median(y - slope * x)))


def describe_kills(survey: Survey, killed: KilledTraces) -> str:
    """Which they are, as in "50 traces (shot 12; traces 7, 301)"."""
    parts, others = [], killed
    for groups in _shots_and_receivers(survey):
        is_whole, keys = _shares_killed(groups, killed) == 1, groups.keys
        names = [survey.unit.show(key, keys.quantity) for key in keys.values[is_whole]]
        parts.append(_listed(keys.name.lower(), names))
        others = others.removing(1 + groups.traces[is_whole[groups.members]])
    parts.append(_listed("trace", list(map(str, others.numbers))))
    return f"{killed} ({'; '.join(filter(None, parts))})"


def _listed(noun: str, names: list[str]) -> str:
    if not names:
        return ""
    word, _, preposition = noun.partition(" ")
    heading = f"{word}{'s' * (len(names) > 1)} {preposition}".strip()
    rest = len(names) - _MOST_NAMED
    return f"{heading} {', '.join(names[:_MOST_NAMED])}" + f" and {counted(rest, 'other')}" * (
        rest > 0
    )


def _shots_and_receivers(survey: Survey) -> list[SortedTraces]:
    """Without distances along the line, receivers cannot be told apart; nor, at times, shots."""
    found = []
    for domain in ("shot", "receiver"):
        try:
            found.append(sort_traces(survey, domain))
        except MoveoutError:
            continue
    return found


def _shares_killed(groups: SortedTraces, killed: KilledTraces) -> Array:
    """The share of each gather's live traces that is killed; 0 if it has only a few."""
    is_live = groups.survey.traces.live[groups.traces]
    sizes = np.bincount(groups.members, is_live)
    gone = np.bincount(groups.members, is_live & killed.holds(groups.traces))
    return np.where(sizes >= _FEWEST_IN_GROUP, gone / sizes.clip(1), 0)
