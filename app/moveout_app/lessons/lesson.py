"""What the lessons share: words and controls at the side, and views under a live verdict."""

from collections.abc import Callable, Mapping
from importlib import resources
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette, QTextDocument
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QVBoxLayout, QWidget

from moveout.base import Job, MoveoutError, require
from moveout.base.plots import Figure
from moveout_app.lessons.controls import Control, button, row
from moveout_app.lessons.style import heading, plain, rich_label, typeset
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.workers.threads import Subscription, WorkerThread


def _words(name: str) -> str:
    """The lesson's text, from its Markdown file, as HTML."""
    text = resources.files("moveout_resources").joinpath(f"lessons/{name}.md").read_text("utf-8")
    document = QTextDocument()
    document.setMarkdown(text)
    html = document.toHtml()
    # The body's own style would fix the font.
    return html[html.index(">", html.index("<body")) + 1 : html.index("</body>")]


class Lesson(QWidget):
    """A verdict over plots. Subclasses fill `grid`, `add` controls, and `ask` for results.

    The values of its `controls` are the whole of its state. `said` is the verdict as plain text.
    """

    changed = Signal()

    def __init__(self, pane: Pane, name: str) -> None:
        super().__init__()
        self.workers, self._pane = pane.context.workers, pane
        self.controls: dict[str, Control] = {}
        self._subscriptions: list[Subscription] = []
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.verdict = heading(wrap=True)
        self.verdict.setContentsMargins(0, 4, 0, 4)
        self.say("Working…", "")
        self.grid, self.column = QGridLayout(), QVBoxLayout(self)
        self.column.setContentsMargins(4, 0, 4, 0)
        self.column.setSpacing(2)
        self.grid.setSpacing(8)
        self.column.addWidget(self.verdict)
        self.column.addLayout(self.grid, 1)
        self._build_side(name)

    def ask(self) -> None:
        """Request what the controls now call for."""
        raise NotImplementedError

    def frames(self) -> tuple[Job[Figure], ...]:
        """Its sweep on paper, with the other controls as they are."""
        raise MoveoutError("This lesson has no sweep. All the others have one.")

    @property
    def values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def reset(self) -> None:
        self.restore({})

    def restore(self, stored: Mapping[str, Any]) -> None:
        """Take these values, and the first of any other control. If one is refused, take none."""
        wanted = {name: control.first for name, control in self.controls.items()}
        for name, value in stored.items():
            require(name in wanted, f"It has no control {name!r}, only {', '.join(wanted)}.")
            try:
                wanted[name] = self.controls[name].parsed(value)
            except MoveoutError as error:
                raise MoveoutError(f"Its {name!r} {error}.") from None
        before = self.values
        self._set(wanted)
        if altered := [name for name in stored if self.values[name] != wanted[name]]:
            name, nearest = altered[0], self.values[altered[0]]
            self._set(before)
            raise MoveoutError(f"Its {name!r} cannot be {stored[name]}; the nearest is {nearest}.")

    def stop(self) -> None:
        """Stop all work: the lesson is out of sight."""
        for subscription in self._subscriptions:
            subscription.reset()

    def subscribe(
        self, show: Callable[[Any], None], worker: WorkerThread | None = None
    ) -> Subscription:
        worker = worker or self.workers.gather
        self._subscriptions.append(
            self._pane.subscribe(worker, "Modelling", lambda result, _: show(result))
        )
        return self._subscriptions[-1]

    def add(self, **controls: Control) -> None:
        """Each goes under the text, and is saved by its name here."""
        self.controls |= controls
        for control in controls.values():
            control.changed.connect(self.changed)
            if isinstance(control, QWidget):
                self.under_text.addWidget(control)

    def say(self, headline: str, figures: str) -> None:
        self.verdict.setText(typeset(f"<big><b>{headline}</b><br>{figures}&nbsp;</big>"))
        self.said = plain(f"{headline} {figures}")

    def _set(self, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            self.controls[name].set(value)

    def _build_side(self, name: str) -> None:
        page, self.under_text = QWidget(), QVBoxLayout()
        self.words, self.reset_button = rich_label(_words(name), wrap=True), button("Start again")
        self.reset_button.clicked.connect(self.reset)
        self.last_row = row(self.reset_button)
        self.under_text.setSpacing(6)
        layout = QVBoxLayout(page)
        layout.setContentsMargins(10, 4, 10, 6)
        layout.addWidget(self.words)
        layout.addSpacing(4)
        layout.addLayout(self.under_text)
        layout.addStretch(1)
        layout.addWidget(self.last_row)
        self.side = QScrollArea(widgetResizable=True)
        self.side.setFrameShape(QFrame.Shape.NoFrame)
        self.side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.side.setWidget(page)
