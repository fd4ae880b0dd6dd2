"""A control for each import option."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, replace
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
from moveout.files import SAMPLE_FORMATS, BinGrid, HeaderBytes, ImportOptions, Spread, Survey
from moveout_app.render.text import without_mnemonics
from moveout_app.shell.dialogs.questions import choose_files

_OPTIONS = declarations(ImportOptions)
_BLANKS: dict[type, str] = {Spread: "regular spread", BinGrid: "from the data"}
"""The options that are several numbers, and what their empty boxes say."""
_GRID_NEEDS = {"x", "y", "azimuth", "along", "across"}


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
            elif one.kind in _BLANKS:
                for part, inner in declarations(one.kind).items():
                    field = Entry(inner, getattr(value, part, None), _BLANKS[one.kind])
                    self._add(f"{name}.{part}", replace(inner, section=one.section), field)
            elif one.kind is Path:
                self._page(one.section).addRow(one.label, self.table_button)
        for name, one in declarations(HeaderBytes).items():
            field = Entry(one, getattr(options.header_bytes, name), "standard")
            self._add(f"header_bytes.{name}", one, field)
        self.grid_button = QPushButton(autoDefault=False)
        self.grid_button.setToolTip("With no grid given, it comes from the headers or is fitted.")
        self.grid_button.clicked.connect(self._toggle_grid)
        self._page(_OPTIONS["grid"].section).addRow(self.grid_button)
        self._found_grid: BinGrid | None = None
        self.edited.connect(self._name_grid)
        self._name_grid()

    def offer_grid(self, survey: Survey) -> None:
        """Let the user start from the grid on which the traces were read."""
        grid = survey.whole.grid
        is_placed = grid.is_area and grid.is_on_map
        self._found_grid = BinGrid.of(grid, survey.unit) if is_placed else None
        self._name_grid()

    def options(self) -> ImportOptions:
        """Raises if an entry makes no sense."""
        given: dict[str, dict[str, Any]] = defaultdict(dict)
        for path, field in self.fields.items():
            group, _, name = path.rpartition(".")
            if (value := field.value()) is not None:
                given[group][name] = value
        require(
            len(given["spread"]) in (0, 3),
            "A regular spread needs its first offset, receiver step and shot step.",
        )
        require(
            not given["grid"] or given["grid"].keys() >= _GRID_NEEDS,
            "A grid needs its origin, its azimuth, and the length and width of a bin.",
        )
        return ImportOptions(
            **given[""],
            spread=Spread(**given["spread"]) if given["spread"] else None,
            grid=BinGrid(**given["grid"]) if given["grid"] else None,
            table=self._table,
            header_bytes=HeaderBytes(**given["header_bytes"]),
        )

    def focus_on(self, option: str) -> None:
        firsts = dict.fromkeys(("spread", "geometry"), "spread.first_offset") | {"grid": "grid.x"}
        if field := self.fields.get(firsts.get(option, option)):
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

    @property
    def _grid_entries(self) -> dict[str, Any]:
        return {part: self.fields[f"grid.{part}"] for part in declarations(BinGrid)}

    @property
    def _has_grid(self) -> bool:
        return any(entry.text() for entry in self._grid_entries.values())

    def _toggle_grid(self) -> None:
        found = asdict(self._found_grid) if self._found_grid and not self._has_grid else {}
        for part, entry in self._grid_entries.items():
            entry.setText(f"{found[part]:.12g}" if found else "")
        self.edited.emit()

    def _name_grid(self) -> None:
        self.grid_button.setText("Clear the grid" if self._has_grid else "Fill in the grid in use")
        self.grid_button.setEnabled(self._has_grid or self._found_grid is not None)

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
