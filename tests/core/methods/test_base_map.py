import numpy as np
import pytest

import moveout
from area import SMALL, small_area
from moveout import MoveoutError, Sampling
from moveout.base.bins import bin_number
from moveout.earth.horizon import Horizon
from moveout.earth.well import Well
from moveout.files.seismic.geometry.coordinates import Stations
from moveout.files.seismic.segy.writer import TraceHeaders, write_segy
from moveout.methods.base_map.footprint import find_footprint
from moveout.methods.base_map.plots import base_map_plot, current_marks
from moveout.methods.wells.session import wells_on_section, wells_on_spectrum

GRID = SMALL.grid


@pytest.fixture
def area():
    """With the true velocities at every other inline and every third crossline."""
    line = moveout.Session(
        small_area(), moveout.Work(moveout.Processing(), moveout.Scan(1400, 3000, 0.04))
    )
    cmps = [bin_number(i, x) for i in (*range(101, 112, 2), 112) for x in range(201, 223, 3)]
    line.picks = {
        cmp: [(time, SMALL.velocity(GRID.point(cmp), time)) for time in SMALL.times] for cmp in cmps
    }
    return line


def colour_at(found, points):
    panel = found.panel
    return np.array(
        [panel.values[panel.across.nearest(at.real), panel.down.nearest(at.imag)] for at in points]
    )


def test_each_bin_is_drawn_where_its_midpoints_lie_and_holes_are_blank(area):
    found, midpoints = area.base_map(), SMALL.headers.stations.midpoint
    places, counts = np.unique(midpoints.round(), return_counts=True)
    assert colour_at(found, places).tolist() == counts.tolist()
    pixel = found.panel.across.sampling.step * found.panel.down.sampling.step
    assert np.isfinite(found.panel.values).sum() * pixel == pytest.approx(
        places.size * 25 * 50, rel=0.01
    )
    plot = base_map_plot(found)
    assert plot.is_true_scale
    assert not plot.runs_down
    sources = plot.layer("Sources")
    expected = np.unique(SMALL.headers.stations.source)
    assert sources.x.size == expected.size
    assert np.abs((sources.x + 1j * sources.y)[:, None] - expected).min(axis=1).max() < 1


def test_a_time_slice_has_the_earths_velocity(area):
    points = area.survey.points
    found = area.base_map(time=0.55)
    assert colour_at(found, points) == pytest.approx(SMALL.velocity(points, 0.55), rel=0.004)
    with pytest.raises(MoveoutError, match="time from 0 to 1 s"):
        area.base_map(time=550)


def test_a_horizon_is_interpolated_between_the_lines_that_have_it(area):
    for inline, time in ((102, 0.4), (108, 0.7)):
        area.choose_line(inline=inline)
        cmps = area.survey.cmps
        ones, none = np.ones(cmps.size), np.zeros(cmps.size, bool)
        area.horizons = [
            Horizon("Top", cmps, time * ones, ones / 2000, ones, 0 * ones, 900 * ones, none, none)
        ]
    area.choose_line()
    between = GRID.point(bin_number(105, [208, 212]))
    found = area.base_map(horizon="Top")
    assert colour_at(found, between) == pytest.approx(SMALL.velocity(between, 0.55), rel=0.004)
    assert "followed only on inline 102, inline 108" in " ".join(area.notes)
    with pytest.raises(MoveoutError, match=r"no horizon Base\. The work has Top"):
        area.base_map(horizon="Base")


def test_the_analysis_grid_shows_what_is_picked_and_what_is_not(area):
    first, second, *rest = area.base_map(step=4).locations
    area.picks = {first: [(0.5, 2000)], second: [moveout.Pick(0.5, 2000, automatic=True)]}
    plot = base_map_plot(area.base_map(step=4))
    for label, cmps in (("Picked", [first]), ("Automatic", [second]), ("To pick", rest)):
        marks = plot.layer(label)
        assert marks.x + 1j * marks.y == pytest.approx(GRID.point(cmps), abs=0.1)


def test_a_supergather_is_outlined_round_its_bins(area):
    cmp = bin_number(105, 210)
    marks = current_marks(find_footprint(area.survey), cmp, GRID.around(cmp, 5, 3), [])
    (outline,) = (one.x + 1j * one.y for one in marks if one.name == "supergather")
    assert np.abs(np.diff(outline)) == pytest.approx([125, 150, 125, 150], abs=0.1)
    assert outline[:4].mean() == pytest.approx(GRID.point(cmp), abs=0.1)


def test_a_crooked_line_follows_its_midpoints(tmp_path):
    def road(distance):
        return distance + 200j * np.sin(distance / 400)

    shots, offsets = np.repeat(50.0 * np.arange(30), 8), np.tile(50.0 * np.arange(1, 9), 30)
    stations = Stations(road(shots), road(shots + offsets))
    headers = TraceHeaders(((2 * shots + offsets) / 50).astype(int), stations.distance, stations)
    traces = np.ones((shots.size, 8), np.float32)
    write_segy(
        tmp_path / "road.sgy", traces, Sampling(0, 0.004, 8), headers, moveout.Unit.METRE, []
    )
    survey = moveout.open_survey(tmp_path / "road.sgy")
    found = moveout.Session(survey, moveout.Work(moveout.Processing(), moveout.Scan(1, 2, 1)))
    found = found.base_map()
    assert (colour_at(found, road(np.arange(300.0, 1300, 50))) == 4).all()
    assert np.isnan(colour_at(found, [630 - 50j])).all()


def test_a_well_keeps_its_place_on_the_map_whichever_line_is_chosen(area, tmp_path):
    (tmp_path / "shots.csv").write_text("depth_m,owt_ms\n300,160\n600,305\n")
    point = complex(GRID.point(bin_number(104, 210))) + 4
    (well,) = area.add_wells(tmp_path / "shots.csv", name="A-1", x=point.real, y=point.imag)
    assert (well.cmp, well.off_line) == (bin_number(104, 210), 0)
    assert "at inline 104, crossline 210" in " ".join(area.notes)
    overlay = area.run(wells_on_spectrum(area, bin_number(104, 214)))
    assert any(one.label.startswith("A-1 rms, 96.") for one in overlay)

    area.choose_line(inline=107)
    assert (area.wells[0].cmp, area.wells[0].off_line) == pytest.approx((210.14, 152), abs=0.1)
    assert wells_on_section(area, by_cmp=True)
    area.wells = [*area.wells, Well("B-2", 215)]
    area.choose_line()
    assert area.wells[0] == well
    assert area.wells[1].cmp == bin_number(107, 215)
    marks = base_map_plot(area.base_map()).layer("wells")
    expected = [point, complex(GRID.point(bin_number(107, 215)))]
    assert marks.x + 1j * marks.y == pytest.approx(expected, abs=0.1)
