"""The verdict on the model, across the top of the page. A click on a reason goes to its place."""

from collections.abc import Sequence
from functools import partial
from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QPixmap, QShowEvent
from PySide6.QtWidgets import QFrame, QLabel, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from moveout.base import MoveoutError
from moveout.base.plots import colours
from moveout.methods.inversion import AnyInversion, IteratedInversion, Reason, describe_verdict
from moveout_app.methods.inversion.iterations import Iterations, is_final, ready_to_show
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context
from moveout_app.shell.workers.threads import Subscription

_ITERATING = "Iterating. There is no verdict yet."
_MOST_ROWS = 4
_UNJUDGED = "#d8dde3"
_STYLE = "QLabel {{ background: {}; color: black; padding: 3px 8px; font-weight: {} }}"


def verdict_colour(inversion: AnyInversion) -> str:
    if isinstance(inversion, IteratedInversion):
        return colours.VERDICTS[inversion.verdict]
    return _UNJUDGED


def show_verdict(label: QLabel, headline: str, ground: str) -> None:
    label.setText(headline)
    label.setStyleSheet(_STYLE.format(ground, 400 if ground == _UNJUDGED else 600))


class VerdictBar(QWidget):
    judged = Signal(object)
    """The final model of the present work, or None while there is none."""

    def __init__(self, context: Context, is_brief: bool = False) -> None:
        """One that `is_brief` is a single line, with the reasons in its tooltip."""
        super().__init__()
        self._is_brief = is_brief
        self.store, self._distance, worker = (
            context.store,
            context.links.distance,
            context.workers.line,
        )
        self._found: tuple[Reason, ...] = ()
        self._results, self._is_stopped = worker.results, False
        subscribe = partial(Subscription, on_error=self._stop)
        self._iterations = Iterations(context.workers, subscribe, self._receive)
        self.headline, self.reasons = plain_label(wrap=True), QListWidget()
        self.reasons.setAccessibleName("Reasons for the verdict")
        self.reasons.setFrameShape(QFrame.Shape.NoFrame)
        self.reasons.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.reasons.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.reasons.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.reasons.itemClicked.connect(self._go_to)
        self.reasons.itemActivated.connect(self._go_to)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.headline)
        column.addWidget(self.reasons)
        self._forget()
        self.store.opened.connect(self._forget)
        self.store.closed.connect(self._forget)
        self.store.changed.connect(self._refresh)
        worker.rested.connect(self._catch_up)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _forget(self) -> None:
        self._iterations.forget()
        self._say("")

    def _stop(self, _error: MoveoutError) -> None:
        """The model's pane gives the cause."""
        self._say("")
        self._is_stopped = True

    def _catch_up(self) -> None:
        """After a cancel, a pane may have had the model made again."""
        if self._is_stopped and ready_to_show(self.store.state) in self._results:
            self._forget()
            self._refresh()

    def _refresh(self) -> None:
        if not (self.isVisible() and self.store.has_cmps):
            return
        if not self.store.state.work.horizons:
            self._forget()
        elif self._iterations.follow(self.store.state) and self._iterations.is_iterating:
            self._say(_ITERATING)

    def _receive(self, inversion: AnyInversion) -> None:
        if self._iterations.is_iterating or not is_final(inversion):
            return
        ground = verdict_colour(inversion)
        reasons = inversion.reasons if isinstance(inversion, IteratedInversion) else ()
        headline, *lines = describe_verdict(inversion)
        if self._is_brief:
            self._say(headline + " The Invert page lists them." * bool(reasons), ground)
            self.headline.setToolTip("".join(f"<p>{escape(line)}</p>" for line in lines))
        else:
            self._say(headline + " Click one to go there." * bool(reasons), ground, lines, reasons)
        self.judged.emit(inversion)

    def _say(
        self,
        headline: str,
        ground: str = _UNJUDGED,
        lines: Sequence[str] = (),
        reasons: tuple[Reason, ...] = (),
    ) -> None:
        show_verdict(self.headline, headline, ground)
        self.headline.setToolTip("")
        self.headline.setVisible(bool(headline))
        self._found, self._is_stopped = reasons, False
        self.reasons.clear()
        for line, reason in zip(lines, reasons, strict=True):
            (swatch := QPixmap(10, 10)).fill(QColor(colours.VERDICTS[reason.level]))
            QListWidgetItem(swatch, line, self.reasons).setToolTip(f"<p>{escape(line)}</p>")
        if reasons:
            rows = min(len(reasons), _MOST_ROWS + 0.5)  # Half a row shows that there are more.
            self.reasons.setFixedHeight(round(rows * self.reasons.sizeHintForRow(0)) + 2)
        # The page holds still while the same model is iterated again.
        if headline != _ITERATING:
            self.reasons.setVisible(bool(reasons))
        self.judged.emit(None)

    def _go_to(self, item: QListWidgetItem) -> None:
        reason, survey = self._found[self.reasons.row(item)], self.store.state.survey
        cmp = survey.nearest_cmp(sum(reason.cmps) / 2)
        self.store.update(cmp=cmp, horizon_name=reason.horizon, selected=reason)
        (low, high), place = self._distance.shown, self.store.state.position
        if not low <= place <= high:
            self._distance.pan(place - (low + high) / 2)
