"""A session's tomography, and the choice of the model that it starts from."""

from dataclasses import replace
from numbers import Real
from pathlib import Path
from typing import NamedTuple

from moveout.base import Job, MoveoutError, Progress, Quantity, job, ready, refusal
from moveout.earth import EarthModel, KeptModel, Picks, PicksVersion, checksum_of, isotropy_notes
from moveout.files import holds_model
from moveout.methods.depth_model import (
    TOMOGRAPHY_INPUTS,
    DepthModelSession,
    ModelSource,
    ModelVersion,
    Velocity,
    earth_model,
    line_statics,
    model_named,
)
from moveout.methods.inversion import first_fit, inverted_wells
from moveout.methods.part import result
from moveout.methods.picking import stacking_picks
from moveout.methods.tomography.candidates import Candidates, find_candidates
from moveout.methods.tomography.fit import Provenance, TomographyFit, start_fit
from moveout.methods.tomography.joint import Joint, joint_data
from moveout.methods.tomography.result import Tomography, converge
from moveout.methods.tomography.settings import Start, TomographySettings
from moveout.methods.tomography.starts import start_from_picks
from moveout.methods.wells import boreholes

StartLike = Velocity | Start | KeptModel | Tomography
"""Whatever `Session.tomography` can start from."""
_JOINT_INPUTS = "horizons", "inversion.omitted", "wells"


class TomographySession(DepthModelSession, tomography=TomographySettings):
    @result
    def tomography(self, start: StartLike = None) -> Job[Tomography]:
        """The smooth velocity whose rays best explain the beam stacks. It needs no picks.

        Its `velocity` is in m/s, `[distance, depth]` in metres. By default it starts from the
        picks, else from the inversion, else from a scan, and its `start_name` says which.
        It has a `verdict`, and `reasons` for it. Or `start` is:

        - "scan", for the best of the velocities v₀ + kz;
        - a tomography, its name in the catalogue, or "kept" for the last kept, to continue it;
        - a project's path, to continue its kept tomography, or else to start from its picks;
        - anything else that `depth_model` takes. Picks are smoothed first.

        >>> first = line.tomography()
        >>> line.keep("smooth", first)
        >>> line.set("tomography", focus=True)
        >>> line.tomography("smooth").velocity.plot()
        """
        return job(converge, initial_fit(self, start))


class StartingModel(NamedTuple):
    """The `model` is an earth, a kept model to continue, or None for a scan."""

    model: Job[EarthModel | KeptModel | None]
    name: str


def initial_fit(line: TomographySession, start: StartLike = None) -> Job[TomographyFit]:
    """The tomography before its first iteration. The job names all that a run depends on."""
    work, (model, name) = line.work, starting_model(line, start)
    settings, anisotropy = replace(work.tomography, kept=None), " ".join(isotropy_notes(work.picks))
    inputs = TOMOGRAPHY_INPUTS + _JOINT_INPUTS * settings.joint
    provenance = Provenance(name, inputs, checksum_of(work, *inputs), anisotropy)
    peaks = job(find_candidates, line.survey, work.processing, work.scan, settings.beam_length)
    joint = _joint(line, peaks) if settings.joint else None
    fit = job(_started, model, peaks.noting(anisotropy), settings, joint, provenance)
    return fit.noting(f"The tomography started from {name}.")


def _joint(line: TomographySession, peaks: Job[Candidates]) -> Job[Joint]:
    omitted, wells = line.work.inversion.omitted, inverted_wells(line)
    has_horizons = any(one.name not in omitted for one in line.horizons)
    if not (has_horizons or wells):
        return refusal(
            "There are no horizons or wells to fit (`TomographySettings.joint`). Follow some "
            "reflectors, add a well, or fit the beam stacks alone."
        )
    horizons = first_fit(line, omitted) if has_horizons else None
    return job(joint_data, peaks, horizons, boreholes(line, wells))


def starting_model(line: TomographySession, start: StartLike = None) -> StartingModel:
    """What `Session.tomography(start)` starts from."""
    work = line.work
    if start is None:
        start = work.tomography.start
    if start is Start.AUTOMATIC:
        start = Start.PICKS if work.picks else Start.ANOMALY if work.horizons else Start.SCAN
    if isinstance(start, Start):
        start = start.value
    if isinstance(start, Tomography):
        start = start.fit.kept()
    if isinstance(start, KeptModel):
        return StartingModel(ready(start), "an earlier tomography")
    word = start.lower() if isinstance(start, str) else ""
    if word == "scan":
        return StartingModel(ready(None), "a scan of simple backgrounds")
    if word == "kept":
        lack = refusal("There is no kept tomography to continue. Keep one, or give another start.")
        name = work.catalogue.name_of(work.tomography.kept)
        return starting_model(line, name) if name else StartingModel(lack, "nothing")
    match named := model_named(line, start):
        case ModelSource.PICKS:
            whose = "the" if work.picks else "automatic"
            return _from_picks(line, stacking_picks(line), f"{whose} picks")
        case ModelSource.ANOMALY:
            lack = refusal(
                "There are no horizons, and so no Δwᵢₙ model to start from. Follow some "
                "reflectors, or choose another start."
            )
            model = earth_model(line, named) if work.horizons else lack
            return StartingModel(model, "the Δwᵢₙ model")
        case ModelSource.LAYERS:
            return StartingModel(earth_model(line, named), "the drawn layers")
        case Real():
            velocity = line.survey.unit.show(float(named), Quantity.VELOCITY)
            return StartingModel(earth_model(line, named), f"a constant {velocity}")
        case Picks():
            return _from_picks(line, ready(named), "the picks that were given")
        case Path() if named.is_file():
            return _from_file(line, named)
        case str() if named in work.catalogue:
            match work.catalogue[named]:
                case ModelVersion(spline=KeptModel() as spline):
                    return StartingModel(ready(spline), f"the kept tomography “{named}”")
                case PicksVersion(picks=picks):
                    return _from_picks(line, ready(picks), f"the picks “{named}”")
    given = f"the model “{start}”" if word else "the model that was given"
    return StartingModel(earth_model(line, start), given)


def _from_picks(line: TomographySession, picks: Job[Picks], name: str) -> StartingModel:
    smooth = job(start_from_picks, line_statics(line), picks)
    return StartingModel(job(EarthModel.from_panel, smooth), name)


def _from_file(line: TomographySession, path: Path) -> StartingModel:
    try:
        work = line._work_in(path)
        if work and work.tomography.kept:
            return StartingModel(ready(work.tomography.kept), f"the tomography in {path.name}")
        if not work and holds_model(path):
            return StartingModel(earth_model(line, path), f"the model in {path.name}")
    except MoveoutError as error:
        return StartingModel(refusal(str(error)), path.name)
    return _from_picks(line, line._picks_in(path), f"the picks in {path.name}")


def _started(
    start: EarthModel | KeptModel | None,
    peaks: Candidates,
    settings: TomographySettings,
    joint: Joint | None,
    provenance: Provenance,
    progress: Progress,
) -> TomographyFit:
    return replace(start_fit(peaks, settings, start, progress, joint), provenance=provenance)
