"""The constant-velocity stack that tests a candidate: a real one follows the layer's base."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from moveout.base import Gather, Panel, Progress, cmp_axis, map_on_threads, silent, time_axis
from moveout.earth import stack_gather
from moveout.files import Survey
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.converted.layers import searched_cmps
from moveout.methods.converted.search import search_processing
from moveout.methods.converted.settings import ConvertedSettings

_MOST_CMPS, _MOST_SAMPLES = 120, 2**24


@dataclass(frozen=True, eq=False)
class TrialGathers:
    """Evenly spaced gathers, filtered once and kept, so that each new velocity stacks at once."""

    cmps: tuple[int, ...]
    gathers: tuple[Gather, ...]
    stretch: float


def trial_gathers(
    survey: Survey, settings: ConvertedSettings, processing: Processing, progress: Progress = silent
) -> TrialGathers:
    used, cmps = search_processing(survey, processing, settings), searched_cmps(survey, settings)
    samples = int(survey.fold.max()) * used.supergather * survey.time.count
    most = min(max(_MOST_SAMPLES // samples, 2), _MOST_CMPS)
    chosen = cmps[:: -(-cmps.size // most)].tolist()
    gathers = map_on_threads(partial(prepare, survey, processing=used), chosen, progress)
    return TrialGathers(tuple(chosen), tuple(gathers), used.stretch)


def trial_stack(trial: TrialGathers, velocity: float) -> Panel:
    values = np.array([stack_gather(gather, velocity, trial.stretch) for gather in trial.gathers])
    time = time_axis(trial.gathers[0].time)
    return Panel(values, cmp_axis(np.array(trial.cmps)), time, "Amplitude")
