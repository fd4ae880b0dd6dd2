"""Whole-line results in one call, for a program that keeps a survey and its work apart.

Each makes a `Session` and asks it, so that there is no second route to any result.
"""

from collections.abc import Sequence
from dataclasses import replace

from moveout.base import Panel, Progress, require, require_plausible, silent
from moveout.earth import Horizon, Picks
from moveout.files import Survey, line_sizes
from moveout.methods.amplitudes import AmplitudeAnalysis, AmplitudeSettings
from moveout.methods.conditioning import Processing
from moveout.methods.converted import ConvertedSearch
from moveout.methods.depth_model import ModelSource
from moveout.methods.horizons import times_in_record
from moveout.methods.inversion import Inversion, InversionSettings, linear_inversion
from moveout.methods.migration import ImagingSettings
from moveout.methods.picking import DEFAULT_CORRIDOR
from moveout.methods.semblance import Scan
from moveout.methods.tomography import StartLike, Tomography
from moveout.session.session import Session
from moveout.session.work import Work, suggest_work

NO_SCAN = Scan(1200, 6000, 0.044)


def auto_pick(
    survey: Survey,
    work: Work,
    cmps: Sequence[int] | None = None,
    guide: Picks | None = None,
    corridor: float = DEFAULT_CORRIDOR,
    *,
    progress: Progress = silent,
) -> Picks:
    """`work.picks`, with fresh automatic picks at `cmps`, or at up to 40 CMPs along the line.

    Times are in seconds and velocities in m/s. See `Session.auto_pick`.

    >>> picks = moveout.auto_pick(survey, work, cmps=[20, 40])
    """
    return _session(survey, work, progress).auto_pick(cmps, guide, corridor)


def follow_horizons(
    survey: Survey, times: Sequence[float], work: Work | None = None, *, progress: Progress = silent
) -> tuple[Horizon, ...]:
    """The reflector at each of `times`, in seconds, with its stacking slowness at every CMP.

    See `Session.add_horizons`. The horizons that `work` already has play no part.

    >>> top, base = moveout.follow_horizons(survey, [0.4, 0.7])
    """
    times_in_record(survey, tuple(times))
    work = replace(work or suggest_work(survey), horizons=())
    return _session(survey, work, progress).add_horizons(times)


def invert(
    survey: Survey,
    horizons: Sequence[Horizon],
    settings: InversionSettings | None = None,
    processing: Processing | None = None,
    *,
    progress: Progress = silent,
) -> Inversion:
    """The interval-slowness anomaly Δw_in, in s/m, that explains the horizons' stacking slownesses.

    It is always the single step of Toldi, "Estimation of a near-surface velocity anomaly from
    stacking velocities", and the chapter "Linear Theory" of his thesis; `Session.invert` iterates.
    If `processing` is given, horizons that were picked with another are first picked again. It also
    sets the dominant period, and so the default cut-off.

    >>> earth = moveout.invert(survey, horizons, moveout.InversionSettings(damping=0.05))
    >>> earth.anomaly.plot()
    """
    given = tuple(one if processing else replace(one, picked_with=None) for one in horizons)
    work = Work(
        processing or Processing(), NO_SCAN, Picks(), given, settings or InversionSettings()
    )
    line = _session(survey, work, progress)
    return line.run(linear_inversion(line))


def tomography(
    survey: Survey,
    work: Work | None = None,
    *,
    start: StartLike = None,
    progress: Progress = silent,
) -> Tomography:
    """The smooth velocity, in m/s by distance and depth, whose rays best explain the beam stacks.

    After Biondi, "Beam-stack and interval velocity". See `Session.tomography` for the `start`.
    A start from the horizons is that of `invert`: Toldi's single step.

    >>> moveout.tomography(survey, work, start=2000).velocity.plot()
    """
    line = _session(survey, work or suggest_work(survey), progress)
    line.set("inversion", linear=True)
    return line.tomography(start)


def search_converted(
    survey: Survey, work: Work | None = None, *, progress: Progress = silent
) -> ConvertedSearch:
    """The search for a PSSP reflection from the base of the layer under the water.

    What `work.converted` leaves open comes from the first two reflections, picked or found. See
    `Session.search_converted`.

    >>> line.set("converted", water_velocity=1500, water_depth=200, thickness=100)
    >>> moveout.search_converted(survey, line.work).candidate
    """
    return _session(survey, work or suggest_work(survey), progress).search_converted()


def migrate(
    survey: Survey,
    velocity: Panel | Picks | float,
    settings: ImagingSettings | None = None,
    processing: Processing | None = None,
    *,
    progress: Progress = silent,
) -> Panel:
    """The prestack depth image `[distance, depth]`, in metres: the sum of every shot's β.

    `velocity` is a model in depth, stacking picks or a number, in m/s. See `Session.migrate`.

    >>> image = moveout.migrate(survey, picks, moveout.ImagingSettings(depth=900))
    """
    work = Work(processing or Processing(), NO_SCAN, imaging=settings or ImagingSettings())
    return _session(survey, work, progress).migrate(_given_outright(velocity))


def invert_amplitudes(
    survey: Survey,
    velocity: Panel | Picks | float,
    settings: AmplitudeSettings | None = None,
    processing: Processing | None = None,
    *,
    depths: Sequence[float] = (),
    shot_at: float | None = None,
    imaging: ImagingSettings | None = None,
    progress: Progress = silent,
) -> AmplitudeAnalysis:
    """The velocity (m/s) and density (kg/m³) under reflectors, from their strength against angle.

    `velocity` is a model in depth, stacking picks or a number. The reflectors are those found near
    `depths`, and the shot is the nearest to `shot_at`, in metres. See `Session.invert_amplitudes`.

    >>> known = moveout.AmplitudeSettings(known_velocity=2400)
    >>> layer = moveout.invert_amplitudes(survey, 2000, known, depths=[400]).estimates[0].fit
    """
    imaging, settings = imaging or ImagingSettings(), settings or AmplitudeSettings()
    work = Work(processing or Processing(), NO_SCAN, imaging=imaging, amplitudes=settings)
    line = _session(survey, work, progress)
    return line.invert_amplitudes(_given_outright(velocity), reflectors=depths, at=shot_at)


def _given_outright(velocity: Panel | Picks | float) -> Panel | Picks | float:
    """A name would stand for a model of the work's, and these functions are given no work."""
    require(
        not isinstance(velocity, str | ModelSource | None),
        "Give the velocity as a model in depth, picks or a number. Only a session takes a name.",
    )
    return velocity


def _session(survey: Survey, work: Work, progress: Progress) -> Session:
    """A session on the work, unless one of its settings is absurd for the line."""
    groups = {name: group for name, group in vars(work).items() if group is not NO_SCAN}
    require_plausible(Work, groups, line_sizes(survey))
    return Session(survey, work, progress=progress)
