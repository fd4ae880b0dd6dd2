"""Menu and toolbar actions that follow the state."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar

from moveout.methods.depth_model import why_no_model
from moveout_app.shell.state.state import State
from moveout_app.shell.state.store import Store
from moveout_app.shell.window.icons import icon_for

Condition = Callable[[State], object]


def with_cmps(state: State) -> bool:
    return state.survey.problem is None


def with_picks(state: State) -> bool:
    return with_cmps(state) and bool(state.work.picks)


def with_mutes(state: State) -> bool:
    return bool(state.work.processing.top_mute or state.work.processing.bottom_mute)


def with_horizons(state: State) -> bool:
    return with_cmps(state) and bool(state.work.horizons)


def with_model(state: State) -> bool:
    return with_cmps(state) and not why_no_model(state.session)


def refill(holder: QMenu | QToolBar, tools: Iterable[QAction | None], kept: int = 0) -> None:
    """Put `tools` after the first `kept` actions. Qt's own `clear` would destroy the old ones."""
    for action in holder.actions()[kept:]:
        holder.removeAction(action)
        if action.isSeparator():
            action.deleteLater()
    for tool in tools:
        if tool:
            holder.addAction(tool)
        else:
            holder.addSeparator()


class Actions:
    """Makes actions, and keeps each enabled and checked as the state has it."""

    def __init__(self, store: Store) -> None:
        self.named: dict[str, QAction] = {}
        self._store = store
        self._groups: dict[str, QActionGroup] = {}
        self._conditions: dict[QAction, Condition] = {}
        self._checks: dict[QAction, Condition] = {}
        store.changed.connect(self.refresh)
        store.closed.connect(self.refresh)

    def add(
        self,
        menu: QMenu,
        text: str,
        run: Callable[[], object],
        keys: str = "",
        when: Condition | None = with_cmps,
        short: str = "",
    ) -> QAction:
        """`when` is None for what works with no line open. `short` is the toolbar's text."""
        action = self.named[text] = menu.addAction(text)
        action.triggered.connect(lambda: run())
        action.setShortcuts([QKeySequence(key) for key in keys.split()])
        action.setIconText(short or text)
        action.setToolTip(text)
        if icon := icon_for(short or text):
            action.setIcon(icon)
        return self.enabling(action, when)

    def enabling(self, action: QAction, when: Condition | None) -> QAction:
        if when:
            self._conditions[action] = when
            action.setEnabled(False)
        return action

    def toggle(self, menu: QMenu, text: str, name: str, keys: str = "", short: str = "") -> QAction:
        """Switch a field of the view."""

        def flip() -> None:
            self._store.set_view(**{name: not getattr(self._store.state.view, name)})

        action = self.add(menu, text, flip, keys, bool, short)
        return self._checking(action, lambda state: getattr(state.view, name))

    def choice(
        self, menu: QMenu, text: str, name: str, value: Any, keys: str = "", short: str = ""
    ) -> QAction:
        """Set a field of the view to one of its values."""

        def choose() -> None:
            self._store.set_view(**{name: value})
            self.refresh()

        action = self.add(menu, text, choose, keys, short=short)
        if name not in self._groups:
            self._groups[name] = QActionGroup(menu)
        action.setActionGroup(self._groups[name])
        return self._checking(action, lambda state: getattr(state.view, name) == value)

    def refresh(self) -> None:
        for action, condition in self._conditions.items():
            action.setEnabled(self._store.has_line and bool(condition(self._store.state)))
        if self._store.has_line:
            for action, check in self._checks.items():
                action.setChecked(bool(check(self._store.state)))

    def _checking(self, action: QAction, check: Condition) -> QAction:
        action.setCheckable(True)
        action.setIconVisibleInMenu(False)  # It would take the place of the tick.
        self._checks[action] = check
        return action
