"""Colours, directions and lettering that mean the same in every plot."""

import ast
import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure as Page
from PySide6.QtWidgets import QApplication, QMenu

import moveout
import moveout_app
from desk import pixel_of
from moveout import Gather, Sampling, Unit, depth_panel
from moveout.base.panel import Axis, Panel
from moveout.base.plots import colours
from moveout.base.plots.figure import Figure
from moveout.base.plots.layers import Curve
from moveout.base.plots.pictures import gather_picture
from moveout.base.plots.plot import panel_plot, picture_plot
from moveout.base.units import Quantity
from moveout.methods.explorer.plots import singular_value_plots
from moveout.methods.explorer.views import SingularValues
from moveout_app.render import colour_choice, paper
from moveout_app.render.view import PlotView
from moveout_app.shell.window.colour_menu import add_colour_menu
from moveout_app.shell.window.home import Home

PLACES = np.linspace(0, 1000, 11)
RAMP = np.outer(np.linspace(0.1, 1, 11), np.ones(11))


@pytest.fixture
def view(qtbot):
    qtbot.addWidget(made := PlotView())
    made.resize(400, 300)
    made.show()
    return made


def colour_on_screen(view, at):
    QApplication.processEvents()
    return view.grab().toImage().pixelColor(pixel_of(view, at)).getRgb()[:3]


@pytest.mark.parametrize(
    ("quantity", "slow_to_fast"),
    [
        (Quantity.VELOCITY, 2000 + 1000 * RAMP),
        (Quantity.VELOCITY, RAMP - 0.55),
        (Quantity.SLOWNESS, 0.55 - RAMP),
    ],
)
def test_slow_is_red_and_fast_is_blue(view, quantity, slow_to_fast):
    view.draw(panel_plot(depth_panel(slow_to_fast, PLACES, PLACES, "v", quantity)), Unit.METRE)
    slow, fast = (colour_on_screen(view, (y, 500)) for y in (20, 980))
    assert slow[0] > slow[2] + 80
    assert fast[2] > fast[0] + 80


def test_slowness_rises_and_depth_falls(view):
    slowness = Axis("Slowness", Quantity.SLOWNESS, np.linspace(4e-4, 5e-4, 11))
    view.draw(
        panel_plot(Panel(RAMP, Axis("CMP", Quantity.NUMBER, PLACES), slowness, "S")), Unit.METRE
    )
    assert pixel_of(view, (0, 5e-4)).y() < pixel_of(view, (0, 4e-4)).y()
    view.draw(panel_plot(depth_panel(RAMP, PLACES, PLACES)), Unit.METRE)
    assert pixel_of(view, (0, 1000)).y() > pixel_of(view, (0, 0)).y()


@pytest.mark.parametrize(("fold", "is_wiggle"), [(16, True), (96, False)])
def test_a_gather_of_low_fold_is_drawn_as_wiggles_where_they_have_room(view, fold, is_wiggle):
    gather = Gather(np.zeros((fold, 5)), Sampling(0, 0.004, 5), 50.0 * np.arange(fold))
    plot = picture_plot(gather_picture(gather, 1), colours.GREYS)
    view.draw(plot, Unit.METRE)
    assert (min(colour_on_screen(view, (425, 0.008))) > 200) == is_wiggle
    axes = paper.show(Figure("", Unit.METRE, [[plot]]), Page().subplots())
    assert bool(axes.images) != is_wiggle
    view.resize(150, 300)
    assert colour_on_screen(view, (425, 0.008)) == pytest.approx((128,) * 3, abs=2)


def test_singular_values_that_are_mostly_tiny_get_a_logarithmic_axis():
    for values, is_log in ((np.geomspace(1, 1e-4, 50), True), (np.linspace(1, 0.1, 50), False)):
        found = SingularValues(values, values, values, values, 0.07, 0.01, None, 1.0)
        assert singular_value_plots(found, Unit.METRE)[1].down.is_log == is_log


def test_a_curve_that_is_emptied_leaves_no_tail_on_the_screen(view):
    view.draw(panel_plot(depth_panel(RAMP, PLACES, PLACES)), Unit.METRE)

    def on_screen(curve):
        view.set_handle("trial", curve)
        for _ in range(3):
            QApplication.processEvents()
        return view.screen().grabWindow(view.winId()).toImage()

    bare = on_screen(None)
    assert on_screen(Curve([0, 1000], [0, 1000], colours.TRIAL, 3)) != bare
    assert on_screen(Curve([], [], colours.TRIAL, 3)) == bare


def test_a_colour_map_is_chosen_exported_and_remembered(view, tmp_path, monkeypatch):
    monkeypatch.setattr(colour_choice, "_chosen", {})
    view.draw(panel_plot(depth_panel(RAMP, PLACES, PLACES, "S", Quantity.NUMBER)), Unit.METRE)

    def grey_action():
        add_colour_menu(menu := QMenu(view), Home(tmp_path))
        maps = menu.findChild(QMenu).actions()
        return next(one for one in maps if one.text().startswith("Spectra: grey"))

    action = grey_action()
    assert np.ptp(colour_on_screen(view, (500, 500))) > 50
    action.trigger()
    assert np.ptp(colour_on_screen(view, (500, 500))) == 0
    axes = paper.show(Figure("", Unit.METRE, [[view.shown()]]), Page().subplots())
    assert np.ptp(axes.images[0].cmap(0.5)[:3]) == 0
    colour_choice._chosen.clear()
    assert grey_action().isChecked()


def test_no_label_has_an_underscore_for_a_subscript():
    """Docstrings and the commands' own words are read in a terminal, and may."""
    raw, found = re.compile(r"(?<![A-Za-z_.])w_(in|s)\b"), []
    for package in (moveout, moveout_app):
        for path in Path(package.__file__).parent.rglob("*.py"):
            if path.name != "command.py" and raw.search(source := path.read_text("utf-8")):
                nodes = list(ast.walk(ast.parse(source)))
                docstrings = {one.value for one in nodes if isinstance(one, ast.Expr)}
                texts = (one for one in nodes if isinstance(one, ast.Constant))
                shown = (one.value for one in texts if one not in docstrings)
                found += [(path.name, text) for text in shown if raw.search(str(text))]
    assert found == []
