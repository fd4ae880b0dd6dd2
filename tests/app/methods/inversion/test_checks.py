import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from desk import LEFT, type_name
from moveout_app.shell.state import edits


@pytest.fixture
def space(followed, request):
    """On the single step, unless the test asks for `EITHER`."""
    edits.set_setting(followed.store, "inversion", "linear", getattr(request, "param", True))
    return followed.visit("Invert")


EITHER = pytest.mark.parametrize("space", [True, False], ids=["linear", "iterated"], indirect=True)


def look_at(desk, space, view):
    space.views[view].trigger()
    desk.settle()


def tick(desk, switch):
    desk.qtbot.mouseClick(switch, LEFT, pos=QPoint(8, switch.height() // 2))
    desk.settle()


def keep(desk, space, name):
    with desk.answering(type_name(name)):
        space.keep.trigger()
    desk.settle()


def switch_first_horizon(desk, space):
    space.inversion.used.setCurrentRow(0)
    desk.qtbot.keyClick(space.inversion.used, Qt.Key.Key_Space)
    desk.settle()


def test_an_option_changes_the_model_and_states_its_assumption(followed, space):
    damped = space.model.plot.picture.levels[1]
    tick(followed, space.inversion.form["focus"])
    assert space.model.plot.picture.levels[1] > 1.2 * damped
    assert "anomalies are compact" in space.inversion.summary.toPlainText()
    followed.key("Ctrl+Z")
    assert space.model.plot.picture.levels[1] == damped
    assert "compact" not in space.inversion.summary.toPlainText()


def test_residuals_and_times_are_shown_by_horizon(followed, space):
    tick(followed, space.inversion.form["zero_offset"])
    inversion, plot = space.fits.inversion, space.fits.plots[1]
    for expected in (inversion.fits[1].residual, inversion.time_fits[1].observed):
        followed.qtbot.keyClick(space.fits.form, Qt.Key.Key_Down)
        assert np.array_equal(plot.item("picks").getData()[1], expected)
    tick(followed, space.inversion.form["zero_offset"])
    assert space.fits.form.count() == 2


def test_a_horizon_stays_switched_off_when_renamed(followed, space):
    switch_first_horizon(followed, space)
    assert [fit.name for fit in space.model.inversion.fits] == ["H1"]
    table = followed.visit("Horizons").horizons.table
    table.editItem(table.item(0, 0))
    followed.type_in(QApplication.focusWidget(), "Top")
    assert followed.state.work.inversion.omitted == ("Top",)
    followed.press_button(followed.panes.horizons.remove_button)
    assert followed.state.work.inversion.omitted == ()


@EITHER
def test_the_l_curve_sets_the_damping(followed, space):
    pane = space.l_curve
    assert pane.curve is None
    look_at(followed, space, "L-curve")
    assert not space.views["Fits"].isChecked()
    followed.click(pane.plot, pane.curve.at(0.3))
    assert followed.state.work.inversion.damping == pytest.approx(0.3, rel=0.06)
    followed.press_button(pane.take_button)
    shown = space.model.inversion
    used = shown.method if followed.state.work.inversion.linear else shown.settings
    assert used.damping == pane.curve.suggested != 0.3


@EITHER
def test_resolution_and_error_are_mapped_and_the_unresolved_is_veiled(followed, space):
    look_at(followed, space, "Resolution")
    assert space.resolution.above.footer.title == "Resolution (%)"
    assert space.resolution.below.footer.title == "Standard error (s/km)"
    opacity = space.model.plot.item("veil").image
    assert np.array_equal(opacity.T > 0, space.model.inversion.unresolved)
    tick(followed, space.model.veil_switch)
    assert space.model.plot.item("veil") is None


@EITHER
def test_a_click_turns_the_checkerboard_into_a_spike_there(followed, space):
    look_at(followed, space, "Tests")
    pane = space.recovery
    squares = pane.above.plot.picture.panel.values
    assert squares.min() == pytest.approx(-squares.max(), rel=0.05)
    followed.click(pane.above.plot, (2000, 150))
    found = pane.below.plot.picture.panel
    assert found.across.values[found.values[:, 1].argmax()] == pytest.approx(2000, abs=60)


def test_three_layers_are_kept_beside_nine_on_one_scale(followed, space):
    followed.type_in(followed.field("Layers"), "3")
    keep(followed, space, "three")
    followed.type_in(followed.field("Layers"), "9")
    look_at(followed, space, "Compare")
    left, right = space.two_models.left, space.two_models.right
    assert [one.plot.picture.panel.down.values.size for one in (left, right)] == [3, 9]
    assert left.footer.levels == right.footer.levels
    assert "3 layers" in left.heading.text()


def test_any_kept_model_is_compared_and_until_then_the_first_shown(followed, space):
    look_at(followed, space, "Compare")
    pane, first = space.two_models, space.two_models.inversion.anomaly
    followed.type_in(followed.field("Layers"), "3")
    assert pane.left.plot.picture.panel is first
    keep(followed, space, "<b>three")
    with followed.store.editing("Keep") as line:
        line.keep("water", 1500)
    followed.settle()
    assert pane.choice.currentText() == "water"
    assert not pane.left.plot.picture.panel.values.round(12).any()
    followed.qtbot.keyClick(pane.choice, Qt.Key.Key_Up)
    followed.settle()
    assert pane.left.heading.text().startswith("“<b>three”")
    assert np.array_equal(pane.left.plot.picture.panel.values, pane.inversion.anomaly.values)
    followed.key("Ctrl+Z", "Ctrl+Z")
    assert pane.left.plot.picture.panel is first


def test_a_dip_is_shown_overridden_and_given_back_to_the_times(followed):
    table = followed.visit("Horizons").horizons.table

    def type_dip(text):
        table.editItem(table.item(1, 2))
        QApplication.focusWidget().clear()
        followed.type_in(QApplication.focusWidget(), text)
        return followed.state.work.horizons[1].dip

    assert table.item(1, 2).text() == "0.0°"
    assert type_dip("-7.5") == pytest.approx(np.radians(-7.5))
    assert table.item(1, 2).font().bold()
    assert type_dip("steep") == pytest.approx(np.radians(-7.5))
    assert "degrees" in followed.window.banner.text
    assert type_dip("") is None
    assert table.item(1, 2).text() == "0.0°"
