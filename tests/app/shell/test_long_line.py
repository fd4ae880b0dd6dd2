"""The window and the commands on a line that is too long to decompose whole."""

from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

import moveout
from long_horizons import horizon_under_pockets, open_long_line
from moveout.methods.inversion import stretch
from moveout_app.cli.program import program

SETTINGS = moveout.InversionSettings(layers=6, cutoff=700)


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    """A line of 20 km, and its horizons."""
    survey = open_long_line(tmp_path_factory.mktemp("long") / "long.sgy", 1600, channels=32)
    return survey, tuple(horizon_under_pockets(survey, f"H{z}", z, seed=z) for z in (600, 900))


@pytest.fixture(autouse=True)
def short_stretches(monkeypatch):
    monkeypatch.setattr(stretch, "_STRETCH_UNKNOWNS", 250)


def test_the_window_says_which_stretch_it_examines_and_moves_it(new_desk, work):
    survey, horizons = work
    desk = new_desk()
    desk.open(survey.paths[0])
    desk.store.edit("Follow", replace(desk.state.work, horizons=horizons, inversion=SETTINGS))
    space = desk.visit("Invert")
    before = space.model.inversion
    assert "too long to decompose" in space.inversion.summary.toPlainText()
    assert len(space.model.vertical.across_axis.ticks) >= 2

    plot, fit = space.fits.plots[0], before.fits[0]
    drawn = plot.item("picks").getData()[1]
    assert drawn.size <= 1000 < fit.y.size
    assert (drawn.min(), drawn.max()) == (fit.observed.min(), fit.observed.max())
    plot.across.show(fit.y[100], fit.y[300])
    assert np.isin(fit.observed[100:300], plot.item("picks").getData()[1]).all()
    plot.across.fit()

    space.views["Resolution"].trigger()
    desk.settle()
    desk.click(space.resolution.above.plot, (18_000, 300))
    after = space.model.inversion
    assert after.model is before.model
    assert before.appraised.last < after.appraised.first < 18_000 < after.appraised.last
    assert f"Only from {after.appraised.first:.0f} m" in space.resolution.above.heading.text()

    explore = desk.visit("Explore")
    desk.type_in(desk.field("Examine at"), "9000")
    y = explore.model_and_data.view.model.across.values
    assert y.mean() == pytest.approx(9000, abs=15)
    assert "of a stretch" in explore.singular_values.caption.text()


def test_the_commands_say_which_stretch_they_examine(work, tmp_path):
    survey, horizons = work
    moveout.write_horizons(tmp_path / "h.csv", horizons, survey.unit)

    def run(command, *flags):
        given = [survey.paths[0], "--horizons", tmp_path / "h.csv", "-o", tmp_path / "out.npz"]
        given += ["--layers", 6, "--cutoff", 700, "--examine-at", 9000, *flags]
        result = CliRunner().invoke(program, [command, *map(str, given)], catch_exceptions=False)
        with np.load(tmp_path / "out.npz") as arrays:
            return " ".join(result.output.split()), dict(arrays)

    said, model = run("invert", "--qc", "--checkerboard", 0)
    assert "--examine-at chooses another stretch" in said
    assert model["appraised_y"].mean() == pytest.approx(9000, abs=15)
    assert (
        model["standard_error"].shape == model["resolution"].shape == (6, model["appraised_y"].size)
    )
    assert model["checkerboard_recovered"].shape == model["dw"].shape == (6, 1600)
    said, vectors = run("svd", "--spike", "9000,200")
    assert f"This is the stretch from {vectors['y'][0]:.0f} m" in said
    assert vectors["y"][vectors["point_spread"][1].argmax()] == pytest.approx(9000, abs=50)
