"""The steps that give a trace one and the same result, whichever gather it is read into.

They are the kills, the azimuth sector, undoing NMO, deconvolution, the demultiple and the statics.
"""

import weakref
from dataclasses import replace

import numpy as np

from moveout.base import Array, Cache, Gather, Sampling, job, remove_delays, run_job, silent
from moveout.earth import Datum, Statics, undo_nmo
from moveout.files import Survey
from moveout.methods.conditioning.azimuths import in_sector
from moveout.methods.conditioning.deconvolution import deconvolve
from moveout.methods.conditioning.settings import Processing, reading_steps, without_demultiple
from moveout.methods.field_statics import field_statics
from moveout.methods.radon import Radon, can_demultiple, parabolic_radon

_PRIMARIES = Cache(512 * 2**20)
"""Demultipled CMPs. A shot crosses hundreds, and the next shot nearly all of the same ones."""


def read_gather(survey: Survey, cmp: int, processing: Processing) -> Gather:
    """A CMP or its supergather, with times from the floating datum of that CMP."""
    rows = survey.rows(cmp, *processing.rectangle)
    if processing.demultiple:
        traces = _read_unshifted(survey, rows, processing)
    else:  # A corrected survey keeps whole gathers, which are costly to read.
        traces = survey.gather(cmp, *processing.rectangle).traces
        traces = _cleaned(survey, rows, traces, processing)
    traces = _shifted(survey, traces, _delays(survey, rows, processing, cmp))
    return Gather(traces, survey.time, survey.geometry.offsets[rows])


def read_retimed(
    survey: Survey, rows: Array, processing: Processing, from_ground: bool = False
) -> Array:
    """The traces of these rows of the geometry, before any band-pass, gain, dip filter or mute.

    Their times count from the floating datum or, `from_ground`, from the true ground.
    """
    delays = _delays(survey, rows, processing, from_ground=from_ground)
    return _shifted(survey, _read_unshifted(survey, rows, processing), delays)


def read_without_datum(survey: Survey, rows: Array, processing: Processing) -> Array:
    """As `read_retimed`, but with no field static applied, for traces that will get them later."""
    delays = _delays(survey, rows, replace(processing, datum=Datum()))
    return _shifted(survey, _read_unshifted(survey, rows, processing), delays)


def cmp_radon(survey: Survey, cmp: int, processing: Processing) -> tuple[Gather, Radon]:
    """One CMP as it reaches the demultiple, and its transform."""
    gather = read_gather(survey, cmp, without_demultiple(processing.for_products))
    return gather, parabolic_radon(gather, cmp, processing.demultiple)


def split_cmp(survey: Survey, cmp: int, processing: Processing) -> tuple[Array, Array]:
    """A CMP's traces and their multiples, at their recorded times and in the geometry's order."""
    rows = np.r_[survey.members(cmp)]
    traces = _cleaned(survey, rows, survey.read(rows), processing)
    delays = _delays(survey, rows, processing)
    gather = Gather(_shifted(survey, traces, delays), survey.time, survey.geometry.offsets[rows])
    if not can_demultiple(gather.offsets[gather.live]):
        return traces, np.zeros_like(traces)
    multiples = parabolic_radon(gather, cmp, processing.demultiple).multiples.traces
    return traces, _shifted(survey, multiples, -delays)


def _read_unshifted(survey: Survey, rows: Array, processing: Processing) -> Array:
    if not processing.demultiple:
        return _cleaned(survey, rows, survey.read(rows), processing)
    traces = np.empty((rows.size, survey.time.count), np.float32)
    cmps, reading = survey.geometry.cmp_of[rows], reading_steps(processing)
    for cmp in np.unique(cmps).tolist():
        # A weak reference, so that the cache keeps no closed line's files open.
        finding = job(_primaries_of, weakref.ref(survey), cmp, reading)
        primaries = run_job(finding, _PRIMARIES, lambda _: silent)
        traces[cmps == cmp] = primaries[rows[cmps == cmp] - survey.members(cmp).start]
    return traces


def _primaries_of(line: "weakref.ref[Survey]", cmp: int, processing: Processing) -> Array:
    survey = line()
    assert survey is not None
    traces, multiples = split_cmp(survey, cmp, processing)
    return np.asarray(traces - multiples)


def _cleaned(survey: Survey, rows: Array, traces: Array, processing: Processing) -> Array:
    """The traces after the kills, the azimuth sector, undoing NMO and deconvolution."""
    time, geometry = survey.time, survey.geometry
    if processing.azimuth is not None:
        traces = traces * in_sector(survey, rows, processing)[:, None]
    if processing.undo_nmo:
        traces = traces.copy()
        for cmp in np.unique(geometry.cmp_of[rows]).tolist():
            own = geometry.cmp_of[rows] == cmp
            gather = Gather(traces[own], time, geometry.offsets[rows[own]])
            traces[own] = undo_nmo(gather, processing.undo_nmo.moveout_at(cmp, time.values)).traces
    return kill_and_deconvolve(traces, geometry.traces[rows], time, processing)


def kill_and_deconvolve(
    traces: Array, indexes: Array, time: Sampling, processing: Processing
) -> Array:
    """These steps need no geometry: only each trace's index in the file."""
    if processing.killed:
        traces = traces * ~processing.killed.holds(indexes)[:, None]
    if processing.decon_length:
        traces = deconvolve(traces, time, processing.decon_gap, processing.decon_length)
    return traces


def _delays(
    survey: Survey,
    rows: Array,
    processing: Processing,
    cmp: int | None = None,
    from_ground: bool = False,
) -> Array:
    """The residual statics less the field statics, so that one resampling serves for both."""
    delays = np.zeros(rows.size)
    if processing.datum and (field := field_statics(survey, processing.datum)):
        delays -= field.to_ground(rows) if from_ground else field.to_floating(rows, cmp)
    if processing.statics:
        delays += static_delays(survey, processing.statics, rows)
    return delays


def _shifted(survey: Survey, traces: Array, delays: Array) -> Array:
    return remove_delays(traces, survey.time, delays) if delays.any() else traces


def static_delays(survey: Survey, statics: Statics, rows: Array) -> Array:
    """The shot's plus the receiver's delay, for these rows of the geometry."""
    delays = [
        statics.at(kind, end.places[end.members[rows]], survey.reach)
        for kind, end in enumerate(survey.ends)
    ]
    return np.nansum(delays, axis=0)
