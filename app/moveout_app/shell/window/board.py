"""The docks of one page: where they start, where the user puts them, and how that is kept."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import QByteArray, QEvent, Qt, QTimer
from PySide6.QtWidgets import QMainWindow, QTabWidget

from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.window import tiling
from moveout_app.shell.window.docks import GUEST_SHARES, PaneDock

_SIDEBAR_LETTERS = 33
_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical

Row = Sequence[tuple[Pane | Sequence[Pane], int]]
"""Panes side by side, each with its share of the width. A negative share starts hidden.

Several panes with one share are tabs.
"""


@dataclass(frozen=True)
class Arrangement:
    """Where a page's docks are, each by its name.

    `state` is Qt's own record, in hexadecimal, and `shares` those of the width and of the height.
    Docks that are `put_away` are closed only for the moment. `sidebar` is its width in letters.
    """

    state: str
    shares: dict[str, tuple[float, float]]
    put_away: list[str]
    floating: list[str]
    sidebar: float


class Board(QMainWindow):
    """`docks` has the page's `own_panes`, and then its guests from other pages."""

    def __init__(self) -> None:
        super().__init__()
        self.docks: dict[Pane, PaneDock] = {}
        self.own_panes: list[Pane] = []
        self.filling: Pane | None = None
        self._sidebar: Sequence[Pane] = ()
        self._sidebar_letters: float = _SIDEBAR_LETTERS
        self._is_folded = self._has_floats_away = False
        self._put_away: list[PaneDock] = []
        self._standard: Arrangement | None = None
        self._sharing, self._aligning = (QTimer(self, singleShot=True) for _ in range(2))
        self._sharing.timeout.connect(self._share_out)
        self._aligning.timeout.connect(self._align)
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setDockOptions(self.DockOption.AllowNestedDocks | self.DockOption.AllowTabbedDocks)
        self.setTabPosition(Qt.DockWidgetArea.AllDockWidgetAreas, QTabWidget.TabPosition.South)

    def lay_out(
        self, sidebar: Sequence[Pane], rows: Sequence[Row], heights: Sequence[float]
    ) -> None:
        """The panes of `sidebar` are tabs at the left; `heights` are the rows' shares."""
        self._sidebar = sidebar
        if sidebar:
            self._add_row([(sidebar, 1)], 1, Qt.DockWidgetArea.LeftDockWidgetArea)
        for row, height in zip(rows, heights, strict=True):
            self._add_row(row, height, Qt.DockWidgetArea.RightDockWidgetArea)
        self.own_panes = list(self.docks)
        self._standard = self.arrangement

    def invite(self, pane: Pane, name: str) -> PaneDock:
        """The dock for a pane, which is new, closed and at the right if the page has none."""
        if pane not in self.docks:
            self._park(self._add_dock(pane, name))
        return self.docks[pane]

    def place(self, pane: Pane, by: Pane, is_under: bool) -> None:
        """Move a pane to the right of another, or under it."""
        dock, neighbour = self.docks[pane], self.docks[by]
        tabs = [tab for tab in self.tabifiedDockWidgets(neighbour) if tab is not dock]
        dock.setFloating(False)
        # Qt would make it one more tab, so the tabs step aside meanwhile.
        for one in (*tabs, dock):
            self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, one)
        self.splitDockWidget(neighbour, dock, _DOWN if is_under else _ACROSS)
        for tab in tabs:
            self.tabifyDockWidget(neighbour, tab)
        dock.width_share, dock.height_share = neighbour.width_share, neighbour.height_share
        neighbour.raise_()

    def fill_with(self, pane: Pane | None) -> None:
        """Put away every other docked pane. With None, they come back."""
        self.filling = pane
        self._put_away_docks()

    def fold_sidebar(self, is_folded: bool) -> None:
        if is_folded != self._is_folded:
            self._is_folded = is_folded
            self._put_away_docks()

    def put_floats_away(self, are_away: bool) -> None:
        self._has_floats_away = are_away
        self._put_away_docks()

    @property
    def has_sidebar(self) -> bool:
        return bool(self._sidebar)

    @property
    def arrangement(self) -> Arrangement:
        opened = [one for one in self.docks.values() if one in self._put_away or not one.isHidden()]
        own = [self.docks[pane] for pane in self.own_panes]
        docks = {dock.objectName(): dock for dock in (*own, *opened)}
        return Arrangement(
            self.saveState(self._edition).toHex().toStdString(),
            {name: (dock.width_share, dock.height_share) for name, dock in docks.items()},
            [dock.objectName() for dock in self._put_away],
            [dock.objectName() for dock in opened if dock.isFloating()],
            self._sidebar_letters,
        )

    def rearrange(self, arrangement: Arrangement | None = None) -> None:
        """As given, or else as at first. That of another version's panes changes nothing."""
        arrangement = arrangement or self._standard
        assert arrangement, "The page is not laid out yet."
        if not self.restoreState(QByteArray.fromHex(arrangement.state.encode()), self._edition):
            return
        docks = {dock.objectName(): dock for dock in self.docks.values()}
        for name, dock in docks.items():
            if name in arrangement.shares:
                dock.width_share, dock.height_share = arrangement.shares[name]
            else:
                self._park(dock)
        self._put_away = [docks[name] for name in arrangement.put_away if name in docks]
        self._sidebar_letters = arrangement.sidebar
        self.fill_with(None)

    def event(self, event: QEvent) -> bool:
        is_handled = super().event(event)
        if event.type() == QEvent.Type.MouseButtonRelease:  # Only dividers are its own to drag.
            self._adopt_sizes()
        elif event.type() in (QEvent.Type.Resize, QEvent.Type.Show):
            self._share_out()
            self._sharing.start()
        elif event.type() == QEvent.Type.FontChange:
            self._sharing.start()
        return is_handled

    @property
    def _edition(self) -> int:
        """Tells a layout of these panes from one of another version's."""
        return zlib.crc32(" ".join(pane.title for pane in self.own_panes).encode()) >> 1

    def _add_row(self, row: Row, height: float, area: Qt.DockWidgetArea) -> None:
        cells = [([cell] if isinstance(cell, Pane) else cell, share) for cell, share in row]
        whole = sum(share for _, share in cells if share > 0) or 1
        stacks = [[self._add_dock(pane, pane.title) for pane in tabs] for tabs, _ in cells]
        self.addDockWidget(area, stacks[0][0], _DOWN)
        for left, right in pairwise(stacks):
            self.splitDockWidget(left[0], right[0], _ACROSS)
        for stack, (_, share) in zip(stacks, cells, strict=True):
            for first, second in pairwise(stack):
                self.tabifyDockWidget(first, second)
                second.pane.set_in_front(False)  # Qt says so only after it has begun its work.
            for dock in stack:
                dock.width_share, dock.height_share = abs(share) / whole, height
                dock.setVisible(share > 0)
            stack[0].raise_()

    def _add_dock(self, pane: Pane, name: str) -> PaneDock:
        dock = self.docks[pane] = PaneDock(pane, name, self)
        for signal in (dock.visibilityChanged, dock.topLevelChanged, dock.dockLocationChanged):
            signal.connect(lambda _: self._sharing.start())
        pane.reshaped.connect(self._aligning.start)
        return dock

    def _park(self, guest: PaneDock) -> None:
        guest.setFloating(False)
        self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, guest, _ACROSS)
        guest.width_share, guest.height_share = GUEST_SHARES
        guest.hide()

    def _put_away_docks(self) -> None:
        def is_spare(dock: PaneDock) -> bool:
            if dock.isFloating():
                return self._has_floats_away
            if self.filling:
                return dock.pane is not self.filling
            return self._is_folded and dock.pane in self._sidebar

        returning = [dock for dock in self._put_away if not is_spare(dock)]
        opened = [dock for dock in self.docks.values() if not dock.isHidden()]
        # The front tab comes back last, and so is in front again.
        leaving = sorted(filter(is_spare, opened), key=lambda dock: dock.is_on_page)
        self._put_away = [*filter(is_spare, self._put_away), *leaving]
        for dock in leaving:
            dock.hide()
        for dock in returning:
            dock.bring_forward()
        self._sharing.start()

    def _tiles(self) -> list[PaneDock]:
        if layout := self.layout():
            layout.activate()
        return [dock for dock in self.docks.values() if dock.is_on_page and dock.height() > 0]

    def _share_out(self) -> None:
        if self.isVisible():
            tiles = self._tiles()
            width = round(self._sidebar_letters * self.fontMetrics().averageCharWidth())
            fixed = {dock: width for dock in tiles if dock.pane in self._sidebar}
            tiling.share_out(self, tiles, fixed)
        self._aligning.start()

    def _adopt_sizes(self) -> None:
        tiles = self._tiles()
        for dock in tiles:
            if dock.pane in self._sidebar and len(tiles) > 1:
                self._sidebar_letters = dock.width() / self.fontMetrics().averageCharWidth()
        tiling.adopt_sizes(self, [dock for dock in tiles if dock.pane not in self._sidebar])

    def _align(self) -> None:
        docks = [dock for dock in self.docks.values() if dock.has_pane and dock.pane.is_showing]
        tiling.level_headers(docks)
        tiling.share_axes(docks)
