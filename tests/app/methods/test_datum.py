"""The datum in the window and on the command line."""

import numpy as np
import pytest
import segyio

import land_line as land
import moveout
from desk import choose


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return land.write_land_line(tmp_path_factory.mktemp("land") / "land.sgy")


def bed_times(path, time):
    with segyio.open(path, ignore_geometry=True) as file:
        return land.peak_times(file.trace.raw[25:-25], time)


def test_a_land_line_goes_from_the_file_to_a_level_stack_in_the_window(new_desk, path, tmp_path):
    desk = new_desk()
    desk.open(path)
    assert "field statics for 50 m of relief" in desk.window.banner.text
    desk.key("Shift+A")
    page = desk.visit("Browse")
    page.datum_view.trigger()
    desk.settle()
    ground = next(one for one in page.profiles.plots[0].description.layers if one.label == "Ground")
    assert (ground.y.min(), ground.y.max()) == pytest.approx((75, 125), abs=0.2)

    picks = desk.state.work.picks
    desk.type_in(desk.field("Datum elevation"), "150")
    assert "the flat datum at 150 m" in page.datum.summary.toPlainText()
    assert desk.state.work.picks == picks
    desk.type_in(desk.field("Datum elevation"), "5000")
    assert "out of the record" in desk.window.banner.text
    assert desk.field("Datum elevation").value() == 150
    desk.command("Stack…", choose(tmp_path / "stack.sgy"))
    assert bed_times(tmp_path / "stack.sgy", 0.75) == pytest.approx(0.75, abs=0.003)

    stack = desk.visit("Horizons").stack
    assert "datum of 150 m" in stack.caption.text()
    desk.click(stack.plot, (50, 0.75))
    drawn = next(one for one in stack.plot.description.layers if one.name == "horizons")
    assert drawn.y[25:-25] == pytest.approx(0.75, abs=0.003)
    desk.key("Ctrl+Z", "Ctrl+Z")
    assert desk.state.work.processing.datum.elevation == 100


def test_flags_choose_the_datum_of_a_line_or_of_a_project_that_has_none(run, path):
    said = run("stack", path, "--datum 50 --replacement-velocity 2000 -o low.sgy")
    assert "datum 50 m; replacement velocity 2000 m/s" in said.err
    assert bed_times("low.sgy", 0.65) == pytest.approx(0.65, abs=0.003)

    said = run("pick", path, "--field-statics none -o raw.moveout")
    assert "50 m of relief, but no field statics are applied" in said.err
    assert not moveout.load_project("raw.moveout").work.processing.datum
    run("stack raw.moveout --datum 100 -o x.npz")
    with np.load("x.npz") as stack:
        assert (stack["times_from"], stack["datum"]) == ("flat", 100)
        assert np.median(abs(land.peak_times(stack["values"], 0.7) - 0.7)) < 0.003


def test_info_gives_the_range_of_the_elevations(run, path):
    assert "Elevations   75 m to 125 m" in run("info", path).out


def test_the_manuals_land_line_is_exported_with_its_own_traces(run, shared):
    run("stack", shared / "field/east_texas.sgy", "-o stack.sgy --nmo-gathers nmo.sgy")
    with segyio.open("nmo.sgy", ignore_geometry=True) as gathers:
        assert gathers.tracecount == 594
    with segyio.open("stack.sgy", ignore_geometry=True) as stack:
        assert stack.attributes(segyio.TraceField.NStackedTraces)[:].sum() == 594
        assert b"Times are from the flat datum at 255 ft" in bytes(stack.text[0])
