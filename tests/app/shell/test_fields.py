"""The controls that are made from declarations."""

from dataclasses import fields
from types import SimpleNamespace

import pytest

from moveout import Design, DipFilter, Unit, Work
from moveout.base.settings import declarations
from moveout_app.shell.panes.fields import Number, SpinBox, control_for
from moveout_app.shell.state.state import View

KINDS = [*(one.type for one in fields(Work)), DipFilter, Design, View]


@pytest.mark.parametrize("unit", Unit)
def test_both_ends_of_every_box_are_values_that_its_setting_takes(qtbot, unit):
    for one in (one for kind in KINDS for one in declarations(kind).values()):
        typed, shows = [], []
        setting = SimpleNamespace(
            declared=one, value=0, unit=unit, set=typed.append, follow=shows.append
        )
        if isinstance(box := control_for(setting), Number):
            qtbot.addWidget(box)
            shows[0]()
            for end in (box.minimum(), box.maximum()):
                box.valueChanged.emit(end)
            low, high = (one.checked(value, "") for value in typed)
            assert low < high, one.name


def test_a_box_left_to_the_data_says_so_until_the_value_is_known(qtbot):
    qtbot.addWidget(box := SpinBox(0, 10))
    for known, text in (("25 m", "auto, 25 m"), ("", "automatic")):
        box.show_automatic(known)
        assert box.text() == text
