"""The one control that chooses what is drawn over the spectrum."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPixmap
from PySide6.QtWidgets import QCheckBox, QMenu, QToolButton, QWidgetAction

from moveout.base.plots import colours
from moveout_app.methods.semblance.overlays import OVERLAYS
from moveout_app.shell.state.store import Store

NEIGHBOURS, _NEIGHBOURS_TITLE = "neighbours", "Neighbouring picks"


def _swatch(colour: str) -> QPixmap:
    swatch = QPixmap(16, 4)
    swatch.fill(QColor(colour))
    return swatch


class OverlayMenu(QToolButton):
    """A tick and a colour for each overlay. The choice holds for every spectrum in the window."""

    def __init__(self, store: Store) -> None:
        super().__init__(autoRaise=True, popupMode=self.ToolButtonPopupMode.InstantPopup)
        self._store, menu = store, QMenu(self)
        self.setText("Show")
        self.setToolTip("Choose what is drawn over the spectrum.")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMenu(menu)
        entries = {NEIGHBOURS: (_NEIGHBOURS_TITLE, colours.PREVIOUS)}
        entries |= {key: (one.title, one.colour) for key, one in OVERLAYS.items()}
        self.switches: dict[str, QCheckBox] = {}
        for key, (title, colour) in entries.items():
            switch = self.switches[key] = QCheckBox(title)
            switch.setToolTip(f"Show or hide on every spectrum: {title}")
            switch.setIcon(_swatch(colour))
            switch.setStyleSheet("padding: 4px 8px")
            switch.clicked.connect(partial(self._toggle, key))
            holder = QWidgetAction(menu)  # Unlike a plain action, it leaves the menu open.
            holder.setDefaultWidget(switch)
            menu.addAction(holder)
        menu.aboutToShow.connect(self._tick)

    def _toggle(self, key: str, _checked: bool = False) -> None:
        self._store.set_view(hidden_overlays=self._store.view.hidden_overlays ^ {key})

    def _tick(self) -> None:
        if not self._store.has_line:
            return
        state = self._store.state
        beside = [] if state.is_3d else [*map(str, state.work.picks.around(state.cmp))]
        self.switches[NEIGHBOURS].setText(
            f"Picks of CMP {' and '.join(beside)}" if beside else _NEIGHBOURS_TITLE
        )
        for key, switch in self.switches.items():
            switch.setChecked(key not in self._store.view.hidden_overlays)
