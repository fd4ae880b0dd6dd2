"""Keeping a version under a name, and the list of those that are kept."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QHeaderView,
    QInputDialog,
    QLabel,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from moveout.base import MoveoutError
from moveout.earth import OWN_PICKS, Version, field_title
from moveout.methods.comparison import Merge
from moveout.session import (
    Keepable,
    Session,
    merge_of,
    merged_field,
    require_version_name,
    version_of,
)
from moveout_app.render.text import plain_label
from moveout_app.shell.dialogs.questions import CANCEL, ask
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.store import Store

_COLUMNS = "Name", "Kind", "State", "Made by", "Description"
_EMPTY = (
    "Nothing is kept yet. The Catalogue menu keeps the picks, the horizons or a model, and imports "
    "a velocity field."
)
_HINT = (
    "Use puts picks or horizons in place of the line's, or chooses a model for the Image pages. "
    "Pick ▸ Field compares two velocity fields. A version is out of date once what it was made "
    "from has changed."
)


def keep(parent: QWidget, context: Context, what: Keepable, stem: str) -> None:
    """Ask for a name, such as "stem 1", and keep `what` under it, in one step of undo.

    `what` is as for `Session.keep`, and is taken from the work as it is now.
    """
    store = context.store
    task = version_of(store.state.session, what)
    name = _name_to_keep(parent, store, stem)

    def adopt(version: Version) -> None:
        with store.editing(f"Keep {name}") as line:
            line.keep(name, version)
        store.said.emit(f"Kept “{name}”. It is saved with the project, and listed under Catalogue.")

    if name and isinstance(what, Version):  # It must not wait behind a long task.
        adopt(what)
    elif name:
        context.tasks.start(f"Keeping {name}", lambda: task, adopt)


def _name_to_keep(parent: QWidget, store: Store, stem: str) -> str:
    """A name that is free, or whose version the user agrees to replace; or else ""."""
    name = store.state.work.catalogue.unused_name(stem)
    while name := _ask_name(parent, "Keep", "Keep it in the project under the name:", name):
        if name not in store.state.work.catalogue:
            break
        question = f"The catalogue already has “{name}”."
        if ask(parent, "Keep", question, "Replace it", CANCEL) != CANCEL:
            break
    return name


def _input_dialog(parent: QWidget, title: str, prompt: str) -> QInputDialog:
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setLabelText(prompt)
    for label in dialog.findChildren(QLabel):
        label.setTextFormat(Qt.TextFormat.PlainText)
        label.setWordWrap(True)
        label.setMinimumWidth(340)
    return dialog


def _ask_name(parent: QWidget, title: str, prompt: str, name: str) -> str:
    """A name that a version may have, or "" if the user gives up."""
    while True:
        dialog = _input_dialog(parent, title, prompt)
        dialog.setTextValue(name)
        is_given, name = dialog.exec(), dialog.textValue().strip()
        dialog.deleteLater()
        try:
            require_version_name(name)
        except MoveoutError as error:
            prompt = str(error)
            if is_given:
                continue
        return name if is_given else ""


def _keep_merge(store: Store, name: str, merge: Merge) -> None:
    with store.editing(f"Merge into {name}") as line:
        line.keep(name, merged_field(line, merge))
    store.said.emit(f"Kept “{name}”: {merge.summary}")


class CatalogueDialog(QDialog):
    """Every version, with its origin. Each change is one step of the window's undo."""

    def __init__(self, parent: QWidget, context: Context) -> None:
        super().__init__(parent)
        self.setWindowTitle("Catalogue")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._tasks, self._store = context.tasks, context.store
        self.table = table = QTableWidget(0, len(_COLUMNS))
        table.setHorizontalHeaderLabels(_COLUMNS)
        table.horizontalHeader().setStretchLastSection(True)
        table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        table.horizontalHeader().setMaximumSectionSize(640)
        table.verticalHeader().hide()
        table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        table.setTabKeyNavigation(False)
        table.doubleClicked.connect(self._use)
        self.hint, row = plain_label(wrap=True), QHBoxLayout()
        self.use = self._button(row, "Use", self._use)
        self.guide = self._button(row, "Show as guide", self._guide)
        self.rename = self._button(row, "Rename…", self._rename)
        self.duplicate = self._button(row, "Duplicate…", self._duplicate)
        self.merge = self._button(row, "Merge…", self._merge)
        self.delete = self._button(row, "Delete", self._delete)
        row.addStretch()
        self._button(row, "Close", self.reject).setDefault(True)
        column = QVBoxLayout(self)
        column.addWidget(table)
        column.addWidget(self.hint)
        column.addLayout(row)
        self.resize(960, 380)
        table.itemSelectionChanged.connect(self._enable_buttons)
        self._store.changed.connect(self._fill)
        self._store.closed.connect(self.reject)
        self._fill()

    def _button(self, row: QHBoxLayout, text: str, run: Callable[[], object]) -> QPushButton:
        button = QPushButton(text)
        button.clicked.connect(lambda: run())
        row.addWidget(button)
        return button

    def _fill(self) -> None:
        work, table = self._store.state.work, self.table
        last = len(work.catalogue) - 1
        has_grown = 0 < table.rowCount() <= last
        at = last if has_grown else min(max(table.currentRow(), 0), last)
        fields = work.catalogue.fields
        table.setRowCount(len(work.catalogue))
        for row, (name, one) in enumerate(work.catalogue.items()):
            state = one.origin.describe_state(work) + ", in use" * one.is_used_in(work, name)
            state += ", guide" * (fields.get(name) == work.guide.picks)
            texts = name, one.kind, state, one.origin.method, one.origin.description
            for column, text in enumerate(texts):
                table.setItem(row, column, QTableWidgetItem(text))
        for column in range(len(_COLUMNS) - 1):
            table.setColumnWidth(column, min(max(table.sizeHintForColumn(column), 60) + 16, 260))
        table.setCurrentCell(at, 0)
        self._enable_buttons()
        self.hint.setText(_HINT if work.catalogue else _EMPTY)

    def _enable_buttons(self) -> None:
        is_field = self._name in self._store.state.work.catalogue.fields
        for button in (self.use, self.rename, self.duplicate, self.delete):
            button.setEnabled(bool(self._name))
        self.guide.setEnabled(is_field)
        self.merge.setEnabled(is_field and bool(self._other_fields()))

    @property
    def _name(self) -> str:
        """That of the selected version, or ""."""
        names = dict(enumerate(self._store.state.work.catalogue))
        return names.get(self.table.currentRow(), "")

    def _other_fields(self) -> list[str]:
        work = self._store.state.work
        names = [OWN_PICKS] * bool(work.picks) + [*work.catalogue.fields]
        return [name for name in names if name != self._name]

    def _use(self) -> None:
        self._edit("Use", Session.restore)

    def _delete(self) -> None:
        self._edit("Delete", Session.delete)

    def _rename(self) -> None:
        if name := _ask_name(self, "Rename", "Its new name:", self._name):
            self._edit("Rename", Session.rename, name)

    def _guide(self) -> None:
        self._edit("Guide by", Session.guide_by)

    def _duplicate(self) -> None:
        offered = self._store.state.work.catalogue.unused_name(self._name)
        if name := _ask_name(self, "Duplicate", "The name of the copy:", offered):
            self._edit("Duplicate", Session.duplicate, name)

    def _merge(self) -> None:
        store, first = self._store, self._name
        others = {field_title(name): name for name in self._other_fields()}
        prompt = (
            f"Where both have picked an event, the pick of “{first}” is kept, unless only the "
            "other was made by hand. Merge it with:"
        )
        dialog = _input_dialog(self, "Merge", prompt)
        dialog.setComboBoxItems([*others])
        is_given, second = dialog.exec(), others[dialog.textValue()]
        dialog.deleteLater()
        if is_given and (name := _name_to_keep(self, store, "Merged")):
            task = merge_of(store.state.session, first, second)
            self._tasks.start("Merging", lambda: task, partial(_keep_merge, store, name))

    def _edit(self, verb: str, change: Callable[..., None], *given: str) -> None:
        try:
            with self._store.editing(f"{verb} {self._name}") as line:
                change(line, self._name, *given)
        except MoveoutError as error:
            self.hint.setText(str(error))
        else:
            self.hint.setText(" ".join(line.notes) or self.hint.text())
