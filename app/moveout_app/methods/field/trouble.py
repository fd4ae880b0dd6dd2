"""The list of doubtful picks, and the CMP at which a new pick would help most."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QListWidget

from moveout.base import counted, short_name
from moveout.methods.field import PowerLoss, Trouble
from moveout_app.cli.calls import Call, call
from moveout_app.methods.field.section import LULL_MS
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_MOST_LISTED = 200


class TroublePane(Pane):
    has_figure = False
    found = Signal(object)
    """The troubles that are listed."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Trouble")
        self.troubles: tuple[Trouble, ...] = ()
        self.best_cmp: int | None = None
        self._place = -0.5
        """The row in hand; or if its pick has left the list, half a row before its successor."""
        self.count, self.advice = plain_label(wrap=True), plain_label(wrap=True)
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setSpacing(3)
        self.list.setAlternatingRowColors(True)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemClicked.connect(lambda item: self._visit(self.list.row(item)))
        self.go_button = Button(
            "Go there (G)", self.go_to_best_cmp, "Go to the CMP where a new pick would help most."
        )
        self.column.setContentsMargins(4, 0, 4, 4)
        self.column.setSpacing(4)
        for widget in (self.count, self.list, self.advice, self.go_button):
            self.column.addWidget(widget)
        line = context.workers.line
        self._troubles = self.subscribe(line, "Checking the picks", self._receive)
        self._losses = self.subscribe_quietly(line, "Checking between the picks", self._advise)
        self._lull = QTimer(self, singleShot=True, interval=LULL_MS)
        self._lull.timeout.connect(self._ask)

    def command(self) -> Call:
        return call("velocities", ".csv", troubles="troubles.csv")

    def forget(self) -> None:
        self._list(())
        self._place = -0.5
        self._offer(None, "")

    def draw(self, state: State) -> None:
        if not state.work.picks:
            self.forget()
            self.show_empty("Doubtful picks are listed here, once there are picks.")
        elif self.body.isHidden():
            self.show_waiting("Checking the picks…")
            self._ask()
        else:
            self._lull.start()

    def step(self, direction: int) -> None:
        """Go to the next pick in the list, or to the one before."""
        if not self.troubles:
            self.store.said.emit(self.notice or "No pick is doubtful.")
            return
        is_on_row = self._place == int(self._place)
        self._visit(round(self._place + direction * (1 if is_on_row else 0.5)) % len(self.troubles))

    def go_to_best_cmp(self) -> None:
        if self.best_cmp is None:
            self.store.said.emit(self.advice.text() or "The gathers are still being checked.")
        else:
            self.store.go_to(self.best_cmp)

    def _ask(self) -> None:
        if self.is_showing and self.store.has_cmps and self.store.state.work.picks:
            line = self.store.state.session
            self._troubles.request(line.troubles.job())
            self._losses.request(line.power_loss.job())

    def _receive(self, troubles: tuple[Trouble, ...], _subject: object) -> None:
        self._list(troubles[:_MOST_LISTED])
        shown = f"the worst {_MOST_LISTED}" if troubles[_MOST_LISTED:] else "worst first"
        told = f"{counted(len(troubles), 'doubtful pick')}, {shown}. J goes to the next."
        self.count.setText(told if troubles else "No pick is doubtful.")

    def _list(self, troubles: tuple[Trouble, ...]) -> None:
        row, places = self.list.currentRow(), [(one.cmp, one.pick.time) for one in troubles]
        in_hand = (self.troubles[row].cmp, self.troubles[row].pick.time) if row >= 0 else None
        self.troubles = troubles
        self.list.clear()
        self.list.addItems([self._describe(one) for one in troubles])
        if in_hand in places:
            self._place = places.index(in_hand)
            self.list.setCurrentRow(self._place)
        elif in_hand:
            self._place = row - 0.5
        self.found.emit(troubles)

    def _describe(self, trouble: Trouble) -> str:
        place = short_name(self.store.state.survey.bin_of(trouble.cmp))
        return "\n".join([f"{place}, {trouble.pick.time:.3f} s", *trouble.reasons])

    def _visit(self, row: int) -> None:
        trouble, time = self.troubles[row], self.links.time
        self._place = row
        self.list.setCurrentRow(row)
        cmp = self.store.state.survey.nearest_cmp(trouble.cmp)
        self.store.update(cmp=cmp, selected=trouble.pick)
        across = self.store.state.across(cmp)
        for span, at in ((time, trouble.pick.time), (self.links.cmp, across)):
            if not span.shown[0] < at < span.shown[1]:
                span.pan(at - sum(span.shown) / 2)

    def _advise(self, loss: PowerLoss, _subject: object) -> None:
        self._offer(loss.best_cmp, loss.describe())

    def _offer(self, cmp: int | None, advice: str) -> None:
        self.best_cmp = cmp
        self.advice.setText(advice)
        self.go_button.setVisible(cmp is not None)
