"""The controls that the beam panes keep in their headers."""

import math
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QToolButton

from moveout.methods.beam import steepest_slope
from moveout_app.shell.panes.fields import Setting
from moveout_app.shell.panes.ray_slider import RaySlider
from moveout_app.shell.state.store import Store

_NOTCHES = 400
_TIPS = {
    "ph": "The ray parameter pₕ = dt/dh: the slope of the beams in half-offset.",
    "py": "The ray parameter pᵧ = dt/dy: the slope of the beams along the line.",
}


class SlopeSlider(RaySlider):
    """Edits the setting 'ph' or 'py'. Its notches are finest at the usual, gentle slopes."""

    def __init__(self, store: Store, name: str) -> None:
        notches = -_NOTCHES if name == "py" else 1, _NOTCHES
        super().__init__(Setting(store, "beam", name), name[1], notches, _TIPS[name])

    def slope_at(self, notch: int) -> float:
        slope = steepest_slope(self.store.state.work.scan) * notch * abs(notch) / _NOTCHES**2
        return float(f"{slope * self.scale:.3g}") / self.scale

    def notch_of(self, slope: float) -> float:
        share = abs(slope) / steepest_slope(self.store.state.work.scan)
        return _NOTCHES * math.copysign(math.sqrt(share), slope)


class ViewMenu(QToolButton):
    """A button whose menu holds groups of choices, of which one in each is checked."""

    changed = Signal()

    def __init__(self, tip: str) -> None:
        super().__init__(autoRaise=True)
        self.setText("Show")
        self.setToolTip(tip)
        self.setMenu(QMenu(self))
        self.setPopupMode(self.ToolButtonPopupMode.InstantPopup)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def add_choices(self, titles: Sequence[str]) -> QActionGroup:
        """The first is checked."""
        group = QActionGroup(self)
        self.menu().addSeparator()
        for title in titles:
            group.addAction(title).setCheckable(True)
        group.actions()[0].setChecked(True)
        group.triggered.connect(self.changed)
        self.menu().addActions(group.actions())
        return group


def checked_index(group: QActionGroup) -> int:
    return group.actions().index(group.checkedAction())
