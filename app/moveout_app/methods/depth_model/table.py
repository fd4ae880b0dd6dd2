"""Each drawn layer's velocity, gradient and density, as exact, editable numbers."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from moveout.base import MoveoutError, Quantity, Unit
from moveout.earth import Layer
from moveout.files import parse_number
from moveout_app.methods.depth_model.selection import Selection, set_layers
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_COLUMNS = (
    ("velocity", Quantity.VELOCITY, "The velocity, or with a gradient its value at depth 0."),
    ("density", Quantity.DENSITY, "Only the Amplitudes page uses it. Blank is unknown."),
    ("gradient", Quantity.NUMBER, "The rise of velocity for each unit of depth."),
)
_GESTURES = (
    "Click to add a point to the chosen interface, and with Shift for a corner. Drag a point or a "
    "whole interface to move it; right-click to delete it."
)
_NO_LAYERS = "Press New interface, and click on the model to draw layers."


class LayerTablePane(Pane):
    has_figure = False

    def __init__(self, context: Context, selection: Selection) -> None:
        super().__init__(context, "Layers")
        self._selection = selection
        self._shown: tuple[tuple[Layer, ...], Unit] | None = None
        self.table = QTableWidget(0, len(_COLUMNS))
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.itemChanged.connect(self._edit)
        self.table.currentCellChanged.connect(lambda row, *_: selection.choose(max(row, 0)))
        self._hint = plain_label(wrap=True)
        self._hint.setMargin(6)
        self.column.addWidget(self.table)
        self.column.addWidget(self._hint)
        selection.changed.connect(self.refresh)

    def draw(self, state: State) -> None:
        self.reveal()
        layers = state.work.layers.layers
        self._hint.setText(_GESTURES if layers else _NO_LAYERS)
        with QSignalBlocker(self.table):
            if (layers, state.unit) != self._shown:
                self._fill(layers, state.unit)
            if layers and self.table.currentRow() != self._selection.index:
                self.table.setCurrentCell(self._selection.index, 0)

    def _fill(self, layers: tuple[Layer, ...], unit: Unit) -> None:
        self._shown = layers, unit
        self.table.setRowCount(len(layers))
        self.table.setHorizontalHeaderLabels(
            [f"{name.capitalize()}\n({unit.symbol(kind) or '1/s'})" for name, kind, _ in _COLUMNS]
        )
        for row, layer in enumerate(layers):
            for column, (name, quantity, tip) in enumerate(_COLUMNS):
                value = getattr(layer, name) * unit.scale(quantity)
                item = QTableWidgetItem(f"{value:.5g}" if value else "")
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                item.setToolTip(tip)
                self.table.setItem(row, column, item)

    def _edit(self, item: QTableWidgetItem) -> None:
        state, row, (name, quantity, _) = self.store.state, item.row(), _COLUMNS[item.column()]
        layers, self._shown = state.work.layers, None
        try:
            if (number := parse_number(item.text().strip() or "0")) is None:
                raise MoveoutError(f"Type the layer's {name} as a number.")
            change = {name: number / state.unit.scale(quantity)}
            layer = replace(layers.layers[row], **change)  # type: ignore[arg-type]
        except MoveoutError as error:
            self.store.refused.emit(str(error))
        else:
            set_layers(self.store, f"Set {name}", layers.changing(row, layer))
        self.refresh()
