import pytest
from hypothesis import given
from hypothesis import strategies as st

import moveout
from moveout import Pick, Processing, Scan, Work
from moveout_app.shell.state import edits
from moveout_app.shell.state.state import GatherTool
from moveout_app.shell.state.store import Store


def add_pick(store, number):
    pick = Pick(number / 100, 1500 + 10 * number)
    edits.set_function(store, "Add", store.state.cmp, store.state.function.adding(pick), pick)


def drag_pick(store, number):
    others, gesture = store.state.function, object()
    for move in range(3):
        pick = Pick(number / 100 + 0.001, 1500 + move)
        edits.set_function(store, "Drag", store.state.cmp, others.adding(pick), pick, gesture)


EDITS = (
    add_pick,
    drag_pick,
    lambda store, number: store.go_to(number),
    lambda store, number: edits.select_pick(store, 1),
    lambda store, number: edits.nudge_pick(store, number % 3 - 1, 1),
    lambda store, number: edits.delete_pick(store, store.state.cmp, store.state.selected_pick),
    lambda store, number: edits.copy_previous(store),
    lambda store, number: edits.set_setting(store, "processing", "supergather", number),
    lambda store, number: edits.set_setting(store, "inversion", "damping", number / 50),
    lambda store, number: edits.set_mute(store, GatherTool.TOP_MUTE, number, ((0, number / 99),)),
    lambda store, number: store.history.undo(),
)


@pytest.mark.slow
@given(st.lists(st.tuples(st.sampled_from(EDITS), st.integers(1, 99)), max_size=40))
def test_any_edits_undo_and_redo_through_exactly_the_states_they_made(qapp, modelled_line, script):
    store = Store()
    store.open(moveout.open_survey(modelled_line), Work(Processing(), Scan(1500, 3000, 0.04)))
    states = {0: store.state.work}
    for edit, number in script:
        edit(store, number)
        states[store.history.index()] = store.state.work
    last = store.history.index()
    for index in reversed(range(last)):
        store.history.undo()
        assert store.state.work == states[index]
    for index in range(1, last + 1):
        store.history.redo()
        assert store.state.work == states[index]
