"""The one control that chooses what is drawn over the spectrum."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolButton

from moveout_app.methods.semblance.overlays import OVERLAYS
from moveout_app.shell.state.store import Store

NEIGHBOURS = "neighbours"


class OverlayMenu(QToolButton):
    """A button with a tick for each overlay. The choice holds for every spectrum in the window."""

    def __init__(self, store: Store) -> None:
        super().__init__(autoRaise=True, popupMode=self.ToolButtonPopupMode.InstantPopup)
        self._store, menu = store, QMenu(self)
        self.setText("Show")
        self.setToolTip("Choose what is drawn over the spectrum.")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMenu(menu)
        titles = {NEIGHBOURS: "Neighbouring picks"} | {
            key: one.title for key, one in OVERLAYS.items()
        }
        self.switches: dict[str, QAction] = {}
        for key, title in titles.items():
            switch = self.switches[key] = menu.addAction(title, partial(self._toggle, key))
            switch.setCheckable(True)
        menu.aboutToShow.connect(self._tick)

    def _toggle(self, key: str) -> None:
        self._store.set_view(hidden_overlays=self._store.view.hidden_overlays ^ {key})

    def _tick(self) -> None:
        for key, switch in self.switches.items():
            switch.setChecked(key not in self._store.view.hidden_overlays)
