"""Models, images and a tomography of a line over hills, in rock of one velocity."""

from dataclasses import replace

import numpy as np
import pytest
import segyio

import moveout
from land_line import BEDS, VELOCITY, ground, write_land_line
from moveout import EarthModel, MoveoutError, Pick, Sampling
from moveout.base.arrays import refine_peak
from moveout.base.attributes import envelope
from moveout.methods.depth_model.session import earth_model

DATUM, FIRST_CMP = 125, 712.5
GRADIENT = EarthModel(Sampling(0, 1, 1), 2000, gradients=0.5)
"""2000 m/s at elevation 0."""


def opened(path):
    line = moveout.open(path)
    line.set("processing.datum", replacement_velocity=VELOCITY)
    line.set("imaging", depth=800, depth_step=4, distance_step=100)
    return line


@pytest.fixture(scope="module")
def hills(tmp_path_factory):
    return opened(write_land_line(tmp_path_factory.mktemp("hills") / "hills.sgy"))


@pytest.fixture
def line(hills):
    return hills.copy()


def bed_errors(image):
    """How far below each bed the image has it, away from the line's ends."""
    strength, z = envelope(image.values[6:-6]), image.down.values
    depths = image.datum - np.array(BEDS)
    peaks = (np.where(np.abs(z - one) < 60, strength, 0).argmax(axis=1) for one in depths)
    return np.array([z[1] * refine_peak(strength, peak) for peak in peaks]) - depths[:, None]


def test_level_beds_are_migrated_level_and_to_their_elevations(line):
    image = line.migrate(VELOCITY)
    assert image.datum == DATUM
    assert image.ground == pytest.approx(DATUM - ground(FIRST_CMP + image.across.values), abs=0.5)
    assert bed_errors(image) == pytest.approx(0, abs=2)


def test_surface_delays_are_removed_and_go_with_a_kept_or_written_model(tmp_path):
    line = opened(write_land_line(tmp_path / "late.sgy", shifts=0.02))
    delayed = EarthModel(Sampling(0, 1, 1), VELOCITY, delays=0.01)
    assert bed_errors(line.migrate(delayed)) == pytest.approx(0, abs=2)
    line.keep("late", line.depth_model(delayed))
    arrays = {"y": [0, 2500], "z": [0, 900], "velocity": np.full((2, 2), VELOCITY)}
    np.savez(tmp_path / "late.npz", **arrays, datum=DATUM, surface_delay=[0.01, 0.01])
    for name in ("late", tmp_path / "late.npz"):
        assert line.run(earth_model(line, name)).delays == pytest.approx(0.01)


@pytest.mark.parametrize("is_section", [False, True])
def test_a_model_from_times_hangs_from_the_floating_datum(line, tmp_path, is_section):
    statics, cmps = line.field_statics(), line.survey.cmps[::4]
    floating = statics.floating_elevation(cmps)
    assert np.ptp(floating) > 20
    line.picks = {
        int(cmp): [(0.4, 2000), (0.8, np.hypot(2000, 3000) / 2**0.5)] for cmp in cmps[[0, -1]]
    }
    moveout.write_section(tmp_path / "v.sgy", line.survey, line.velocity_section(interval=True))
    model = line.depth_model(tmp_path / "v.sgy" if is_section else "picks")
    steps = model.down.values[(model.values > 2500).argmax(axis=1)]
    found = np.interp(line.survey.position_of(cmps), model.across.values, steps)
    sample = 4 * is_section  # A section has the step at its next sample.
    assert model.datum - found == pytest.approx(floating - 400 - sample, abs=3)


@pytest.mark.parametrize("name", ["model.npz", "model.sgy"])
def test_a_written_model_states_its_datum_and_is_read_under_another(line, tmp_path, name):
    before = line.depth_model(replace(GRADIENT, elevation=1))
    moveout.write_depth_section(tmp_path / name, line.survey, before)
    line.set("processing.datum", elevation=300)
    after = line.depth_model(tmp_path / name)
    assert (before.datum, after.datum) == (DATUM, 300)
    assert 1 / after.earth.slowness(1000, [500, 900]) == pytest.approx([2100, 2300], rel=1e-4)


def test_depth_segy_has_the_datum_and_the_ground_in_its_headers(line, tmp_path):
    model = line.depth_model(VELOCITY)
    moveout.write_depth_section(tmp_path / "model.sgy", line.survey, model)
    with segyio.open(tmp_path / "model.sgy", ignore_geometry=True) as file:
        assert b"at elevation 125.00 m" in bytes(file.text[0])
        assert (file.header[9][53], file.header[9][69]) == (100 * DATUM, -100)
        assert file.attributes(41)[:] / 100 == pytest.approx(DATUM - model.ground, abs=0.01)


def test_an_archive_with_no_datum_is_at_elevation_zero_and_its_air_is_left_out(line, tmp_path):
    y, z = line.survey.positions, np.arange(-200, 900, 5.0)[:, None]
    velocity = np.where(-z > ground(FIRST_CMP + y) + 1, 340, 2000 + 0.5 * z)
    np.savez(tmp_path / "air.npz", y=y, z=z[:, 0], velocity=velocity)
    model = line.depth_model(tmp_path / "air.npz")
    assert model.values.min() > 1900
    assert 1 / model.earth.slowness(1000, DATUM + 400) == pytest.approx(2200)
    assert any("elevation 0" in note for note in line.notes)
    np.savez(tmp_path / "bad.npz", y=y, z=z[:, 0], velocity=velocity, datum=np.nan)
    with pytest.raises(MoveoutError, match="not one elevation"):
        line.depth_model(tmp_path / "bad.npz")


def test_a_grid_with_no_datum_hangs_from_the_lines_and_says_so(line):
    model = line.depth_model(moveout.depth_panel([[2000, 4000]], [0], [0, 1000]))
    assert model.earth.slowness(0, 500) == pytest.approx((1 / 2000 + 1 / 4000) / 2, rel=1e-4)
    assert "The model states no datum, so its depths were taken from 125 m." in line.notes


def test_a_datum_that_the_line_cannot_place_is_remarked_on(line):
    line.set("processing.datum", field_statics="none")
    line.depth_model(replace(moveout.depth_panel([[2000]], [0], [0]), datum=300))
    assert any("datum is at 300 m, but no elevations" in note for note in line.notes)


def test_the_tomography_finds_one_velocity_and_level_beds(line, tmp_path):
    result = line.tomography(1800)
    assert result.velocity.values[~result.unreached] == pytest.approx(VELOCITY, rel=0.01)
    depths = result.fit.misses.intersections.z[result.peak_weights > 0.5]
    assert np.abs(depths[:, None] - DATUM + BEDS).min(axis=1).mean() < 3
    line.keep("smooth", result)
    line.save(tmp_path / "hills.moveout")
    kept = moveout.open(tmp_path / "hills.moveout").catalogue["smooth"].velocity
    assert (kept.datum, *kept.ground) == pytest.approx((DATUM, *result.velocity.ground), abs=1e-3)


def test_a_large_eta_is_remarked_on(line):
    line.picks = {30: [Pick(0.4, VELOCITY, eta=0.2), Pick(0.7, VELOCITY, eta=0.2)]}
    for job in (line.migrate.job(VELOCITY), line.tomography.job("scan")):
        assert any("isotropic" in note for note in job.notes)


def test_another_projects_picks_are_moved_to_the_lines_datum(line, tmp_path):
    other = line.copy()
    other.set("processing.datum", field_statics="none")
    other.picks = {int(cmp): [(0.4, 2000), (0.8, 2500)] for cmp in line.survey.cmps[5::20]}
    other.save(tmp_path / "other.moveout")
    unmoved = line.depth_model(other.picks).values
    other.set("processing.datum", **vars(line.work.processing.datum))
    found = line.depth_model(tmp_path / "other.moveout").values
    assert found == pytest.approx(line.depth_model(other.picks).values)
    assert "moved to the line's datum" in " ".join(line.notes)
    assert found.shape != unmoved.shape or not np.allclose(found, unmoved)
