"""Processing and a velocity scan that suit a line, found from a few of its gathers."""

import math
from dataclasses import replace

import numpy as np

from moveout.base import Array, Progress, dominant_period, map_on_threads, silent
from moveout.files import Survey, sample_cmps
from moveout.methods.conditioning import Processing, prepare
from moveout.methods.datum import suggest_datum
from moveout.methods.picking.candidates import Noise, find_candidates
from moveout.methods.semblance import SIGNIFICANT_EVIDENCE, WINDOW_SAMPLES, Scan, log_spaced

_RAW_AMPLITUDE_RANGE = 10.0
"""Past this ratio between loud and quiet traces, a few would decide the semblance alone."""
_NOISY_TRACE, _LARGEST_BIAS = 3.0, 0.25
_USEFUL_FOLD, _WIDEST_SUPERGATHER = 12, 9
_USEFUL_AREAL_FOLD, _WIDEST_SQUARE = 48, 7
"""A bin needs more traces than a line's CMP: its offsets are uneven, and few of them are short."""
_CLEAR = 2 * SIGNIFICANT_EVIDENCE
"""With its best reflection this far above the noise, a gather's lesser ones can be picked too."""
_BROAD_SCAN = log_spaced(80.0, 10_000.0, 0.02)
_USUAL_RANGE = 1200.0, 6000.0


def suggest_processing(survey: Survey) -> Processing:
    """Gain and a band-pass for raw data, and supergathers for low fold or weak reflections."""
    width, widest = _supergather_widths(survey)
    processing = _with_gain_and_filter(survey, Processing(supergather=min(width, widest)))
    processing = replace(processing, datum=suggest_datum(survey))
    if processing.supergather == widest:
        return processing
    window = _window(survey, processing)
    for width in range(processing.supergather, widest + 1, 2):
        wider = replace(processing, supergather=width)
        _, evidence = _sample_line(survey, wider, window, silent)
        if evidence >= _CLEAR:
            return wider
    return wider if evidence >= SIGNIFICANT_EVIDENCE else processing


def _supergather_widths(survey: Survey) -> tuple[int, int]:
    """The width that the fold calls for, and the widest that is tried. A survey's is a square."""
    fold = max(float(np.median(survey.fold)), 1)
    widest = min(_WIDEST_SUPERGATHER, max((survey.cmps.size - 5) // 8 * 2 + 1, 1))
    if survey.grid.is_area:
        side = math.sqrt(_USEFUL_AREAL_FOLD / fold)
        return 2 * math.ceil((side - 1) / 2) + 1, min(widest, _WIDEST_SQUARE)
    return 1 if fold >= _USEFUL_FOLD else 2 * math.ceil(1.5 * _USEFUL_FOLD / fold) + 1, widest


def _with_gain_and_filter(survey: Survey, processing: Processing) -> Processing:
    gather = survey.gather(survey.middle_cmp, *processing.rectangle)
    traces = gather.traces[gather.live].astype(float)
    if not traces.size:
        return processing
    period, levels = dominant_period(gather.traces, gather.time), traces.std(axis=1)
    low_cut = _rounded(0.5 / period)
    if np.quantile(levels, 0.9) > _RAW_AMPLITUDE_RANGE * np.quantile(levels, 0.1):
        agc, high_cut = _rounded(10 * period), _rounded(3 / period)
        return replace(processing, agc=agc, low_cut=low_cut, high_cut=high_cut)
    # A constant bias is coherent at every velocity.
    is_biased = np.median(np.abs(traces.mean(axis=1))) > _LARGEST_BIAS * np.median(levels)
    return replace(
        processing, low_cut=low_cut if is_biased else 0.0, balance=_has_noisy_traces(survey)
    )


def _has_noisy_traces(survey: Survey) -> bool:
    """Whether some traces are far louder than their gather throughout, not just at one arrival."""
    noisy: list[bool] = []
    for cmp in sample_cmps(survey, 15, margin=0.1):
        gather = survey.gather(cmp)
        if gather.live.any():
            sizes = np.abs(gather.traces[gather.live]).astype(float)
            usual = np.median(np.sqrt(np.mean(sizes**2, axis=1)))
            noisy += list(np.median(sizes, axis=1) > _NOISY_TRACE * usual)
    return bool(sum(noisy) > 0.005 * len(noisy))


def suggest_scan(survey: Survey, processing: Processing, progress: Progress = silent) -> Scan:
    """A scan with a window of one period or 11 samples, over the line's reflection velocities."""
    window = _window(survey, processing)
    weights, _ = _sample_line(survey, processing, window, progress)
    low, high = _USUAL_RANGE
    if weights.any():
        slow, fast = np.quantile(_BROAD_SCAN, [0.08, 0.92], weights=weights, method="inverted_cdf")
        low, high = 0.65 * slow, 1.4 * fast
    metres = survey.unit.metres
    return Scan(_rounded(low / metres) * metres, _rounded(high / metres) * metres, round(window, 9))


def _window(survey: Survey, processing: Processing) -> float:
    middle = prepare(survey, survey.middle_cmp, processing)
    time = middle.time
    return max(WINDOW_SAMPLES, time.odd_count(dominant_period(middle.traces, time))) * time.step


def _sample_line(
    survey: Survey, processing: Processing, window: float, progress: Progress
) -> tuple[Array, float]:
    """From a few CMPs: the weight of the events at each velocity, and the typical best evidence."""

    def weigh(cmp: int) -> tuple[Array, float]:
        events = find_candidates(survey, cmp, processing, _BROAD_SCAN, window, fold_power=1).events
        kept = [one for one in events if one.is_certain and not one.noise]
        # A shear-wave survey has nothing but what is far slower than its first arrivals.
        kept = kept or [one for one in events if one.noise is not Noise.STRAIGHT]
        weights = np.zeros(_BROAD_SCAN.size)
        for one in kept:
            weights[np.abs(_BROAD_SCAN - one.velocity).argmin()] += one.is_certain * one.strength**4
        return weights, max((one.evidence for one in kept), default=0)

    weights, best = zip(
        *map_on_threads(weigh, sample_cmps(survey, 5, margin=0.1), progress), strict=True
    )
    return np.sum(weights, axis=0), float(np.median(best))


def _rounded(value: float) -> float:
    return float(f"{value:.2g}")
