"""A velocity field between scattered bins of a 3-D survey."""

import numpy as np
import pytest

from moveout import MoveoutError, Mute, Picks
from moveout.base.bins import (
    bin_lines,
    bin_number,
    bin_places,
    count_places,
    describe_places,
    is_bin,
    place_name,
)

EVERY = bin_number(*np.mgrid[-5:46, -5:66].reshape(2, -1))


def field(places, velocity):
    return Picks({bin_number(*place): [(1.0, velocity(*place))] for place in places})


def values(picks, cmps):
    members, weights = picks.weights(cmps)
    own = np.array([function.velocities[0] for function in picks.values()])
    return (weights / own[members] ** 2).sum(axis=1) ** -0.5


def tilted(inline, crossline):
    return (2.5e-7 - 1e-9 * inline - 5e-10 * crossline) ** -0.5


@pytest.mark.parametrize("lines", [(12, 40), (0, 0), (-3, -7), (999_999, 2_000_000_000)])
def test_a_bins_number_gives_its_lines_back(lines):
    cmp = bin_number(*lines)
    assert bin_lines(cmp) == lines
    assert is_bin(cmp)
    assert float(cmp) == cmp
    assert place_name(cmp) == "inline {}, crossline {}".format(*lines)


def test_a_lines_cmp_is_no_bin():
    assert [place_name(cmp) for cmp in (-4, 2**31 - 1)] == ["CMP -4", "CMP 2147483647"]
    assert count_places([4]) == "1 CMP"
    bins = [bin_number(1, 9), bin_number(3, 2)]
    assert describe_places(bins) == "2 bins (inlines 1 to 3, crosslines 2 to 9)"


def test_slowness_squared_that_is_a_plane_comes_back_between_scattered_bins():
    inner = np.random.default_rng(0).integers(1, 40, (30, 2)).tolist()
    rim = [(i, x) for i in range(41) for x in range(41) if {i, x} & {0, 40}]
    picks = field([*inner, *rim], tilted)
    inlines, crosslines = np.mgrid[:41, :41].reshape(2, -1)
    found = values(picks, bin_number(inlines, crosslines))
    assert found == pytest.approx(tilted(inlines, crosslines), rel=1e-9)
    assert picks.at(bin_number(17, 23), 0.5) == pytest.approx(tilted(17, 23))


@pytest.mark.parametrize("count", [1, 2, 3, 5, 40])
def test_it_is_exact_at_its_bins_and_has_no_overshoot_or_step(count):
    rng = np.random.default_rng(count)
    picks = field(rng.integers(0, 41, (count, 2)).tolist(), lambda *_: rng.uniform(2000, 3000))
    own = [function.velocities[0] for function in picks.values()]
    assert values(picks, list(picks)) == pytest.approx(own)
    found = values(picks, EVERY)
    assert min(own) - 1e-6 <= found.min() <= found.max() <= max(own) + 1e-6
    points = bin_places(EVERY)
    nudged = (picks._locations.interpolate(np.array(own), points + step) for step in (0, 1e-4j))
    assert np.abs(np.subtract(*nudged)).max() < 5


def test_bins_in_a_row_are_a_line_that_is_held_across():
    line = Picks({10: [(1, 2000)], 20: [(1, 2600)], 50: [(1, 2200)]})
    on_inline = Picks({bin_number(7, cmp): one for cmp, one in line.items()})
    on_diagonal = Picks({bin_number(cmp, cmp): one for cmp, one in line.items()})
    for cmp in (0, 13, 20, 41, 60):
        assert on_inline.at(bin_number(30, cmp), 1) == pytest.approx(line.at(cmp, 1))
        assert on_diagonal.at(bin_number(cmp + 4, cmp - 4), 1) == pytest.approx(line.at(cmp, 1))


def test_a_ragged_edge_takes_the_bins_beside_it_and_not_far_corners():
    places = [(0, 0), (0, 60), *((i, x) for i in (3, 13, 23) for x in range(0, 61, 10))]
    picks = field(places, lambda _, crossline: 3000 - 20 * abs(crossline - 30))
    assert values(picks, bin_number([-4, 0, 1], 30)) == pytest.approx(3000)


def test_a_line_cut_at_its_knots_has_the_surveys_velocities():
    rng = np.random.default_rng(1)
    picks = field(rng.integers(0, 41, (15, 2)).tolist(), lambda *_: rng.uniform(2000, 3000))
    cmps = bin_number(np.arange(-5, 46), 22)
    knots = picks.knots_on(cmps)
    cut = Picks({bin_lines(cmp)[0]: picks.interpolated(cmp) for cmp in knots})
    assert len(knots) < 30
    assert values(cut, np.arange(-5, 46)) == pytest.approx(values(picks, cmps))


def test_neighbours_come_from_both_directions():
    picks = field([(i, x) for i in (0, 10, 20) for x in (0, 10, 20)], tilted)
    found = [bin_lines(cmp) for cmp in picks.around(bin_number(10, 10))]
    assert found == [(10, 0), (10, 20), (0, 10), (20, 10)]


def test_an_edit_changes_only_the_bins_round_it():
    picks = field([(i, x) for i in range(0, 41, 10) for x in range(0, 61, 10)], tilted)
    edited = picks.replacing(bin_number(20, 30), [(1.0, 2500)])
    is_changed = edited.differs_at(picks, EVERY)
    assert np.array_equal(is_changed, np.abs(values(edited, EVERY) - values(picks, EVERY)) > 1e-9)
    assert 0 < is_changed.sum() < 400


def test_a_mute_is_interpolated_over_the_area():
    tops = {(0, 0): 0.1, (0, 10): 0.2, (10, 0): 0.5}
    mute = Mute({bin_number(*place): [(0, time)] for place, time in tops.items()})
    assert mute.times(bin_number(5, 2), np.zeros(1), 0) == pytest.approx(0.32)


def test_a_lines_picks_are_refused_on_a_survey_and_a_surveys_on_a_line():
    line, area = Picks({1: [(1, 2000)], 9: [(1, 2100)]}), field([(0, 0), (5, 5)], tilted)
    with pytest.raises(MoveoutError, match=r"2 CMPs .* 3-D survey"):
        line.at(bin_number(1, 1), 1)
    with pytest.raises(MoveoutError, match=r"2 bins .* 2-D line"):
        area.at(4, 1)
    with pytest.raises(MoveoutError, match="cannot be mixed"):
        line.replacing(bin_number(1, 1), [(1, 2000)])
