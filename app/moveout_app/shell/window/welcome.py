"""What the window shows until a line is open, or is chosen from a 3-D survey."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from moveout.base import GridLine
from moveout_app.render.text import plain_label, without_mnemonics
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button
from moveout_app.shell.state.lines import choose_line
from moveout_app.shell.window.home import Home
from moveout_app.shell.window.opening import Opener

_RECENT_SHOWN, _LINES_SHOWN = 4, 10
_CHOOSE_A_LINE = """\
This page works along one line of the 3-D survey, and each line keeps its own work.
For another line than these, type its number below, or click on the base map under Pick."""


class Welcome(QWidget):
    def __init__(self, opener: Opener, home: Home, teach: Callable[[], None]) -> None:
        super().__init__()
        self._opener, self._home = opener, home
        self._column = QVBoxLayout(self)
        self._column.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._column.setSpacing(10)
        self._column.addWidget(plain_label("Drop a prestack SEG-Y or SU file, or a project, here."))
        self._button("Open a line or a project…", opener.choose)
        self._button("Open the demo line", opener.open_demo)
        self._button("Open the 3-D demo", partial(opener.open_demo, is_3d=True))
        self.sweep = self._button("Show the resonance sweep", teach)
        self._column.addSpacing(10)
        self.recent = [
            self._button("", partial(self._reopen, index)) for index in range(_RECENT_SHOWN)
        ]

    def showEvent(self, event: QShowEvent) -> None:
        self._entries = self._home.recent
        for index, button in enumerate(self.recent):
            button.setFlat(True)
            button.setVisible(index < len(self._entries))
        for button, paths in zip(self.recent, self._entries, strict=False):
            button.setText(f"Reopen {without_mnemonics(paths[0].name)}")

    def _reopen(self, index: int) -> None:
        self._opener.open(self._entries[index])

    def _button(self, text: str, run: Callable[[], None]) -> QPushButton:
        button = QPushButton(text)
        button.clicked.connect(lambda: run())
        self._column.addWidget(button)
        return button


class LineChoice(QWidget):
    """Stands in for a page that works along one line, while the work is on a whole 3-D survey."""

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self.buttons = context, list[QPushButton]()
        self._column = QVBoxLayout(self)
        self._column.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._column.setSpacing(10)
        self._column.addWidget(plain_label(_CHOOSE_A_LINE))
        self._offered: list[GridLine] = []
        context.store.changed.connect(self._offer)

    def showEvent(self, event: QShowEvent) -> None:
        self._offer()

    def _offer(self) -> None:
        """The two lines through the current bin, and then those that have been worked on."""
        store = self._context.store
        if not (self.isVisible() and store.has_line and store.state.is_area):
            return
        state = store.state
        here = [state.survey.grid.line_through(state.cmp, kind) for kind in ("inline", "crossline")]
        begun = [one.line for one in state.work.lines]
        self._offered = list(dict.fromkeys([*here, *begun]))[:_LINES_SHOWN]
        while len(self.buttons) < len(self._offered):
            self.buttons.append(Button("", partial(self._choose, len(self.buttons))))
            self._column.addWidget(self.buttons[-1])
        for index, button in enumerate(self.buttons):
            button.setVisible(index < len(self._offered))
        for button, line in zip(self.buttons, self._offered, strict=False):
            button.setText(f"{'Go on with' if line in begun else 'Work on'} {line}")
            button.setToolTip("Every page then shows that line, until you go back to the survey.")

    def _choose(self, index: int) -> None:
        choose_line(self._context.store, self._context.tasks, self._offered[index])
