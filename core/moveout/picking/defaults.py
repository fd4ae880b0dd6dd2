"""Processing and a velocity scan that suit a line, found from a few of its gathers."""

import math
from dataclasses import replace

import numpy as np
from scipy import ndimage

from moveout.data.arrays import Array
from moveout.data.gather import Gather
from moveout.data.progress import Progress, each, silent
from moveout.data.settings import Processing, Scan
from moveout.data.units import Quantity
from moveout.data.work import Work
from moveout.io.survey import Survey
from moveout.picking.events import event_strength, log_spaced
from moveout.processing.gain import dominant_period
from moveout.processing.prepare import prepare
from moveout.spectra.hyperbolic import WINDOW_SAMPLES

_RAW_AMPLITUDE_RANGE = 10.0
"""Past this ratio between loud and quiet traces, a few would decide the semblance alone."""
_USEFUL_FOLD = 12
_SLOWEST, _FASTEST, _BROAD_STEP = 80.0, 10_000.0, 0.02
_USUAL_RANGE = 1200.0, 6000.0


def suggest_work(survey: Survey, progress: Progress = silent) -> Work:
    """Where work on a line starts: no picks yet, and settings that suit its data."""
    processing = suggest_processing(survey)
    return Work(processing, suggest_scan(survey, processing, progress))


def suggest_processing(survey: Survey) -> Processing:
    """Nothing for processed data; gain and a band-pass for raw data; supergathers for low fold."""
    fold = max(float(np.median(survey.fold)), 1)
    width = 1 if fold >= _USEFUL_FOLD else min(2 * math.ceil(1.5 * _USEFUL_FOLD / fold) + 1, 9)
    processing = Processing(supergather=width if survey.cmps.size > 4 * width else 1)
    gather = survey.gather(survey.middle_cmp, processing.supergather)
    levels = gather.traces[gather.live].astype(float).std(axis=1)
    if levels.size < 2 or np.quantile(levels, 0.9) <= _RAW_AMPLITUDE_RANGE * np.quantile(
        levels, 0.1
    ):
        return processing
    period = dominant_period(gather.traces, gather.time)
    return replace(
        processing,
        agc=_rounded(10 * period),
        low_cut=_rounded(0.5 / period),
        high_cut=_rounded(3 / period),
    )


def suggest_scan(survey: Survey, processing: Processing, progress: Progress = silent) -> Scan:
    """A window of one period or 11 samples, and the range of velocities that reflections have."""
    full = survey.cmps[survey.fold >= 0.75 * survey.fold.max()]
    cmps = np.unique(full[(np.linspace(0.1, 0.9, 5) * full.size).astype(int)])
    middle = prepare(survey, survey.middle_cmp, processing)
    time = middle.time
    window = max(WINDOW_SAMPLES, time.odd_count(dominant_period(middle.traces, time))) * time.step
    velocities = log_spaced(_SLOWEST, _FASTEST, _BROAD_STEP)

    def weigh(cmp: int) -> Array:
        return _peak_weights(prepare(survey, cmp, processing), velocities, window, processing)

    weights = np.sum(list(each(weigh, cmps.tolist(), progress)), axis=0)
    low, high = _USUAL_RANGE
    if weights.any():
        slow, fast = np.quantile(velocities, [0.08, 0.92], weights=weights, method="inverted_cdf")
        low, high = 0.65 * slow, 1.4 * fast
    metres = survey.unit.metres
    return Scan(_rounded(low / metres) * metres, _rounded(high / metres) * metres, round(window, 9))


def _peak_weights(
    gather: Gather, velocities: Array, window: float, processing: Processing
) -> Array:
    """For each velocity, the weight of the events that peak there."""
    strength = event_strength(gather, velocities, window, processing.stretch, fold_power=1)
    reach = 15, 2 * gather.time.odd_count(window) + 1
    is_peak = strength == ndimage.maximum_filter(strength, reach)
    return np.sum(is_peak * strength.astype(float) ** 4, axis=1)


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")


def describe(processing: Processing, survey: Survey) -> str:
    """The processing in a few words, so that a default is never applied unseen."""
    low, high = processing.offset_min, processing.offset_max
    offsets = [survey.unit.show(offset, Quantity.LENGTH) for offset in (low, high)]
    steps = {
        "NMO undone": processing.undo_nmo,
        f"low cut {processing.low_cut:g} Hz": processing.low_cut,
        f"high cut {processing.high_cut:g} Hz": processing.high_cut,
        f"gain t^{processing.time_power:g}": processing.time_power,
        f"AGC {processing.agc:g} s": processing.agc,
        "traces balanced": processing.balance,
        f"supergathers of {processing.supergather}": processing.supergather > 1,
        f"offsets from {offsets[0]}": low,
        f"offsets to {offsets[1]}": high,
        "top mute": processing.top_mute,
        "bottom mute": processing.bottom_mute,
    }
    return ", ".join(step for step, is_on in steps.items() if is_on)
