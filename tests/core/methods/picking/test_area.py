"""Picking a 3-D survey: supergathers, azimuths, the analysis grid, and the field that results."""

from dataclasses import replace

import numpy as np
import pytest
from segyio import TraceField

import moveout
from area import SMALL, small_area
from moveout import MoveoutError, Picks, Processing, Session, prepare
from moveout.base.bins import bin_lines, bin_number
from moveout.base.grid import GridLine, azimuth_of
from moveout.files.seismic.segy.writer import write_segy
from moveout.methods.picking.analysis_grid import separate_neighbours, spaced_cmps
from moveout.synthetic.lines import wavelet_traces

MIDDLE = bin_number(106, 208)


@pytest.fixture(scope="module")
def picked():
    line = Session(small_area(), moveout.suggest_work(small_area()))
    line.auto_pick()
    return line


def errors(line, truth):
    """`[reflector, bin]`, at every bin of the survey."""
    return np.array(
        [line.velocity_slice(t) / truth(line.survey.points, t) - 1 for t in SMALL.times]
    )


def shot(path, arrivals, elevations=()):
    """A session on `SMALL`'s geometry, whose reflections arrive at these times."""
    headers = replace(SMALL.headers, elevations=dict(elevations))
    traces = wavelet_traces(np.array(arrivals), SMALL.time, SMALL.frequency, SMALL.noise, 0)
    write_segy(path, traces, SMALL.time, headers, moveout.Unit.METRE, [])
    return moveout.open(path)


def test_automatic_picks_are_within_one_and_a_half_per_cent_at_every_bin(picked):
    assert len(picked.picks) < picked.survey.cmps.size / 3
    assert np.abs(errors(picked, SMALL.velocity)).max() < 0.015
    assert not picked.troubles()


def test_a_supergather_is_a_rectangle_of_bins():
    survey = small_area()
    for processing, inlines, crosslines in [
        (Processing(supergather=3), range(105, 108), range(207, 210)),
        (Processing(supergather=5, supergather_inlines=1), [106], range(206, 211)),
        (Processing(supergather_inlines=3), range(105, 108), [208]),
    ]:
        bins = bin_number(*np.meshgrid(inlines, crosslines))
        offsets = survey.geometry.offsets[np.isin(survey.geometry.cmp_of, bins)]
        assert np.array_equal(prepare(survey, MIDDLE, processing).offsets, np.sort(offsets))
        assert prepare(survey, MIDDLE, processing.for_products).offsets.size < 20


def test_the_analysis_grid_takes_every_so_many_inlines_and_crosslines():
    survey = small_area()
    found = {bin_lines(cmp) for cmp in spaced_cmps(survey, Processing(), 4)}
    nodes = {(i, x) for i in (101, 105, 109) for x in range(201, 221, 4)}
    with_traces = {node for node in nodes if bin_number(*node) in survey.cmps}
    assert with_traces <= found
    assert len(found) <= len(nodes)
    beside = separate_neighbours(survey, MIDDLE, Processing(supergather=3, supergather_inlines=1))
    assert {bin_lines(cmp) for cmp in beside} == {(106, 205), (106, 211), (105, 208), (107, 208)}


def test_slices_agree_with_the_sections_and_follow_a_horizon(picked):
    for kind in ("stacking", "interval", "constrained"):
        section = picked.velocity_section(kind=kind)
        expected = section.values[:, section.down.nearest(0.42)]
        assert picked.velocity_slice(0.42, kind) == pytest.approx(expected, rel=1e-5)
    survey = picked.survey
    corners = survey.grid.corners
    times = 0.3 + 0.02 * (bin_lines(survey.cmps)[1] - 201)
    horizon = dict(zip(corners, 0.3 + 0.02 * (bin_lines(corners)[1] - 201), strict=True))
    expected = [picked.picks.at(cmp, time) for cmp, time in zip(survey.cmps, times, strict=True)]
    assert picked.velocity_slice(horizon) == pytest.approx(np.array(expected))
    with pytest.raises(MoveoutError, match="not at CMPs of"):
        picked.velocity_slice({1: 0.3, 5: 0.4})


def test_the_trend_of_a_small_survey_is_its_median(picked):
    velocities = picked.velocity_section().values[:, 150]
    residual = picked.velocity_section(kind="residual").values[:, 150]
    assert residual == pytest.approx(velocities / np.median(velocities) - 1, abs=0.01)


def test_a_new_pick_is_asked_for_where_the_field_is_most_wrong(picked):
    line, corner = picked.copy(), min(picked.picks)
    line.picks = {corner: picked.picks[corner]}
    assert bin_lines(line.power_loss().best_cmp)[1] > 214
    assert "most at inline" in line.power_loss().describe()


def test_a_lone_function_serves_a_survey_and_a_lines_picks_do_not(picked):
    line = picked.copy()
    line.picks = {1: [(0.5, 2000)]}
    assert list(line.picks) == [line.survey.middle_cmp]
    with pytest.raises(MoveoutError, match="cannot be used on a 3-D survey"):
        line.picks = {1: [(0.5, 2000)], 9: [(0.5, 2100)]}


def test_an_elliptical_velocity_shows_by_azimuth(tmp_path):
    fast, slow, axis, time = 2200, 2000, 40, 0.55
    stations, offsets = SMALL.headers.stations, SMALL.headers.offsets
    turns = np.radians(azimuth_of(stations.receiver - stations.source) - axis)
    slowness = np.hypot(np.cos(turns) / fast, np.sin(turns) / slow)
    line = shot(tmp_path / "ellipse.sgy", [np.hypot(time, offsets * slowness)])
    line.set("processing", supergather=7, offset_min=700)
    line.picks = {MIDDLE: [(time, 2100)]}

    panel = line.azimuth_gather(MIDDLE)
    near = panel.values * (np.abs(panel.down.values - time) < 0.04)
    azimuths, times = panel.across.values, panel.down.values[near.argmax(axis=1)]
    assert (np.diff(azimuths) >= 0).all()
    turned = np.exp(2j * azimuths)
    _, *wave = np.linalg.lstsq(np.c_[abs(turned), turned.real, turned.imag], time - times)[0]
    assert np.angle(complex(*wave), deg=True) / 2 == pytest.approx(axis, abs=8)
    assert np.hypot(*wave) == pytest.approx(800**2 * (slow**-2 - fast**-2) / (4 * time), rel=0.15)

    line.picks = Picks()
    for azimuth, velocity in ((axis, fast), (axis + 270, slow)):
        sector = np.radians([azimuth, 30])
        line.set("processing", offset_min=0, azimuth=sector[0], azimuth_width=sector[1])
        assert line.auto_pick([MIDDLE]).at(MIDDLE, time) == pytest.approx(velocity, rel=0.01)
    assert line.gather(MIDDLE).live.all()
    assert "azimuths within 15° of 310°" in repr(line)
    assert line.stack().fold.sum() < line.survey.fold.sum() / 4


def test_hills_over_the_area_are_taken_out_before_picking(tmp_path):
    def ground(points):
        local = points - SMALL.origin
        return 200 + 0.02 * local.real + 15 * np.sin(local.real / 70) * np.cos(local.imag / 90)

    stations, offsets = SMALL.headers.stations, SMALL.headers.offsets
    source, receiver = (ground(end).round() for end in stations)
    floating = 200 + 0.02 * (stations.midpoint - SMALL.origin).real
    delays = (source + receiver - 2 * floating) / 1800
    arrivals = [
        np.hypot(time, offsets / SMALL.velocity(stations.midpoint, time)) + delays
        for time in SMALL.times
    ]
    source[::50] = 0
    words = {TraceField.SourceSurfaceElevation: source, TraceField.ReceiverGroupElevation: receiver}
    line = shot(tmp_path / "hills.sgy", arrivals, words)
    # The estimate allows for slanting rays, which these delays lack.
    assert line.field_statics().replacement_velocity == pytest.approx(1800, rel=0.1)
    line.set("processing.datum", replacement_velocity=1800)
    statics, survey = line.field_statics(), line.survey
    assert statics.topography.source == pytest.approx(
        ground(survey.geometry.stations.source), abs=1
    )
    expected = 200 + 0.02 * (survey.points - SMALL.origin).real
    assert statics.floating_elevation(survey.cmps) == pytest.approx(expected, abs=3)
    assert statics.plot() is not None
    line.auto_pick(spaced_cmps(survey, line.work.processing, 5))
    assert np.sqrt(np.mean(errors(line, SMALL.velocity) ** 2)) < 0.01

    crossline = GridLine("crossline", 205)
    cut = Session(survey.on_line(crossline), replace(line.work, picks=Picks())).field_statics()
    assert cut.to_flat(cut.survey.cmps) == pytest.approx(statics.to_flat(survey.cmps_on(crossline)))
