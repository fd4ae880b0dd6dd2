"""Asking what a model file leaves open, such as the shape of a grid of bare floats."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from moveout.base import LENGTH, MoveoutError, Unit, declarations, with_labels
from moveout.files import ModelOptions
from moveout_app.render.text import plain_label
from moveout_app.shell.dialogs.import_form import Choices, Entry

_OPTIONS = declarations(ModelOptions)


class ModelOptionsDialog(QDialog):
    """After `exec`, `options` are those that were accepted. Lengths are typed in `unit`."""

    def __init__(self, parent: QWidget, question: str, options: ModelOptions, unit: Unit) -> None:
        super().__init__(parent)
        self.setWindowTitle("Model file options")
        self.options, self._unit = options, unit
        self.question = plain_label(with_labels(question))
        self.question.setWordWrap(True)
        self.fields: dict[str, Choices | Entry] = {}
        form = QFormLayout(self)
        form.addRow(self.question)
        for name, one in _OPTIONS.items():
            value, is_length = getattr(options, name), one.quantity is LENGTH
            if one.options:
                titles = one.choices or {word: word for word in one.options}
                self.fields[name] = Choices(one, titles, value)
            else:
                self.fields[name] = Entry(one, value and value / self._scale(name))
            self.fields[name].setToolTip(one.help)
            form.addRow(one.label + f" ({unit})" * is_length, self.fields[name])
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.read_button = buttons.addButton("Read", QDialogButtonBox.ButtonRole.AcceptRole)
        self.read_button.setDefault(True)
        buttons.accepted.connect(self._take)
        buttons.rejected.connect(self.reject)
        form.addRow(buttons)
        self.setMinimumWidth(480)

    def _scale(self, name: str) -> float:
        return self._unit.metres if _OPTIONS[name].quantity is LENGTH else 1

    def _take(self) -> None:
        try:
            typed = {name: field.value() for name, field in self.fields.items()}
            self.options = ModelOptions(
                **{name: value and value * self._scale(name) for name, value in typed.items()}
            )
        except MoveoutError as error:
            self.question.setText(with_labels(str(error)))
        else:
            self.accept()


def ask_model_options(
    parent: QWidget, question: str, options: ModelOptions, unit: Unit
) -> ModelOptions | None:
    """The options as the user leaves them, or None if the dialog is cancelled."""
    dialog = ModelOptionsDialog(parent, question, options, unit)
    accepted = dialog.exec()
    dialog.deleteLater()
    return dialog.options if accepted else None
