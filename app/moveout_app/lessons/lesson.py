"""What the lessons share: words and controls at the side, and views under a live verdict."""

from collections.abc import Callable
from importlib import resources
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette, QTextDocument
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QSizePolicy, QVBoxLayout, QWidget

from moveout_app.lessons.controls import Slider, button
from moveout_app.lessons.style import SIDE_PIXELS, VERDICT_PIXELS, rich_label, typeset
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
    """A verdict over plots. Subclasses fill `grid`, `add` controls, and `ask` for results."""

    changed = Signal()

    def __init__(self, pane: Pane, name: str) -> None:
        super().__init__()
        self.workers, self._pane = pane.context.workers, pane
        self._subscriptions: list[Subscription] = []
        self._sliders: list[Slider] = []
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.verdict = rich_label("Working…", VERDICT_PIXELS, wrap=True)
        self.verdict.setFixedHeight(2 * self.verdict.fontMetrics().height() + 14)
        self.verdict.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.verdict.setIndent(8)
        self.grid, layout = QGridLayout(), QVBoxLayout(self)
        layout.setContentsMargins(4, 0, 4, 0)
        layout.setSpacing(2)
        layout.addWidget(self.verdict)
        layout.addLayout(self.grid, 1)
        self._build_side(name)

    def ask(self) -> None:
        """Request what the controls now call for."""
        raise NotImplementedError

    def reset(self) -> None:
        for slider in self._sliders:
            slider.reset()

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

    def add(self, *controls: QWidget) -> None:
        for control in controls:
            self._controls.addWidget(control)
            if isinstance(control, Slider):
                self._sliders.append(control)
                control.changed.connect(self.changed)

    def say(self, headline: str, figures: str) -> None:
        self.verdict.setText(typeset(f"<b>{headline}</b><br>{figures}"))

    def _build_side(self, name: str) -> None:
        page, self._controls = QWidget(), QVBoxLayout()
        self.words, self.reset_button = (
            rich_label(_words(name), SIDE_PIXELS, True),
            button("Start again"),
        )
        self.reset_button.clicked.connect(self.reset)
        self._controls.setSpacing(8)
        layout = QVBoxLayout(page)
        layout.setContentsMargins(10, 4, 10, 6)
        layout.addWidget(self.words)
        layout.addSpacing(6)
        layout.addLayout(self._controls)
        layout.addStretch(1)
        layout.addWidget(self.reset_button)
        self.side = QScrollArea(widgetResizable=True)
        self.side.setFrameShape(QFrame.Shape.NoFrame)
        self.side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.side.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.side.setWidget(page)
