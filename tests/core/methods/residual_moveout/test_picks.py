from dataclasses import replace

import numpy as np
import pytest

import moveout
from moveout import EarthModel, MoveoutError, Sampling
from moveout.earth.rays.medium import sampled_medium
from moveout.methods.residual_moveout.demigration import demigrated
from plane_lines import DIP, session_on

pytestmark = pytest.mark.slow


@pytest.fixture
def line():
    return session_on()


def middle_picks(found):
    table = found.table
    return table[(table[:, 0] > 900) & (table[:, 0] < 2300) & (table[:, 3] > 0.7)]


@pytest.mark.parametrize("velocity", [1880, 2000, 2120])
def test_picks_on_level_and_dipping_beds_give_the_models_error(line, velocity):
    found = line.residual_moveout(velocity)
    _, depths, residuals, _ = middle_picks(found).T
    for bed in (depths < 520, depths > 520):
        assert bed.sum() > 15
        assert np.median(residuals[bed]) == pytest.approx(velocity / 2000 - 1, abs=0.008)
    assert np.nanmedian(found.section.values) == pytest.approx(velocity / 2000 - 1, abs=0.01)
    assert (found.flatness > 0.95) == (velocity == 2000)


def test_the_dip_is_the_beds(line):
    gathers = line.residual_moveout(2000).gathers
    index = gathers.nearest(1500)
    deepest = middle_picks(line.residual_moveout(2000))
    depth = deepest[deepest[:, 0] == gathers.y[index], 1].max()
    assert gathers.dips[index, gathers.plan.operator.z.nearest(depth)] == pytest.approx(
        DIP, abs=0.02
    )


def test_demigration_gives_the_time_and_slopes_of_a_plane_in_a_uniform_earth():
    nodes, dip, y, z = Sampling(-2000, 50, 121), 0.3, 1000, 900
    medium = sampled_medium(EarthModel(nodes, 2000), nodes, Sampling(0, 20, 60))
    time, midpoint, h, p_y, p_h = demigrated(medium, np.array([[y, z, dip, 400, 0]]))
    normal = z * np.cos(dip) + (midpoint - y) * np.sin(dip)
    assert h == pytest.approx(400, abs=0.5)
    assert time == pytest.approx(np.hypot(normal, h * np.cos(dip)) / 1000, rel=1e-5)
    assert p_y == pytest.approx(normal * np.sin(dip) / time / 1e6, rel=1e-4)
    assert p_h == pytest.approx(h * np.cos(dip) ** 2 / time / 1e6, rel=1e-4)


def test_picks_by_hand_hold_in_their_own_model_and_survive_a_project(line, tmp_path):
    automatic = line.residual_moveout(1880)
    index = automatic.gathers.nearest(1500)
    line.set_residuals(1500, [(700, 0.1), (380, -0.05)], 1880)
    line.save(tmp_path / "line.moveout")
    line.work = moveout.open(tmp_path / "line.moveout").work
    edited = line.residual_moveout(1880)
    assert edited.picks[index] == ((380, -0.05, 1), (700, 0.1, 1))
    assert edited.by_hand == {index}
    assert edited.picks[index + 1] == automatic.picks[index + 1]
    assert not line.residual_moveout(2000).by_hand
    line.set_residuals(1500, None, 1880)
    assert line.residual_moveout(1880).picks == automatic.picks


def test_picks_by_hand_follow_a_corrected_unit(line):
    line.set_residuals(1500, [(380, -0.05)], 1880)
    (before,), (after,) = (one.residuals.edited for one in (line.work, line.work.scaled(2)))
    assert after == replace(before, y=2 * before.y, picks=((760, -0.05, 1),))


@pytest.mark.parametrize("pick", [(np.nan, 0), (400, 3)])
def test_an_absurd_pick_is_refused(line, pick):
    with pytest.raises(MoveoutError, match="at most 25%"):
        line.set_residuals(1500, [pick], 1880)
