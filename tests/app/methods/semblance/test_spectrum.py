import threading
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QCheckBox

from desk import RIGHT, SHIFT
from moveout import Pick, Picks, VelocityFunction
from moveout.methods.semblance import session as semblance_session


def near(time, velocity, rel=0.015):
    return pytest.approx(time, abs=0.025), pytest.approx(velocity, rel=rel)


def switch(desk, text):
    (box,) = (one for one in desk.window.findChildren(QCheckBox) if one.text() == text)
    desk.qtbot.keyClick(box, Qt.Key.Key_Space)
    desk.settle()


def test_a_click_snaps_to_the_peak_and_shift_or_s_turns_that_off(desk):
    plot = desk.panes.spectrum.plot
    desk.click(plot, (2070, 1.0))
    assert desk.picks[0][:2] == near(1.0, 2000)
    desk.key("Ctrl+Z")
    desk.click(plot, (2070, 1.0), keys=SHIFT)
    assert desk.picks[0][:2] == near(1.0, 2070, 0.004)
    desk.key("Ctrl+Z", "S")
    desk.click(plot, (2070, 1.0))
    assert desk.picks[0][:2] == near(1.0, 2070, 0.004)


def test_adding_dragging_and_deleting_are_one_undo_step_each(desk):
    plot = desk.panes.spectrum.plot
    desk.key("S")
    desk.click(plot, (2000, 1.0))
    desk.drag(plot, (2000, 1.0), (2100, 0.9), (2200, 0.8), (2300, 0.7))
    assert [pick[:2] for pick in desk.picks] == [near(0.7, 2300)]
    desk.click(plot, (2300, 0.7), button=RIGHT)
    assert not desk.picks
    desk.key("Ctrl+Z")
    assert [pick[:2] for pick in desk.picks] == [near(0.7, 2300)]
    desk.key("Ctrl+Z")
    assert [pick[:2] for pick in desk.picks] == [near(1.0, 2000)]
    desk.key("Ctrl+Z")
    assert not desk.state.work.picks


def test_dragging_a_pick_past_another_loses_neither(desk):
    plot = desk.panes.spectrum.plot
    desk.key("S")
    desk.click(plot, (2000, 1.0))
    desk.click(plot, (1900, 0.5))
    desk.drag(plot, (1900, 0.5), (2000, 1.0), (2100, 1.3))
    assert [pick[:2] for pick in desk.picks] == [near(1.0, 2000), near(1.3, 2100)]


def test_the_nmo_gather_and_dix_follow_a_drag_before_it_ends(desk):
    plot, corrected = desk.panes.spectrum.plot, desk.panes.corrected

    def flatness():
        event = corrected.plot.picture.panel.values[:, 240:262]
        return np.sum(event.sum(axis=0) ** 2) / np.sum(event**2) / len(event)

    desk.key("S")
    desk.click(plot, (2400, 1.0))
    assert flatness() < 0.3
    with desk.holding(plot, (2400, 1.0), (2000, 1.0)):
        desk.settle()
        assert flatness() > 0.7
        assert desk.panes.dix.plot.item("Interval").xData[0] == pytest.approx(2000, rel=0.005)


def test_pointing_draws_that_hyperbola_on_the_gather(desk):
    desk.key("S")
    desk.hover(desk.panes.spectrum.plot, (2200, 1.2))
    x, t = desk.panes.gather.plot.item("trial").getData()
    assert t[:-1] == pytest.approx(np.hypot(1.2, x[:-1] / 2200), abs=0.005)
    assert "Velocity 2" in desk.window.readout.text()


def test_an_imaginary_interval_is_marked_and_kept(desk):
    desk.key("S")
    desk.click(desk.panes.spectrum.plot, (1600, 1.1))
    desk.click(desk.panes.spectrum.plot, (2400, 0.9))
    assert len(desk.picks) == 2
    assert desk.panes.spectrum.plot.layer("doubts").texts == ["Dix imaginary"]
    assert np.nanmax(desk.panes.dix.plot.item("Doubtful").yData) == pytest.approx(1.1, abs=0.01)


def test_picking_on_a_slowness_axis(desk):
    switch(desk, "Slowness")
    desk.click(desk.panes.spectrum.plot, (1 / 2030, 1.0))
    assert desk.picks[0][:2] == near(1.0, 2000)
    assert desk.panes.spectrum.plot.across_axis.name == "Slowness (s/km)"


def test_scaling_each_time_and_contours(desk):
    switch(desk, "Scale each time")
    switch(desk, "Contours")
    picture = desk.panes.spectrum.plot.picture
    assert np.median(picture.panel.values.max(axis=0)) > 0.6
    velocity, time = picture.contours
    assert np.nanmin(np.hypot((velocity - 2000) / 2000, time - 1.0)) < 0.04


def test_the_measure_is_chosen_on_the_pane(desk):
    desk.qtbot.keyClick(desk.panes.spectrum.measure, Qt.Key.Key_Down)
    desk.settle()
    assert desk.state.work.scan.measure == "ab"
    assert desk.panes.spectrum.footer.title == "AB semblance"


def test_keys_select_nudge_copy_and_delete(desk):
    desk.click(desk.panes.spectrum.plot, (2000, 0.5))
    desk.click(desk.panes.spectrum.plot, (2000, 1.0))
    first, second = desk.picks
    desk.key("Up", "Shift+Down", "Shift+Down", "Shift+Right")
    assert desk.picks[0][:2] == pytest.approx((first.time + 0.008, first.velocity * 1.0025))
    desk.key("Ctrl+Z")
    assert desk.picks == (first, second)
    desk.type_in(desk.field("Step"), "10")
    desk.key("Right", "C", "Down", "Del")
    assert (desk.state.cmp, desk.picks) == (60, (second,))
    desk.key("PgUp")
    assert desk.state.cmp == 50
    assert list(desk.window.navigator.plot.item("picked").getData()[0]) == [50, 60]


def test_neighbours_and_their_blend_are_drawn(desk):
    picks = Picks({40: VelocityFunction([(1, 1800)]), 60: VelocityFunction([(1, 2400)])})
    desk.store.edit("Pick", replace(desk.state.work, picks=picks))
    drawn = desk.panes.spectrum.plot.item
    assert set(drawn("previous").xData) == {1800}
    assert set(drawn("following").xData) == {2400}
    assert drawn("interpolated").xData == pytest.approx((0.5 / 1800**2 + 0.5 / 2400**2) ** -0.5)


@pytest.mark.parametrize(("kind", "across"), [(0, 0.06), (1, 2000), (2, 0.053)])
def test_trial_stacks_and_the_residual_spectrum_are_picked_on(desk, kind, across):
    trials = desk.panes.trials
    desk.click(desk.panes.spectrum.plot, (1900, 0.5), keys=SHIFT)
    desk.window.pages.workspace.docks[trials].toggleViewAction().trigger()
    for _ in range(kind):
        desk.qtbot.keyClick(trials.kind, Qt.Key.Key_Down)
    desk.settle()
    desk.click(trials.plot, (across, 1.0))
    assert desk.picks[1][:2] == near(1.0, 2000, 0.03)


def test_auto_picking_keeps_the_users_pick_and_is_one_step(desk):
    desk.click(desk.panes.spectrum.plot, (2100, 1.0), keys=SHIFT)
    before = desk.state.work
    desk.key("Shift+A", "A")
    assert [(*pick[:2], pick.automatic) for pick in desk.picks] == [
        (*near(0.5, 2000), True),
        (*near(1.0, 2100), False),
    ]
    assert len(desk.window.navigator.plot.item("automatic").getData()[0]) > 20
    desk.key("Ctrl+Z", "Ctrl+Z")
    assert desk.state.work == before


def test_stepping_fast_never_shows_a_panel_under_another_cmps_picks(desk, monkeypatch):
    """Each CMP's pick encodes its number, and the worker is held back to force the race."""
    pane, cmps = desk.panes.spectrum, range(30, 131)
    picks = Picks({cmp: VelocityFunction([Pick(1.0, 2000 + cmp)]) for cmp in cmps})
    desk.store.edit("Pick", replace(desk.state.work, picks=picks))
    desk.type_in(desk.window.navigator.cmp_box, "30")
    survey, work, spectrum = desk.state.survey, desk.state.work, semblance_session.spectrum
    gate, seen = threading.Semaphore(0), set()

    def held_back(*arguments):
        gate.acquire(timeout=5)
        return spectrum(*arguments)

    monkeypatch.setattr(semblance_session, "spectrum", held_back)
    for step in range(100):
        desk.key("Right", settle=False)
        if step % 3 == 0:
            gate.release()
        if step % 10 == 0:
            gate.release(2)
            desk.qtbot.wait(30)
        QApplication.processEvents()
        (marked,) = pane.plot.item("picks").getData()[0]
        owner = round(marked - 2000)
        seen.add(desk.state.cmp - owner)
        expected = spectrum(survey.gather(owner), work.scan, work.processing.stretch)
        assert np.array_equal(pane.plot.picture.panel.values, expected.values)
    gate.release(1000)
    desk.settle()
    assert max(seen) > 0
    assert pane.shown_cmp == desk.state.cmp == 130
