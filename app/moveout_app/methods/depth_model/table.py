"""Each drawn layer's velocity, gradient and density, as exact, editable numbers."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from moveout.base import MoveoutError, Quantity, Unit
from moveout.earth import Layer
from moveout.files import parse_number
from moveout_app.methods.depth_model.drawing import GESTURES
from moveout_app.methods.depth_model.selection import Selection
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_COLUMNS = {
    "velocity": (Quantity.VELOCITY, "The velocity, or with a gradient its value at depth 0."),
    "density": (Quantity.DENSITY, "Only the Amplitudes page uses it. Blank is unknown."),
    "gradient": (Quantity.NUMBER, "The rise of velocity for each unit of depth."),
}
_NO_LAYERS = "Press New interface, and click on the model to draw layers."


class LayerTable(QTableWidget):
    """A column for each of the layers' properties in `names`. `refuse` is told of a bad number."""

    def __init__(self, selection: Selection, refuse: Callable[[str], None], *names: str) -> None:
        super().__init__(0, len(names))
        self._selection, self._refuse, self._names = selection, refuse, names
        self._layers: tuple[Layer, ...] | None = None
        self._unit = Unit.METRE
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.itemChanged.connect(self._edit)
        self.currentCellChanged.connect(lambda row, *_: selection.choose(max(row, 0)))

    def draw(self, unit: Unit) -> None:
        layers = self._selection.drawn.layers
        with QSignalBlocker(self):
            if (layers, unit) != (self._layers, self._unit):
                self._fill(layers, unit)
            if layers and self.currentRow() != self._selection.index:
                self.setCurrentCell(self._selection.index, 0)

    def _fill(self, layers: tuple[Layer, ...], unit: Unit) -> None:
        self._layers, self._unit = layers, unit
        self.setRowCount(len(layers))
        for column, name in enumerate(self._names):
            quantity, tip = _COLUMNS[name]
            heading = f"{name.capitalize()}\n({unit.symbol(quantity) or '1/s'})"
            self.setHorizontalHeaderItem(column, QTableWidgetItem(heading))
            for row, layer in enumerate(layers):
                value = getattr(layer, name) * unit.scale(quantity)
                item = QTableWidgetItem(f"{value:.5g}" if value else "")
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                item.setToolTip(tip)
                self.setItem(row, column, item)

    def _edit(self, item: QTableWidgetItem) -> None:
        drawn, row, name = self._selection.drawn, item.row(), self._names[item.column()]
        self._layers = None
        try:
            if (number := parse_number(item.text().strip() or "0")) is None:
                raise MoveoutError(f"Type the layer's {name} as a number.")
            change = {name: number / self._unit.scale(_COLUMNS[name][0])}
            layer = replace(drawn.layers[row], **change)  # type: ignore[arg-type]
        except MoveoutError as error:
            self._refuse(str(error))
        else:
            self._selection.commit(f"Set {name}", drawn.changing(row, layer))
        self.draw(self._unit)


class LayerTablePane(Pane):
    has_figure = False

    def __init__(self, context: Context, selection: Selection) -> None:
        super().__init__(context, "Layers")
        self.table = LayerTable(selection, self.store.refused.emit, *_COLUMNS)
        self._hint = plain_label(wrap=True)
        self._hint.setMargin(6)
        self.column.addWidget(self.table)
        self.column.addWidget(self._hint)
        selection.changed.connect(self.refresh)

    def draw(self, state: State) -> None:
        self.reveal()
        self._hint.setText(GESTURES if state.work.layers.layers else _NO_LAYERS)
        self.table.draw(state.unit)
