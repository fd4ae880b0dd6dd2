"""Wells and depths under hills of one velocity, where every answer is a length over 2000 m/s."""

from dataclasses import replace

import numpy as np
import pytest

import moveout
from land_line import BEDS, VELOCITY, ground, write_land_line
from moveout.base.arrays import refine_peak
from moveout.earth.datum import Datum
from moveout.files.seismic.stacked import StackedSurvey
from moveout.methods.depth_conversion.stacks import datum_of_stack
from moveout.methods.wells.session import wells_on_section, wells_on_spectrum

X, RIG = 2025.0, 6.0
KB = float(ground(X)) + RIG


@pytest.fixture(scope="module")
def hills(tmp_path_factory):
    survey = moveout.open_survey(write_land_line(tmp_path_factory.mktemp("land") / "line.sgy"))
    datum = Datum("elevation", 60, VELOCITY)
    picks = moveout.Picks({1: moveout.VelocityFunction([(0.4, VELOCITY), (0.7, VELOCITY)])})
    work = moveout.Work(moveout.Processing(datum=datum), moveout.Scan(1500, 2500, 0.04), picks)
    line = moveout.Session(survey, work)
    line.add_horizons([0.36, 0.66])
    return line


@pytest.fixture
def line(hills, tmp_path):
    line, shots, tops = hills.copy(), tmp_path / "A-1_TD.csv", tmp_path / "A-1 tops.csv"
    rows = (f"{depth},{1000 * (depth - RIG) / VELOCITY}" for depth in (700, 200, 450, 200))
    shots.write_text("\n".join(["depth_m,owt_ms", *rows]))
    tops.write_text(f"top,tvdss_m,horizon\nSand,{-BEDS[0]},H1\nChalk,{-BEDS[1]},")
    line.add_wells(shots, tops, x=X, y=-30, reference=KB)
    return line


def test_files_make_one_well_which_stands_by_its_coordinates_and_is_stored(line, tmp_path):
    (well,), survey = line.wells, line.survey
    assert np.interp(well.cmp, survey.cmps, survey.points.real) == pytest.approx(X, abs=0.5)
    assert (well.name, well.off_line) == ("A-1", 30)
    assert any("30 m off the line: 3 check-shots, 2 tops" in note for note in line.notes)
    line.save(tmp_path / "line.moveout")
    assert moveout.open(tmp_path / "line.moveout").wells == line.wells


@pytest.mark.parametrize(
    ("place", "cause"),
    [({}, "Nothing says where"), ({"cmp": 900}, "runs from"), ({"x": 6e5, "y": 6e6}, "system")],
)
def test_a_well_that_is_nowhere_on_the_line_is_refused(hills, tmp_path, place, cause):
    (tmp_path / "tops.csv").write_text("top,depth_m\nSand,400")
    with pytest.raises(moveout.MoveoutError, match=cause):
        hills.copy().add_wells(tmp_path / "tops.csv", **place)


def test_a_well_is_drawn_at_the_times_and_depths_of_its_beds(line):
    cmp = line.survey.nearest_cmp(line.wells[0].cmp)
    drawn = {one.name: one for one in line.run(wells_on_spectrum(line, cmp))}
    assert drawn["well rms"].x == pytest.approx(VELOCITY, rel=0.005)
    picked = [np.interp(cmp, one.cmps, one.times) for one in line.horizons]
    assert drawn["well tops"].y == pytest.approx(picked, abs=0.003)
    tops = next(one for one in wells_on_section(line) if one.name == "tops")
    assert line.depth_model(VELOCITY).datum - tops.y == pytest.approx(BEDS)
    assert line.run(wells_on_spectrum(line, line.survey.cmps[0])) == ()


def test_misties_are_the_error_of_the_velocity_times_the_depth(line):
    sand, chalk, *shots = line.misties(1.1 * VELOCITY)
    assert sand.metres == pytest.approx(0.1 * (ground(X) - BEDS[0]), abs=3)
    assert (sand.depth, np.isnan(chalk.metres)) == (pytest.approx(KB - BEDS[0]), True)
    for one in shots:
        assert one.metres == pytest.approx(0.1 * (one.depth - RIG), abs=1)
        assert one.seconds == pytest.approx(2 * (one.depth - RIG) / VELOCITY / -11, abs=1e-3)


def test_level_beds_come_out_level_from_the_line_and_from_its_stack(hills, tmp_path):
    moveout.write_section(tmp_path / "stack.sgy", hills.survey, hills.stack())
    survey = StackedSurvey(moveout.open_survey(tmp_path / "stack.sgy"))
    processing = moveout.Processing(datum=datum_of_stack(survey, Datum()).value)
    stacked = moveout.Session(survey, moveout.Work(processing, hills.work.scan))
    stacked.horizons = [replace(one, picked_with=None) for one in hills.horizons]
    for velocity in (VELOCITY, 1.2 * VELOCITY):
        under = ground(survey.points.real)[20:-20]
        expected = [under - velocity / VELOCITY * (under - bed) for bed in BEDS]
        for section in (hills.depth_stack(velocity), stacked.depth_stack(velocity)):
            elevations, traces = section.datum - section.down.values, section.values[20:-20]
            for bed in expected:
                peaks = (traces * (np.abs(elevations - bed[:, None]) < 30)).argmax(axis=1)
                found = section.datum - section.down.at(refine_peak(traces, peaks))
                assert found == pytest.approx(bed, abs=3)
        datum = hills.depth_model(velocity).datum
        horizons = *hills.depth_horizons(velocity), *stacked.depth_horizons(velocity)
        for one, bed in zip(horizons, 2 * expected, strict=True):
            assert datum - one.depth[20:-20] == pytest.approx(bed, abs=4)
