"""What a velocity file holds, shown before it replaces anything."""

from pathlib import Path

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from moveout.base import MoveoutError, Quantity, Unit, counted, job, with_labels
from moveout.base.plots import Curve, Plot, PlotAxis, colours, joined
from moveout.earth import Picks
from moveout.files import TimeUnit, VelocityFile, read_velocities
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView
from moveout_app.shell.state.state import State
from moveout_app.shell.workers.threads import Subscription, WorkerThread

_TIME_UNITS: dict[str, TimeUnit | None] = {
    "As the file shows": None,
    "Seconds": "s",
    "Milliseconds": "ms",
}
_MOST_LISTED = 2000


def _read_at(path: Path, unit: Unit, time_unit: TimeUnit | None, cmp: int) -> VelocityFile:
    """`cmp` is offered only to a file that names none, since another would remark on it."""
    found = read_velocities(path, unit, time_unit)
    placed = read_velocities(path, unit, time_unit, cmp)
    return found if found.picks == placed.picks else placed


class VelocityPreview(QDialog):
    """After `exec`, `picks` holds what was read."""

    def __init__(
        self, parent: QWidget, worker: WorkerThread, state: State, path: Path, verb: str
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Velocities in {path.name}")
        self.picks = Picks()
        self._state, self._path = state, path
        self.unit, self.time_unit = QComboBox(), QComboBox()
        self.unit.addItems([unit.symbol(Quantity.VELOCITY) for unit in Unit])
        self.unit.setCurrentIndex(list(Unit).index(state.unit))
        self.time_unit.addItems(list(_TIME_UNITS))
        self.summary, self._listing = plain_label(wrap=True), QPlainTextEdit(readOnly=True)
        self._plot = PlotView()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.accept_button = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        choices, contents, layout = QFormLayout(), QHBoxLayout(), QVBoxLayout(self)
        choices.addRow("Velocities, if the file does not say", self.unit)
        choices.addRow("Times", self.time_unit)
        contents.addWidget(self._listing, 1)
        contents.addWidget(self._plot, 1)
        layout.addWidget(self.summary)
        layout.addLayout(choices)
        layout.addLayout(contents, 1)
        layout.addWidget(buttons)
        self.resize(680, 520)
        self._subscription = Subscription(worker, "Reading velocities", self._show, self._refuse)
        self.finished.connect(self._subscription.reset)
        self.unit.currentIndexChanged.connect(self._read)
        self.time_unit.currentIndexChanged.connect(self._read)
        self._read()

    def _read(self) -> None:
        self.accept_button.setEnabled(False)
        choices = list(Unit)[self.unit.currentIndex()], _TIME_UNITS[self.time_unit.currentText()]
        self._subscription.request(job(_read_at, self._path, *choices, self._state.cmp), choices)

    def _refuse(self, error: MoveoutError) -> None:
        self.summary.setText(with_labels(str(error)))
        self._listing.clear()
        self._plot.clear()

    def _show(self, found: VelocityFile, _subject: object) -> None:
        self.picks, unit, cmps = found.picks, self._state.unit, self._state.survey.cmps
        rows = [(cmp, pick) for cmp, function in self.picks.items() for pick in function]
        notes = [
            f"Read as {found.format}: {counted(len(rows), 'pick')} at "
            f"{counted(len(self.picks), 'CMP')}, from {rows[0][0]} to {rows[-1][0]}.",
            *found.notes,
        ]
        if outside := sum(not cmps[0] <= cmp <= cmps[-1] for cmp in self.picks):
            notes.append(f"{counted(outside, 'CMP')} outside this line's {cmps[0]} to {cmps[-1]}.")
        self.summary.setText(with_labels("\n".join(notes)))
        self._listing.setPlainText(
            "\n".join(
                f"CMP {cmp}\t{pick.time:.3f} s\t{unit.show(pick.velocity, Quantity.VELOCITY)}"
                for cmp, pick in rows[:_MOST_LISTED]
            )
        )
        velocities = [pick.velocity for _, pick in rows]
        across = PlotAxis(
            "Velocity", Quantity.VELOCITY, (0.9 * min(velocities), 1.1 * max(velocities))
        )
        down = PlotAxis("Time", Quantity.TIME, (0, 1.05 * max(pick.time for _, pick in rows)))
        functions = joined((one.velocities, one.times) for one in self.picks.values())
        self._plot.draw(Plot(across, down, [Curve(*functions, colours.PICK)]), unit)
        self.accept_button.setEnabled(True)
        self.accept_button.setDefault(True)
