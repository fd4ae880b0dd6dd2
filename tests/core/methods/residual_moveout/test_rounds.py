import numpy as np
import pytest

import moveout
from moveout import Cancelled, MoveoutError
from moveout.earth.depth import resampled
from moveout.earth.shapes import Anomaly
from moveout.methods.depth_model.best import chosen_model
from moveout.methods.residual_moveout.peaks import residual_peaks
from moveout.methods.tomography.session import initial_fit
from plane_lines import DIP, DIPPING, session_on

pytestmark = pytest.mark.slow
LENS = DIPPING.over(Anomaly(y=1700, z=220, width=300, height=110, slowness=4e-5))
Y, Z = np.arange(700, 2500, 25.0), np.arange(20, 700, 20.0)


def error(model):
    true = 1 / 2000 + LENS.earth.anomaly(Y + LENS.acquisition.first_midpoint, Z)
    return np.sqrt(np.mean((resampled(model, Y, Z).values * true - 1) ** 2))


@pytest.fixture
def line():
    line = session_on(LENS)
    line.set("residuals", rounds=2)
    return line


def test_picks_in_a_wrong_model_give_the_true_times_and_slopes():
    line = session_on()
    found, beams = line.residual_moveout(1880), line.run(initial_fit(line, 1880)).candidates
    middle = np.flatnonzero(np.abs(found.gathers.y - 1600) < 600)
    peaks = residual_peaks(found, middle, beams)
    time, y, h, p_y, p_h = peaks[(peaks[:, 3] > 5e-5) & (peaks[:, 5] > 0.7)].T[:5]
    normal = (550 + (y + DIPPING.acquisition.first_midpoint) * np.tan(DIP)) * np.cos(DIP)
    assert time.size > 50
    assert np.median(np.abs(time - np.hypot(normal, h * np.cos(DIP)) / 1000)) < 0.006
    assert np.median(p_h * time / h) == pytest.approx(np.cos(DIP) ** 2 / 1e6, rel=0.02)
    assert np.median(p_y * time / normal) == pytest.approx(np.sin(DIP) / 1e6, rel=0.05)


def test_rounds_flatten_the_gathers_and_find_the_lens(line):
    rounds = line.rounds(1850)
    assert rounds.flatness[0] < 0.6
    assert rounds.flatness[rounds.best] > 0.97
    assert error(rounds.tomography.velocity) < 0.015 < 0.06 < error(line.depth_model(1850))
    assert "a constant 1850 m/s" in rounds.tomography.describe_method(line.survey.unit)


def test_each_round_is_kept_with_its_flatness_and_the_flattest_is_then_migrated(line, tmp_path):
    rounds = line.rounds(1850)
    assert line.keep_rounds(rounds) == ["Start 1", "Round 1", "Round 2"]
    line.save(tmp_path / "rounds.moveout")
    again = moveout.open(tmp_path / "rounds.moveout")
    assert [one.flatness for one in again.catalogue.values()] == pytest.approx(rounds.flatness)
    assert again.run(chosen_model(again)) == f"Round {rounds.best}"


def test_they_stop_when_the_gathers_get_no_flatter(line):
    line.keep_rounds(line.rounds(1850))
    line.set("residuals", rounds=10)
    rounds = line.rounds()
    assert rounds.best == len(rounds.rounds) - 1 < 8
    assert line.keep_rounds(rounds)[0] in ("Round 1", "Round 2")


def test_a_held_region_keeps_its_velocity(line):
    line.set("residuals", rounds=1)
    line.set("tomography", held=((0, 0), (1000, 0), (1000, 300), (0, 300)))
    velocity = line.rounds(1850).tomography.velocity
    assert resampled(velocity, [300, 800], [50, 250]).values == pytest.approx(1850, abs=2)
    assert resampled(velocity, [2400], [250]).values > 1930


def test_gathers_without_picks_are_refused(line):
    for y in line.residual_moveout(1850).gathers.y:
        line.set_residuals(y, [], 1850)
    with pytest.raises(MoveoutError, match="Too few events"):
        line.rounds(1850)


def test_rounds_can_be_cancelled(line):
    def cancel(fraction):
        if fraction > 0.6:
            raise Cancelled

    line.residual_moveout(1850)
    line.set("residuals", rounds=3)
    line.progress = cancel
    with pytest.raises(Cancelled):
        line.rounds(1850)
