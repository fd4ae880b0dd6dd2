"""The velocity desk's checks and edits, on a field over an area."""

import numpy as np
import pytest

from moveout import Picks
from moveout.base.bins import bin_lines, bin_number
from moveout.base.grid import GridLine
from moveout.methods.comparison.merging import merge_fields
from moveout.methods.editing.edits import edit_picks
from moveout.methods.editing.settings import EditSettings
from moveout.methods.field.region import Region
from moveout.methods.field.trouble import list_troubles

TIMES = 0.4, 0.8, 1.2
REGULAR = [(inline, crossline) for inline in range(0, 90, 10) for crossline in range(0, 90, 10)]
SCATTERED = (REGULAR + np.random.default_rng(0).integers(-3, 4, (81, 2))).tolist()


def tilted(inline, crossline):
    return np.exp(0.004 * inline - 0.003 * crossline)


def field(across, places=REGULAR):
    return Picks(
        (bin_number(*place), [(t, across(*place) * (1700 + 500 * t)) for t in TIMES])
        for place in places
    )


def table(picks):
    return np.array([function.velocities for function in picks.values()])


def edited(picks, kind, region=None, **settings):
    return edit_picks(picks, kind, EditSettings(**settings), region).picks


def spiked(picks, place, factor):
    cmp = bin_number(*place)
    pick = picks[cmp].picks[1]
    return picks.replacing(cmp, picks[cmp].adding(pick._replace(velocity=factor * pick.velocity)))


@pytest.mark.parametrize("places", [REGULAR, SCATTERED, REGULAR[::10], REGULAR[::9]])
def test_smoothing_keeps_a_plane_out_to_the_edges(places):
    picks = field(tilted, places)
    assert table(edited(picks, "smooth", length=35)) == pytest.approx(table(picks))


def test_smoothing_acts_alike_along_both_axes():
    along, across = (
        edited(field(lambda *place, k=axis: 1 + 0.05 * (place[k] == 40)), "smooth", length=25)
        for axis in (0, 1)
    )
    middle = bin_number(40, 40)
    assert along[middle].velocities == pytest.approx(across[middle].velocities)
    assert 1.01 < along[middle].at(0.8) / 2100 < 1.03


@pytest.mark.parametrize("places", [REGULAR, SCATTERED])
def test_wild_picks_are_listed_and_mended_on_a_steep_trend(places):
    sound = wild = field(tilted, places)
    chosen = {0: 1.1, 40: 0.9, 42: 0.92, 79: 1.08}
    for index, factor in chosen.items():
        wild = spiked(wild, places[index], factor)
    assert not list_troubles(sound)
    listed = {(bin_lines(one.cmp), one.pick.time) for one in list_troubles(wild)}
    assert listed == {(tuple(places[index]), 0.8) for index in chosen}
    after = table(edited(wild, "despike"))
    assert np.sum(after != table(wild)) == len(chosen)
    assert after == pytest.approx(table(sound), rel=0.04)


def test_a_fault_is_spared_and_an_inline_that_is_out_of_line_is_listed():
    fault = field(lambda inline, _: 1 + 0.1 * (inline > 40))
    assert edited(fault, "despike") == fault
    assert not list_troubles(fault)
    stripe = field(lambda inline, _: 1 + 0.08 * (inline == 40))
    assert {bin_lines(one.cmp)[0] for one in list_troubles(stripe)} == {40}


def test_regions_select_by_inline_crossline_and_time():
    def selected(region):
        return [(*bin_lines(cmp), len(one)) for cmp, one in region.select(field(tilted)).items()]

    assert selected(Region.between((10, 20), (0.5, 2), (30, 35))) == [(30, 10, 2), (30, 20, 2)]
    assert selected(Region.on_map([(-1, -1), (-1, 14), (14, -1)])) == [
        (0, 0, 3), (0, 10, 3), (10, 0, 3),
    ]  # fmt: skip
    corners = (15, 0.3), (35, 0.3), (25, 0.9)
    assert selected(Region.on_line(GridLine("inline", 50), corners)) == [(50, 20, 1), (50, 30, 1)]
    assert selected(Region.on_line(GridLine("crossline", 0), corners)) == [(20, 0, 1), (30, 0, 1)]


def test_resampling_gives_a_grid_of_inlines_and_crosslines():
    after = edited(field(tilted), "resample", cmp_step=25)
    steps = 0, 25, 50, 75, 80
    expected = field(tilted, [(inline, crossline) for inline in steps for crossline in steps])
    assert list(after) == list(expected)
    assert table(after) == pytest.approx(table(expected), rel=2e-3)


def test_messages_name_bins_by_their_lines():
    picks = field(tilted)
    merge = merge_fields(picks, spiked(picks, (10, 20), 1.05), 0.04, ("a", "b"))
    assert "(inline 10, crossline 20, 0.800 s)" in merge.summary
    region = Region.between((20, 20), (0.7, 0.9), (10, 10))
    (warning,) = edit_picks(picks, "scale", EditSettings(scale=-0.45), region).warnings
    assert "0.8 s at inline 10, crossline 20." in warning
