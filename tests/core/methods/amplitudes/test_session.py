import numpy as np
import pytest

import moveout
from flat_layers import FOOT, LONG, TANK, write_shots
from moveout import MoveoutError
from moveout.earth.interfaces import Knot, Layer

pytestmark = pytest.mark.slow

WATER, DEPTH = 11750 * FOOT, 2700 * FOOT


@pytest.fixture(scope="module")
def tank(tmp_path_factory):
    path = tmp_path_factory.mktemp("tank") / "tank.sgy"
    survey = write_shots(path, TANK._replace(densities=(1, 1.3)), LONG[::2], (0, 400, 800))
    return moveout.Session(survey, moveout.Work(moveout.Processing(), moveout.Scan(3e3, 5e3, 0.04)))


def test_a_depth_a_point_and_a_curve_give_the_layer(tank):
    (by_depth,) = tank.invert_amplitudes(WATER, reflectors=[DEPTH, DEPTH]).estimates
    y = by_depth.peaks.sources[0]
    for reflector in (DEPTH, (y + 200, DEPTH), [(y + 800, DEPTH), (y - 800, DEPTH)]):
        fit = tank.invert_amplitudes(WATER, reflectors=[reflector]).estimates[0].fit
        assert (fit.velocity / FOOT, fit.density) == pytest.approx((15750, 1300), rel=0.04)


def test_the_released_function_takes_picks_and_a_number(tank):
    picks = moveout.Picks({1: moveout.VelocityFunction([(0.46, WATER)])})
    own = tank.invert_amplitudes(WATER, reflectors=[DEPTH]).estimates[0].fit
    for velocity in (WATER, picks):
        estimates, _ = moveout.invert_amplitudes(tank.survey, velocity, depths=np.array([DEPTH]))
        assert estimates[0].fit.velocity == pytest.approx(own.velocity, rel=0.005)


def test_the_top_density_is_that_of_the_model_in_use(tank, tmp_path):
    line, path = tank.copy(), tmp_path / "top.layers"
    path.write_text("unit ft\nlayer velocity 11750 density 1.5\n")
    line.set("layers", layers=(Layer(WATER, density=2000),))
    line.set("amplitudes", reflectors=((Knot(900, DEPTH),),))
    for velocity, density in ((WATER, 1000), ("layers", 2000), (path, 1500)):
        assert line.invert_amplitudes(velocity).estimates[0].density_above == density


def test_the_result_says_what_it_found_and_draws_itself(tank):
    found = tank.invert_amplitudes(WATER, reflectors=[DEPTH])
    for one in (found, found.estimates[0]):
        assert f"c₁ {found.estimates[0].fit.velocity:.0f} ±" in repr(one)
        assert one._repr_png_()[1:4] == b"PNG"


@pytest.mark.parametrize(
    ("reflectors", "message"),
    [
        (DEPTH, "a list of depths"),
        (["deep"], "a list of depths"),
        ([(1, 2, 3, 4)], "a list of depths"),
        ([(np.nan, DEPTH)], "The image reaches"),
    ],
)
def test_bad_reflectors_are_refused_only_when_the_job_is_run(tank, reflectors, message):
    task = tank.invert_amplitudes.job(WATER, reflectors=reflectors)
    with pytest.raises(MoveoutError, match=message):
        tank.run(task)
