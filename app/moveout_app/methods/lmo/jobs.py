"""The jobs behind the linear velocity spectrum. Foci are no part of an image's key."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from moveout.base import Axis, Gather, Job, Quantity, job
from moveout.base.plots import Picture, pictures
from moveout.earth import Picks, VelocityFunction
from moveout.methods.conditioning import prepare
from moveout.methods.lmo import (
    Display,
    Movie,
    Plan,
    Round,
    SnellImage,
    continuation,
    find_reflections,
    foci_at_each,
    linear_moveout,
    make_plan,
    narrowed,
    planned_image,
    run_round,
    spread_p0,
    velocities_from_data,
)
from moveout.session import Work
from moveout_app.shell.state.state import State

_QUICK_SAMPLES = 2500


class Drawn(NamedTuple):
    image: SnellImage
    picture: Picture


def _gather(state: State) -> Job:
    return job(prepare, state.survey, state.cmp, state.work.processing)


def _bare(state: State) -> Work:
    """The work that automatic picks at this CMP depend on."""
    work = state.work
    return Work(work.processing, work.scan, Picks({state.cmp: state.function}))


def _function(state: State) -> Job | VelocityFunction:
    if state.work.picks:
        return state.work.picks.interpolated(state.cmp)
    return job(velocities_from_data, state.survey, _bare(state), state.cmp)


def _plan(state: State) -> Job:
    return job(make_plan, _gather(state), _function(state), state.work.lmo.settings, state.unit)


def _finished_image(gather: Gather, plan: Plan) -> SnellImage:
    """It cannot be cancelled, so a drag of p₀ shows images all the way and not just at its end."""
    return planned_image(gather, plan)


def image(state: State, display: Display) -> Job:
    is_quick = state.survey.time.count <= _QUICK_SAMPLES
    made = job(_finished_image if is_quick else planned_image, _gather(state), _plan(state))
    return _as_drawn(made, state, display)


def _as_drawn(made: Job, state: State, display: Display) -> Job:
    view = state.view
    return job(_draw, made, display, view.level, view.panel_clip, view.normalise)


def _draw(
    made: SnellImage, display: Display, is_levelled: bool, clip: float, normalise: bool
) -> Drawn:
    panel = made.shown_as(display, is_levelled)
    if display is not Display.AMPLITUDE:
        return Drawn(made, pictures.spectrum_picture(panel, clip, normalise, False))
    picture = pictures.amplitude_picture(panel, 0.999)
    top = clip * picture.levels[1]
    return Drawn(made, replace(picture, levels=(-top, top)))


def _seen(state: State) -> Job:
    return job(pictures.levelled, _gather(state)) if state.is_levelled else _gather(state)


def moved_gather(state: State) -> Job:
    return job(_move, _seen(state), _plan(state), state.view.clip)


def _move(gather: Gather, plan: Plan, clip: float) -> tuple[Plan, Picture]:
    across = Axis("Half-offset", Quantity.LENGTH, np.abs(gather.offsets) / 2)
    picture = pictures.gather_picture(linear_moveout(gather, plan.p0), clip, across)
    down = replace(picture.panel.down, name="Time t′")
    return plan, replace(picture, panel=replace(picture.panel, down=down))


def _reflections(state: State) -> Job:
    return job(find_reflections, state.survey, _bare(state), state.cmp)


def automatic_foci(state: State, is_spread: bool) -> Job:
    """The foci by p₀: at the one in use, and if `is_spread` at one on either side."""
    plan = _plan(state)
    values = job(spread_p0, plan, state.unit) if is_spread else job(_own_p0, plan)
    lmo = narrowed(state.work.lmo) if is_spread else state.work.lmo
    return job(
        foci_at_each, _gather(state), state.cmp, _function(state), _reflections(state), lmo, values
    )


def _own_p0(plan: Plan) -> tuple[float]:
    return (plan.p0,)


def round_of(state: State, count: int, display: Display) -> Job:
    """The iteration after `count` updates, and its picture. It shares the rounds before."""
    done = job(_first_round, _gather(state), state.cmp, _plan(state))
    for _ in range(count):
        done = job(_next_round, _gather(state), state.cmp, done)
    return job(_paired, done, _as_drawn(job(_image_of, done), state, display))


def _first_round(gather: Gather, cmp: int, plan: Plan) -> Round:
    return run_round(gather, cmp, plan, plan.function)


def _next_round(gather: Gather, cmp: int, last: Round) -> Round:
    return run_round(gather, cmp, last.image.plan, last.updated)


def _image_of(done: Round) -> SnellImage:
    return done.image


def _paired(done: Round, drawn: Drawn) -> tuple[Round, Picture]:
    return done, drawn.picture


def movie_frame(state: State, tau: float, is_vertical: bool) -> Job:
    return frame(job(continuation, _seen(state), _plan(state), is_vertical), tau)


def frame(movie: Job, tau: float) -> Job:
    """(τ, picture). The ink is scaled to the first frame, so that focusing shows as darkening."""
    return job(_frame, movie, tau, job(_ink, movie))


def _ink(movie: Movie) -> float:
    return pictures.amplitude_picture(movie.frame(0), 0.995).levels[1]


def _frame(movie: Movie, tau: float, ink: float) -> tuple[float, Picture]:
    return tau, replace(pictures.signed_picture(movie.frame(tau)), levels=(-ink, ink))
