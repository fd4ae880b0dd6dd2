"""Short questions, and choosing files."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from moveout.base import with_labels

CANCEL = "Cancel"


def ask(parent: QWidget, title: str, text: str, *choices: str) -> str:
    """The choice that was pressed. The first is the default; the last is what Escape gives."""
    box = QMessageBox(QMessageBox.Icon.Question, title, with_labels(text), parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    buttons = [box.addButton(choice, QMessageBox.ButtonRole.ActionRole) for choice in choices]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    pressed = box.clickedButton()
    answer = next(
        (choice for choice, button in zip(choices, buttons, strict=True) if button is pressed),
        choices[-1],
    )
    box.deleteLater()
    return answer


def choose_files(parent: QWidget, title: str, folder: Path, several: bool = False) -> list[Path]:
    """Files are known by their content, so no name is filtered out."""
    dialog = QFileDialog(parent, title, str(folder))
    modes = QFileDialog.FileMode
    dialog.setFileMode(modes.ExistingFiles if several else modes.ExistingFile)
    return _chosen(dialog)


def choose_output(
    parent: QWidget, title: str, stem: Path, suffixes: Mapping[str, str]
) -> Path | None:
    """`suffixes` holds each kind of file by title. A name without one gets the chosen kind's."""
    filters = {f"{kind} (*{suffix})": suffix for kind, suffix in suffixes.items()}
    dialog = QFileDialog(parent, title, str(stem.parent))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(filters))
    dialog.setDefaultSuffix(next(iter(suffixes.values())))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters[chosen]))
    dialog.selectFile(stem.name.replace(".", "_"))
    return next(iter(_chosen(dialog)), None)


def _chosen(dialog: QFileDialog) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    return paths
