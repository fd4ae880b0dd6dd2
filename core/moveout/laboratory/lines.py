"""The line that is shot over an experiment's earth, and the inversion of its picks."""

import math
import shutil
import tempfile
import weakref
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from moveout.base import Array, MoveoutError, Progress, Sampling, Unit, require, silent
from moveout.earth import Horizon, bend_rays
from moveout.files import PathLike, Stations, Survey, TraceHeaders, open_survey, write_segy
from moveout.laboratory.experiment import CMPS, Experiment
from moveout.laboratory.files import EXERCISE_SUFFIX, write_experiment
from moveout.laboratory.picks import FREQUENCY, reflects
from moveout.methods.conditioning import Processing
from moveout.methods.inversion import AnyInversion, InversionSettings
from moveout.session import NO_SCAN, Session, Work
from moveout.synthetic.lines import Acquisition, model_traces, ricker

_INTERVAL, _AFTER_LAST_ARRIVAL = 0.004, 0.2
_MARK = "Moveout: a ray-modelled line over the laboratory's earth {}"


def shoot_line(path: PathLike, experiment: Experiment, progress: Progress = silent) -> None:
    """Write the line as SEG-Y, with every offset at every CMP, and each time the same noise."""
    earth, offsets = experiment.earth, experiment.recording.offsets
    arrivals, count = [], earth.interfaces.shape[1]
    for reflector in range(count):
        progress(reflector / count)
        rays = bend_rays(earth, reflector, *_stations(offsets))
        arrivals.append(np.where(reflects(earth, reflector, rays.points.real), rays.times, -1))
    samples = math.ceil((max(np.max(arrivals), 0) + _AFTER_LAST_ARRIVAL) / _INTERVAL)
    time = Sampling(0, _INTERVAL, samples)
    traces = model_traces(
        arrivals, Acquisition(CMPS, offsets, time, FREQUENCY, experiment.recording.noise)
    )
    _write(path, traces, time, offsets, _MARK.format(experiment.fingerprint))


def open_shot(
    experiment: Experiment, name: str, folder: Path, progress: Progress = silent
) -> Survey:
    """The line, kept under `folder` as `name`, with an exercise beside it for scoring."""
    recording = experiment.recording
    own = folder / f"{experiment.fingerprint}-{recording.offsets.count}-{recording.noise:g}"
    path = own / f"{name}.sgy"
    if not path.exists():
        try:
            own.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise MoveoutError(f"The line cannot be kept in {own}: {error.strerror}.") from error
        write_experiment(path.with_suffix(EXERCISE_SUFFIX), replace(experiment, is_hidden=True))
        shoot_line(path, experiment, progress)
    return open_survey(path)


def is_shot_from(survey: Survey, experiment: Experiment) -> bool:
    """Whether the line's text header names the experiment's earth."""
    return _MARK.format(experiment.fingerprint).lower() in survey.traces.layouts[0].text.lower()


def require_shot_from(survey: Survey, experiment: Experiment) -> None:
    require(
        is_shot_from(survey, experiment),
        f"{survey.name} was not shot over this earth. Choose the exercise that it came from.",
    )
    require(
        np.array_equal(survey.cmps, np.arange(CMPS.count) + 1)
        and np.allclose(survey.positions, CMPS.values, atol=1),
        f"{survey.name} is read with another geometry than it was shot with. Drop its import "
        "options.",
    )


def invert_picks(
    horizons: tuple[Horizon, ...], offsets: Sampling, is_linear: bool, progress: Progress = silent
) -> AnyInversion:
    """What `Session.invert` makes of horizons on the laboratory's line. It never sees the earth."""
    require(horizons, "No reflector is deep enough, and smooth enough, to be picked. Move one.")
    work = Work(
        Processing(), NO_SCAN, horizons=horizons, inversion=InversionSettings(linear=is_linear)
    )
    return Session(_bare_survey(offsets), work, progress=progress).invert()


@lru_cache(4)
def _bare_survey(offsets: Sampling) -> Survey:
    """All that an inversion asks of the traces: their geometry, and the wavelet on each."""
    folder, time = Path(tempfile.mkdtemp(prefix="moveout-")), Sampling(0, _INTERVAL, 64)
    wavelet = ricker(time.values - time.last / 2, FREQUENCY)
    traces = np.broadcast_to(wavelet, (CMPS.count * offsets.count, time.count))
    _write(folder / "laboratory.sgy", traces, time, offsets)
    survey = open_survey(folder / "laboratory.sgy")
    weakref.finalize(survey, shutil.rmtree, folder, ignore_errors=True)
    return survey


def _stations(offsets: Sampling) -> tuple[Array, Array]:
    """The source and the receiver of each trace, in CMP order."""
    midpoints, halves = CMPS.values[:, None], offsets.values / 2
    return (midpoints - halves).ravel(), (midpoints + halves).ravel()


def _write(path: PathLike, traces: Array, time: Sampling, offsets: Sampling, *text: str) -> None:
    sources, receivers = _stations(offsets)
    cmps, channels = np.divmod(np.arange(sources.size), offsets.count)
    numbers = {9: cmps - channels + offsets.count, 13: channels + 1}  # Shots are one CMP apart.
    stations = Stations(sources + 0j, receivers + 0j)
    headers = TraceHeaders(cmps + 1, receivers - sources, stations, numbers)
    write_segy(path, traces, time, headers, Unit.METRE, text)
