"""A control for each import option."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLineEdit,
    QPushButton,
    QTabWidget,
    QWidget,
)

from moveout.base import Declaration, MoveoutError, Quantity, declarations, require
from moveout.files import SAMPLE_FORMATS, HeaderBytes, ImportOptions, Spread
from moveout_app.render.text import without_mnemonics
from moveout_app.shell.dialogs.questions import choose_files

_OPTIONS = declarations(ImportOptions)


class Choices(QComboBox):
    def __init__(self, declared: Declaration, titles: Mapping[Any, str], value: Any) -> None:
        super().__init__()
        self._values = [None, *titles]
        self.addItems([declared.unset, *titles.values()])
        self.setCurrentIndex(self._values.index(value))
        self.edited = self.currentIndexChanged

    def value(self) -> Any:
        return self._values[self.currentIndex()]


class Entry(QLineEdit):
    def __init__(self, declared: Declaration, value: float | str | None, blank: str = "") -> None:
        super().__init__(
            value if isinstance(value, str) else "" if value is None else f"{value:.12g}"
        )
        self.setPlaceholderText(blank or declared.unset)
        self._declared, self.edited = declared, self.textEdited

    def value(self) -> Any:
        kind, label = self._declared.kind, self._declared.label
        try:
            return kind(self.text()) if self.text().strip() else None
        except ValueError:
            wanted = "a whole number" if kind is int else "a number, with a decimal point"
            raise MoveoutError(f"{label}: give {wanted}, or leave it blank.") from None


class _Switch(QCheckBox):
    def __init__(self, declared: Declaration, value: bool) -> None:
        super().__init__(declared.label)
        self.setChecked(value)
        self.edited, self.value = self.toggled, self.isChecked


_Field = Choices | Entry | _Switch


class ImportForm(QTabWidget):
    """`fields` has the controls by name, which for an inner one is as in 'spread.shot_step'."""

    edited = Signal()

    def __init__(self, options: ImportOptions, folder: Path) -> None:
        super().__init__(usesScrollButtons=False)
        self.fields: dict[str, _Field] = {}
        self._table, self._folder = options.table, folder
        self._pages: dict[str, QFormLayout] = {}
        self._page("Geometry")
        self.table_button = QPushButton(autoDefault=False)
        self.table_button.setToolTip(_OPTIONS["table"].help)
        self.table_button.clicked.connect(self._toggle_table)
        self._name_table()
        codes = {code: f"{code}: {one.name}" for code, one in SAMPLE_FORMATS.items()}
        # The table and its columns come last, after all that describes a spread.
        for name, one in sorted(_OPTIONS.items(), key=lambda item: item[0].startswith("table")):
            value = getattr(options, name)
            if titles := codes if name == "sample_format" else one.choices:
                self._add(name, one, Choices(one, titles, value))
            elif one.kind in (int, float, str, bool):
                self._add(name, one, (_Switch if one.kind is bool else Entry)(one, value))
            elif one.kind is Spread:
                for part, inner in declarations(Spread).items():
                    field = Entry(inner, getattr(value, part, None), "regular spread")
                    self._add(f"spread.{part}", replace(inner, section=one.section), field)
            elif one.kind is Path:
                self._page(one.section).addRow(one.label, self.table_button)
        for name, one in declarations(HeaderBytes).items():
            field = Entry(one, getattr(options.header_bytes, name), "standard")
            self._add(f"header_bytes.{name}", one, field)

    def options(self) -> ImportOptions:
        """Raises if an entry makes no sense."""
        given: dict[str, dict[str, Any]] = {"": {}, "spread": {}, "header_bytes": {}}
        for path, field in self.fields.items():
            group, _, name = path.rpartition(".")
            if (value := field.value()) is not None:
                given[group][name] = value
        require(
            len(given["spread"]) in (0, 3),
            "A regular spread needs its first offset, receiver step and shot step.",
        )
        return ImportOptions(
            **given[""],
            spread=Spread(**given["spread"]) if given["spread"] else None,
            table=self._table,
            header_bytes=HeaderBytes(**given["header_bytes"]),
        )

    def focus_on(self, option: str) -> None:
        name = "spread.first_offset" if option in ("spread", "geometry") else option
        if field := self.fields.get(name):
            self.setCurrentIndex(self.indexOf(field.parentWidget() or field))
            field.setFocus()

    def _page(self, title: str) -> QFormLayout:
        if title not in self._pages:
            self.addTab(page := QWidget(), title)
            self._pages[title] = QFormLayout(page)
        return self._pages[title]

    def _add(self, name: str, declared: Declaration, field: _Field) -> None:
        self.fields[name], page = field, self._page(declared.section)
        field.setToolTip(declared.help)
        field.edited.connect(lambda: self.edited.emit())
        if isinstance(field, _Switch):
            page.addRow(field)
        else:
            is_time = declared.quantity in (Quantity.TIME, Quantity.DELAY)
            page.addRow(declared.label + " (s)" * is_time, field)

    def _toggle_table(self) -> None:
        chosen = (
            [] if self._table else choose_files(self, "Geometry table or SPS file", self._folder)
        )
        self._table = next(iter(chosen), None)
        self._name_table()
        self.edited.emit()

    def _name_table(self) -> None:
        name = self._table and without_mnemonics(self._table.name[:16])
        self.table_button.setText(f"Remove {name}" if name else "Choose…")
