from moveout import Picks
from moveout.methods.field.region import Region

PICKS = Picks({cmp: [(0.5, 2000), (1.0, 2000)] for cmp in (20, 60, 100)})


def choose(desk, pane, title):
    desk.activate()
    pane.choice.setFocus()
    while pane.choice.currentText() != title:
        desk.key("Down")


def test_an_edit_is_previewed_and_then_applied_as_one_step(desk):
    with desk.store.editing("Pick") as line:
        line.picks = PICKS
    pane, history = desk.visit("Field").edits, desk.store.history
    desk.workspaces["Field"].docks[pane].raise_()
    desk.store.update(region=Region.between((50, 70), (0.9, 1.1)))
    choose(desk, pane, "Scale")
    assert not pane.apply_button.isEnabled()

    desk.type_in(pane.options["scale"], "-40")
    assert "impossible" in pane.warning.text()
    assert pane.warning.isVisible()
    desk.type_in(pane.options["scale"], "5")
    assert not pane.warning.isVisible()
    previewed = desk.state.preview
    assert previewed[60].velocities.tolist() == [2000, 2100]
    assert (desk.state.work.picks, history.count()) == (PICKS, 1)

    desk.press_button(pane.apply_button)
    assert (desk.state.work.picks, desk.state.preview, history.count()) == (previewed, None, 2)
    desk.key("Ctrl+Z")
    assert desk.state.work.picks == PICKS

    choose(desk, pane, "Delete")
    desk.press_button(pane.cancel_button)
    assert desk.state.preview is None
    choose(desk, pane, "Delete")
    assert len(desk.state.preview[60]) == 1
    desk.visit("Hyperbolic")
    assert (desk.state.work.picks, desk.state.preview) == (PICKS, None)
