from dataclasses import replace

import numpy as np
import pytest

import earths
import moveout
from long_horizons import horizon_under_pockets, open_long_line, true_anomaly
from moveout.earth.shapes import Anomaly, Reflector
from moveout.methods.inversion.iterated.stretch import last_iteration
from plane_earth import Earth
from scores import Truth, modelled_line, picked_line, rms

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("focus", [False, True])
def test_a_fold_is_recovered_within_its_error_bars(shared, focus):
    line = picked_line(shared / "modelled/anticline.sgy")
    line.set("inversion", focus=focus)
    found, truth = line.invert(), Truth(line.survey, 40)
    velocity, depth, anomaly = truth.score(found)
    assert velocity < 0.01
    assert depth < 6
    assert anomaly > 0.9
    assert 0.8 <= truth.share_within(found) <= 0.99
    assert (found.verdict, found.reasons) == ("pass", ())


def test_a_fold_is_recovered_from_the_file_alone(shared):
    line = moveout.open(shared / "modelled/anticline.sgy")
    line.add_horizons()
    found = line.invert()
    velocity, depth, anomaly = Truth(line.survey, 40).score(found)
    assert velocity < 0.012
    assert depth < 8
    assert anomaly > 0.85
    assert found.verdict == "pass"


@pytest.mark.parametrize(("focus", "least"), [(False, 0.85), (True, 0.95)])
def test_the_gas_seep_is_recovered(shared, focus, least):
    line = picked_line(shared / "modelled/gas-seep.sgy")
    line.set("inversion", focus=focus)
    found = line.invert()
    y, z = (one / earths.FOOT for one in found.nodes)
    truth = np.exp(-0.5 * (((y[:, None] + 50 - 11000) / 900) ** 2 + ((z - 400) / 280) ** 2))
    assert earths.correlation(truth, found.anomaly.values) > least
    assert found.verdict == "pass"


@pytest.mark.parametrize(
    "name",
    ["modelled/salt-ridge", "modelled/dipping-bed", "modelled/marmousi", "field/east_texas"],
)
def test_lines_that_it_cannot_get_right_do_not_pass(shared, name):
    line = picked_line(shared / f"{name}.sgy")
    assert line.invert().verdict != "pass"
    line.horizons = line.horizons[:2]
    assert line.invert().verdict != "pass"


@pytest.mark.parametrize(
    "case",
    [
        earths.LAND.over(earths.SLOW_POCKET),
        earths.NEAR_SURFACE.over(Anomaly(50, 3, 5, 1.5, 3e-4)),
        earths.MARINE.over(Anomaly(5000, 500, 500, 150, 4e-5)),
        earths.SPLIT_SPREAD.over(Anomaly(4500, 400, 400, 150, -2e-5)),
    ],
    ids=["land", "near-surface", "marine", "split-spread"],
)
def test_the_same_defaults_serve_lines_of_every_scale(case):
    found = modelled_line(case).invert()
    truth, is_seen = case.truth(found.anomaly), ~found.unresolved
    velocity = 1 / (1 / (case.earth.velocity + case.earth.gradient * found.nodes[1]) + truth)
    misses = found.velocity.values - velocity
    assert earths.correlation(truth, found.anomaly.values) > 0.8
    assert rms((misses / velocity)[is_seen]) < 0.006
    assert np.mean((np.abs(misses) < 2 * found.velocity_error.values)[is_seen]) > 0.95
    for one, true in zip(found.horizons, case.earth.reflectors, strict=True):
        assert rms(((one.depth - true.depth) / one.error)[one.is_picked]) < 1
        assert np.median(one.error) < 0.01 * true.depth
    assert found.verdict == "pass"


def test_a_sea_floor_is_taken_for_one_and_put_at_its_depth():
    case = earths.MARINE._replace(earth=earths.layered(1480, 0.05, 700, 1500, 2500))
    found = modelled_line(case).invert()
    assert found.fit.scales.has_water
    floor = found.horizons[0]
    assert rms(floor.depth[floor.is_picked] - 700) < 3


def test_dipping_horizons_are_migrated_to_their_depths():
    planes = Reflector(350, 0.03), Reflector(600, 0.1), Reflector(950, 0.2)
    case = earths.LAND._replace(earth=Earth(1800, 0.6, planes, (earths.SLOW_POCKET,)))
    line = modelled_line(case)
    found = line.invert()
    for one, true in zip(found.horizons, planes, strict=True):
        misses = one.depth - true.depth_at(one.y + case.acquisition.first_midpoint)
        assert rms(misses[one.is_picked & (one.y > 500) & (one.y < 5500)]) < 6
    assert found.verdict == "pass"


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize(
    "case", [earths.LAND.recorded(noise=1.2), earths.LOW_FOLD.recorded(noise=0.7)]
)
def test_noise_makes_no_anomaly(case, seed):
    assert abs(modelled_line(case._replace(seed=seed)).invert().strongest[0]) < 0.02


def test_a_horizon_may_cover_part_of_the_line():
    line = modelled_line(earths.LAND.over(earths.SLOW_POCKET))
    first, second, *rest = line.horizons
    line.horizons = [first, second.excluding(130, np.inf), *rest]
    found = line.invert()
    part = found.horizons[1]
    assert part.is_picked[20:125].all()
    assert not part.is_picked[140:].any()
    assert np.abs(part.depth[20:125] - 900).max() < 5
    assert part.error[200] > 10 * part.error[80]
    assert found.verdict == "pass"


def test_a_few_wild_picks_do_no_harm():
    line = modelled_line(earths.LAND.over(earths.SLOW_POCKET))
    clean, (*others, last) = line.invert(), line.horizons
    is_wild = np.isin(last.cmps, [60, 100, 101, 170])
    line.horizons = [*others, replace(last, slowness=last.slowness * (1 + 0.15 * is_wild))]
    assert np.abs(line.invert().relative.values - clean.relative.values).max() < 0.005


def test_a_long_line_is_as_good_at_the_seams_of_its_pieces(tmp_path):
    survey = open_long_line(tmp_path / "line.sgy", 2600, channels=60)
    line = moveout.Session(survey, moveout.Work(moveout.Processing(), moveout.Scan(2e3, 3e3, 0.04)))
    depths = 500, 850, 1250
    line.horizons = [horizon_under_pockets(survey, f"H{z}", z, seed=z) for z in depths]
    found = line.invert()
    y, z = found.nodes
    assert len(found.fit.pieces) > 1
    assert earths.correlation(true_anomaly(y[:, None], z), found.anomaly.values) > 0.75
    for one, depth in zip(found.horizons, depths, strict=True):
        assert np.abs((one.depth - depth) / one.error)[one.is_picked].max() < 2
    assert np.unique(found.fit.picks.y + 1j * found.fit.picks.interfaces).size == len(
        found.fit.residuals
    )
    _, near, picks, *_ = last_iteration(found, y[-1] - 500)
    assert y[-1] / 3 < picks.y[0] < picks.y[-1] < near.earth.y.last
    assert near.whitened.shape[0] == 2 * picks.y.size
