"""The layers that are corrected for, and the search for residual statics."""

from moveout.base import AUTOMATIC, Quantity
from moveout.earth import Statics
from moveout_app.methods.corrections.choices import Choices, NameBox, set_statics
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button, SpinBox
from moveout_app.shell.panes.forms import Summary, form
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State


class CorrectionSettingsPane(Pane):
    has_figure = False

    def __init__(self, context: Context, choices: Choices) -> None:
        super().__init__(context, "Settings")
        self.choices, self.layers = choices, NameBox()
        self.layers.activated.connect(self._choose_layers)
        self.gate = SpinBox(0, 100, 3, 0.1), SpinBox(0, 100, 3, 0.1)
        for box in self.gate:
            box.name_zero(AUTOMATIC)
            box.valueChanged.connect(self._choose_gate)
        self.find_button = Button("Find statics", choices.find_statics)
        self.remove_button = Button("Remove short ones", self._remove)
        self.restore_button = Button(
            "Put them back", lambda: set_statics(context, "Put statics back", Statics())
        )
        self.summary = Summary()
        self.column.setContentsMargins(4, 0, 4, 4)
        self.column.setSpacing(6)
        layers = "Layers", self.layers, "The part of the model whose delays are removed."
        self.column.addWidget(form("From the model", layers))
        self.column.addWidget(
            form(
                "Residual statics",
                ("Gate from", self.gate[0], "By default, where the rays have steepened."),
                ("Gate to", self.gate[1], "By default, a little below the deepest picks."),
                ("", self.find_button, "The delays that make the stack strongest in the gate."),
                ("", self.remove_button, "From every gather. The horizons are picked again."),
                ("", self.restore_button, "Go back to the line as it was recorded."),
            )
        )
        self.column.addWidget(self.summary)
        choices.changed.connect(self.refresh)

    def draw(self, state: State) -> None:
        self.reveal()
        choices, removed = self.choices, state.work.processing.statics
        titles = ["All", *(f"Above {one.name}" for one in state.work.horizons)]
        self.layers.offer(titles, f"Above {choices.above}" if choices.above else "All")
        for box, time in zip(self.gate, choices.gate, strict=True):
            box.display(time or 0, state.unit, Quantity.TIME)
        found = choices.found
        self.remove_button.setEnabled(found is not None and found.short != removed)
        self.restore_button.setEnabled(bool(removed))
        lines = [found.summary, *(f"⚠ {text}" for text in found.warnings)] if found else []
        lines.append(
            "Statics are removed from every gather, on every page."
            if removed
            else "No residual statics are removed."
        )
        self.summary.say(*lines)

    def _choose_layers(self, index: int) -> None:
        self.choices.set(base=self.store.state.work.horizons[index - 1].name if index else "")

    def _choose_gate(self) -> None:
        self.choices.set(gate=tuple(box.value() or None for box in self.gate))

    def _remove(self) -> None:
        if found := self.choices.found:
            set_statics(self.context, "Remove statics", found.short)
