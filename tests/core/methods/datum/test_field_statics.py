"""Field statics, against straight rays under hills, and what is said of doubtful headers."""

import numpy as np
import pytest

import land_line as land
import moveout
from moveout import MoveoutError, Picks, Processing
from moveout.earth.datum import Datum, TimeDatum
from moveout.methods.conditioning.reading import read_retimed
from moveout.methods.field_statics.corrections import field_statics
from moveout.methods.field_statics.moving import move_picks
from scores import rms

PICKS = Picks({1: [(0.4, land.VELOCITY)]})
GIVEN = Datum("auto", 100.0, land.VELOCITY)
SOURCE_STATIC, RECEIVER_STATIC, APPLIED = (99, "h"), (101, "h"), (103, "h")


def survey_of(folder, words=None, **modelled):
    return moveout.open_survey(land.write_land_line(folder / "line.sgy", words, **modelled))


@pytest.fixture(scope="module")
def hills(tmp_path_factory):
    return moveout.open(land.write_land_line(tmp_path_factory.mktemp("hills") / "hills.sgy"))


def by_trace(survey, values):
    return values[np.argsort(survey.geometry.traces)]


def stack_error(survey, datum, elevation):
    """The rms miss of the deeper bed's time on the stack, where the fold is full."""
    section = moveout.stack(survey, PICKS, Processing(datum=datum)).values
    time = 2 * (elevation - land.BEDS[1]) / land.VELOCITY
    return rms(land.peak_times(section[survey.fold == survey.fold.max()], time) - time)


def header_words(datum):
    ends = (1000 * (datum - land.ground(x)) / land.VELOCITY for x in (land.SOURCES, land.RECEIVERS))
    return dict(zip((SOURCE_STATIC, RECEIVER_STATIC), map(np.round, ends), strict=True))


def test_a_new_line_finds_its_datum_and_velocity_and_says_so(hills):
    datum = hills.work.processing.datum
    assert (datum.elevation, datum.replacement_velocity) == (100, pytest.approx(2000, rel=0.05))
    assert "field statics for 50 m of relief" in repr(hills)
    assert not hills.field_statics().warnings


@pytest.mark.parametrize("elevation", [60.0, 100.0, 200.0])
def test_a_level_bed_stacks_level_at_its_time_from_the_flat_datum(hills, elevation):
    assert stack_error(hills.survey, Datum("auto", elevation, land.VELOCITY), elevation) < 0.001
    assert stack_error(hills.survey, Datum(), 100) > 0.01


def test_gathers_keep_their_mean_time_whatever_the_flat_datum(hills):
    survey, rows = hills.survey, np.arange(land.SOURCES.size)
    low, high = (field_statics(survey, Datum("auto", one, land.VELOCITY)) for one in (0.0, 300.0))
    assert low.to_floating(rows) == pytest.approx(high.to_floating(rows))
    assert abs(low.to_floating(rows).mean()) < 0.001


def test_a_receiver_takes_the_nearby_shots_static_less_its_uphole_time(tmp_path):
    words = land.elevation_words() | {49: 200, (95, "h"): 25}
    survey = survey_of(tmp_path, words, depth=20.0)
    statics = field_statics(survey, GIVEN)
    expected = land.to_datum(100, 20) + 20 / land.VELOCITY - 0.025
    assert by_trace(survey, statics.total) == pytest.approx(expected, abs=1e-4)
    assert "source depths and uphole times" in statics.describe()


def test_from_the_ground_a_shot_in_a_hole_is_raised_and_no_more(tmp_path):
    survey = survey_of(tmp_path, land.elevation_words() | {49: 200}, depth=20.0)
    rows = np.flatnonzero(np.abs(survey.geometry.offsets) < 30)
    traces = read_retimed(survey, rows, Processing(datum=GIVEN), from_ground=True)
    ends = (land.ground(x[survey.geometry.traces[rows]]) for x in (land.SOURCES, land.RECEIVERS))
    expected = (sum(ends) - 2 * land.BEDS[0]) / land.VELOCITY
    assert rms(land.peak_times(traces, 0.4, 0.05) - expected) < 0.001


def test_header_statics_are_added_and_give_their_own_datum_and_velocity(tmp_path):
    survey = survey_of(tmp_path, land.elevation_words() | header_words(150))
    statics = field_statics(survey, Datum("auto"))
    assert (statics.origin, statics.datum) == ("header", pytest.approx(150, abs=1))
    assert statics.replacement_velocity == pytest.approx(land.VELOCITY, rel=0.02)
    assert stack_error(survey, Datum("auto"), 150) < 0.001
    assert stack_error(survey, Datum("auto", 100.0), 100) < 0.001


@pytest.mark.parametrize("choice", ["auto", "header", "elevation"])
def test_a_static_that_was_applied_is_never_applied_again(tmp_path, choice):
    words = header_words(150)
    total = words[SOURCE_STATIC] + words[RECEIVER_STATIC]
    words |= land.elevation_words() | {APPLIED: total}
    survey = survey_of(tmp_path, words, shifts=total / 1000)
    assert np.abs(field_statics(survey, Datum(choice)).total).max() < 0.002
    assert stack_error(survey, Datum(choice), 150) < 0.002


def test_statics_that_only_the_total_word_admits_to_are_left_alone(tmp_path):
    shifts = land.to_datum(150)
    survey = survey_of(tmp_path, land.elevation_words() | {APPLIED: 1000 * shifts}, shifts=shifts)
    statics = field_statics(survey, GIVEN)
    assert not statics
    assert "applied already (bytes 103–104)" in statics.warnings[0]


def test_statics_that_no_header_admits_to_are_seen_in_the_traces(tmp_path):
    line = moveout.open(land.write_land_line(tmp_path / "line.sgy", shifts=land.to_datum(100)))
    assert not line.work.processing.datum
    assert "as if statics had been applied already" in line.field_statics().warnings[0]


def test_residual_statics_in_the_headers_do_not_stand_for_the_relief(tmp_path):
    residual = np.random.default_rng(1).integers(-3, 4, 40).repeat(24)
    words = land.elevation_words() | {SOURCE_STATIC: residual}
    survey = survey_of(tmp_path, words, shifts=-residual / 1000)
    assert "taken for residual statics" in field_statics(survey, GIVEN).warnings[0]
    assert stack_error(survey, GIVEN, 100) < 0.001


@pytest.mark.parametrize("null", [0, -99990, 2**31 - 1])
def test_missing_elevations_are_filled_in_and_named(tmp_path, null):
    words = land.elevation_words()
    words[45][(land.SOURCES > 1400) & (land.SOURCES < 1700)] = null
    survey = survey_of(tmp_path, words)
    statics = field_statics(survey, GIVEN)
    assert "source elevation (bytes 45–48) of 120 traces" in statics.warnings[0]
    assert by_trace(survey, statics.total) == pytest.approx(land.to_datum(100), abs=5e-4)


def test_ground_at_sea_level_is_not_taken_for_missing(tmp_path):
    words = {byte: np.maximum(one - 1000, 0) for byte, one in land.elevation_words().items()}
    statics = field_statics(survey_of(tmp_path, words | {(69, "h"): -10}), GIVEN)
    assert (statics.warnings, statics.topography.relief) == ((), pytest.approx(25, abs=0.2))


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({(69, "h"): 100}, "No ground is like this: the source elevation (bytes 45–48)"),
        ({45: land.elevation_words(1 / 0.3048)[45]}, "as if in another unit"),
        ({45: 0, 41: np.where(land.SOURCES < 2000, 0, land.elevation_words()[41])}, "Zero or"),
        ({45: 0, 41: -15000}, "from the sea floor or a well"),
    ],
)
def test_elevations_that_cannot_be_right_are_named_and_not_used(tmp_path, changes, named):
    survey = survey_of(tmp_path, land.elevation_words() | changes)
    statics = field_statics(survey, GIVEN)
    assert not statics
    assert named in statics.warnings[0]
    with pytest.raises(MoveoutError, match="bytes 4"):
        field_statics(survey, Datum("elevation", 100.0, 2000.0))


def test_elevations_in_feet_are_found_out_by_the_traces_and_can_be_scaled(tmp_path):
    path = land.write_land_line(tmp_path / "line.sgy", land.elevation_words(1 / 0.3048))
    line = moveout.open(path)
    assert "may be in another unit" in line.field_statics().warnings[0]
    line.set("processing.datum", elevation_scale=0.3048)
    statics = line.field_statics()
    assert (statics.datum, statics.warnings) == (100, ())
    assert statics.replacement_velocity == pytest.approx(land.VELOCITY, rel=0.05)


def test_at_sea_the_gun_and_the_cable_are_raised_to_the_surface(tmp_path):
    statics = field_statics(survey_of(tmp_path, {41: -9, 49: 6}), Datum("auto"))
    assert (statics.datum, statics.warnings) == (0, ())
    assert statics.total == pytest.approx(15 / 1500)


def test_a_datum_far_from_the_ground_is_refused_and_nothing_changes(hills):
    line = hills.copy()
    with pytest.raises(MoveoutError, match=r"out of the record.*ground is at about"):
        line.set("processing.datum", elevation=3000)
    assert line.work == hills.work


def test_picks_on_a_flat_datum_gain_its_layer_and_come_back(hills):
    statics, cmp = field_statics(hills.survey, GIVEN), hills.survey.middle_cmp
    picks, flat = Picks({cmp: [(0.5, 3000)]}), TimeDatum("flat", 300.0, 2000.0)
    moved = move_picks(picks, statics, statics.floating, flat)
    layer = 2 * (300 - statics.floating_elevation(cmp)) / 2000
    ((time, velocity, _),) = moved[cmp]
    assert (time, time * velocity**2) == pytest.approx((0.5 + layer, 4.5e6 + layer * 4e6))
    (back,) = move_picks(moved, statics, flat, statics.floating)[cmp]
    assert back[:2] == pytest.approx((0.5, 3000))


def test_a_project_keeps_its_times_until_a_datum_is_chosen_and_its_picks_then_follow(
    hills, tmp_path
):
    line = moveout.Session(hills.survey, moveout.Work(Processing(), hills.work.scan))
    cmp = int(line.survey.cmps[52])
    rows = line.survey.geometry.traces[line.survey.rows(cmp)]
    offsets, down = land.RECEIVERS - land.SOURCES, -land.VELOCITY * land.to_datum(land.BEDS[1])
    slope, intercept = np.polyfit(offsets[rows] ** 2, (offsets**2 + down**2)[rows], 1)
    recorded = np.sqrt(intercept) / land.VELOCITY, land.VELOCITY / np.sqrt(slope)
    assert abs(recorded[1] / land.VELOCITY - 1) > 0.05
    line.picks = {cmp: [recorded]}
    line.save(tmp_path / "line.moveout")

    line = moveout.open(tmp_path / "line.moveout")
    assert line.picks[cmp].picks[0][:2] == recorded
    assert "no field statics are applied" in line.field_statics().warnings[0]
    line.set("processing.datum", replacement_velocity=land.VELOCITY)
    ((time, velocity, _),) = line.picks[cmp]
    assert velocity == pytest.approx(land.VELOCITY, rel=0.015)
    assert time + line.field_statics().to_flat(cmp) == pytest.approx(0.7, abs=0.002)


def test_moving_only_the_flat_datum_leaves_picks_and_horizons_as_they_are(hills):
    line = hills.copy()
    line.picks = PICKS
    (horizon,) = line.add_horizons([0.7])
    on_stack = horizon.times + line.field_statics().to_flat(horizon.cmps)
    assert rms(on_stack[10:-10] - 0.7) < 0.002
    line.set("processing.datum", elevation=150)
    assert (line.picks, line.work.outdated_horizons) == (PICKS, [])
    assert np.array_equal(line.horizons[0].times, horizon.times)


def test_the_inversion_puts_the_beds_at_their_elevations(hills, tmp_path):
    line = hills.copy()
    line.add_horizons([0.4, 0.7])
    found = line.invert()
    inner = (found.nodes[0] > 500) & (found.nodes[0] < 2000)
    for horizon, bed in zip(found.horizons, land.BEDS, strict=True):
        misses = (found.datum - horizon.depth - bed)[inner]
        assert np.all(np.abs(misses) < horizon.error[inner])
        assert misses.std() < 1.5
    assert abs(found.strongest[0]) < 0.02

    line.set("inversion", linear=True)
    assert line.invert().velocity.datum == pytest.approx(100, abs=2)

    moveout.write_anomaly(tmp_path / "model.npz", found)
    earth = moveout.read_anomaly(tmp_path / "model.npz", line.survey)[0].earth
    y = found.nodes[0]
    assert earth.datum - earth.ground(y) == pytest.approx(land.ground(y + 712.5), abs=1.5)


@pytest.mark.parametrize("name", ["elevations", "header-statics"])
def test_the_shared_cases_give_their_two_reflectors(shared, name):
    (function,) = moveout.open(shared / f"cases/{name}.sgy").auto_pick().values()
    assert function.times == pytest.approx([0.3, 0.6], abs=0.005)
    assert function.velocities == pytest.approx([1800, 2200], rel=0.01)
