"""The picker among waves that are not primaries, on modelled gathers and on field records."""

import numpy as np
import pytest

import moveout
from earths import FOOT
from moveout import ImportOptions, Pick, VelocityFunction
from moveout.files.seismic.options import Spread
from noisy_gathers import Scene

LAND = (0.45, 1900), (0.4, 2300), (0.35, 2700), (0.45, 3200)
SEDIMENTS = (0.35, 1900), (0.45, 2300), (0.4, 2800)
SCENES = {
    "first arrivals": (Scene(LAND, direct=10, refractions=3), "below the first arrivals"),
    "deep water": (
        Scene(((0.9, 1500), *SEDIMENTS), direct=3, multiples=1.5),
        "sea-floor multiples",
    ),
    "peg-legs": (Scene(((0.3, 1500), *SEDIMENTS), direct=3, multiples=1.5), "sea-floor multiples"),
    "guided waves": (Scene(((0.3, 1500), *SEDIMENTS), direct=5, guided=2), "guided waves"),
    "ground roll": (Scene(LAND, direct=3, ground_roll=2), "below the first arrivals"),
    "reversal": (
        Scene(((0.5, 2000), (0.4, 3600), (0.4, 2100), (0.4, 3000)), direct=3, refractions=1),
        "",
    ),
}


@pytest.mark.parametrize("name", SCENES)
def test_the_primaries_are_picked_and_nothing_else(name, tmp_path):
    scene, note = SCENES[name]
    line = scene.session(tmp_path)
    (function,) = line.auto_pick().values()
    # These waves run along the shallowest reflection, and drown it.
    seen = slice(1 if scene.guided or scene.ground_roll else 0, None)
    assert function.times == pytest.approx(scene.times[seen], abs=0.03)
    # On long offsets, layers make the best hyperbola a few per cent faster than the rms.
    assert function.velocities == pytest.approx(scene.rms[seen], rel=0.05)
    assert note in " ".join(line.notes)


def test_a_gather_of_only_direct_waves_and_ground_roll_gets_no_pick(tmp_path):
    # The one reflection is drowned, and all else is straight.
    scene = Scene(((0.5, 1800),), near=300, direct=500, ground_roll=500, noise=20)
    assert not scene.session(tmp_path).auto_pick()


def test_a_slow_scan_finds_reflections_under_fast_first_arrivals(tmp_path):
    line = Scene(((0.6, 1700), (1.2, 500)), far=900, direct=3).session(tmp_path)
    line.set("scan", vmin=600, vmax=1400)
    (function,) = line.auto_pick().values()
    assert function.times == pytest.approx([1.8], abs=0.03)


@pytest.mark.parametrize("eta", [0.08, 0.25])
def test_eta_is_picked_where_the_offsets_resolve_it(eta, tmp_path):
    line = Scene(((1.0, 2000), (1.4, 2000)), near=50, far=2000, eta=eta, noise=0.05).session(
        tmp_path
    )
    line.set("scan", eta=True)
    ((shallow, deep),) = line.auto_pick().values()
    assert shallow.velocity == pytest.approx(2000, rel=0.01)
    assert shallow.eta == pytest.approx(eta, abs=0.02)
    assert deep.eta == 0
    assert (
        "1 of 2 picks, and is left at 0 there. Most often, offsets are too short" in line.notes[-1]
    )


def marine_shot(shared, name, first_offset):
    line = moveout.open(
        shared / f"field/{name}.su", ImportOptions(spread=Spread(first_offset, -25, 0))
    )
    (function,) = line.auto_pick().values()
    return function, " ".join(line.notes)


def test_guided_waves_that_outshine_the_primaries_are_passed_over(shared):
    function, notes = marine_shot(shared, "yilmaz-15", 1535)
    assert function.velocities.min() > 2000
    assert function.at([1.78, 2.14]) == pytest.approx([2565, 2490], rel=0.03)
    assert "guided waves" in notes


def test_picks_start_at_the_sea_floor_and_leave_its_multiples(shared):
    function, notes = marine_shot(shared, "yilmaz-30", 2605)
    assert function.picks[0][:2] == pytest.approx((1.33, 1500), rel=0.02)
    assert function.at(1.84) == pytest.approx(1950, rel=0.02)
    assert function.at([2.8, 4.2]).min() > 1850
    assert "sea-floor multiples" in notes


def test_a_primary_just_under_a_louder_multiple_is_picked(shared):
    (function,) = moveout.open(shared / "modelled/syn_cmp_mult.su").auto_pick().values()
    assert function.times == pytest.approx([1, 2.1], abs=0.01)
    assert function.velocities == pytest.approx([1500, 3000], rel=0.01)


def test_a_land_cmp_with_a_slow_trend_follows_the_primaries(shared):
    line = moveout.open(
        shared / "field/east_texas.sgy",
    )
    line.set("processing.datum", field_statics="none")
    assert line.auto_pick([237]).at(237, 1.33) / FOOT == pytest.approx(7950, rel=0.02)


def test_the_direct_wave_over_hills_is_not_picked(shared):
    picks = moveout.open(shared / "modelled/hills.sgy").auto_pick([99, 129, 169])
    assert min(function.times[0] for function in picks.values()) > 0.25


def test_an_interval_slower_than_water_under_faster_rock_is_doubted():
    above = Pick(1.2, 7300 * FOOT)
    stacking = np.sqrt((1.2 * 7300**2 + 0.13 * 3869**2) / 1.33) * FOOT
    assert VelocityFunction([above, (1.33, stacking)]).doubts() == ["", "too slow"]
    assert not any(VelocityFunction([(0.05, 400), (0.1, 350)]).doubts())
