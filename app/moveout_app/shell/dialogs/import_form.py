"""A control for each import option."""

from dataclasses import asdict, astuple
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

from moveout.base import MoveoutError, Unit, require
from moveout.files import HeaderBytes, ImportOptions, Spread
from moveout.files.seismic.segy import samples
from moveout_app.render.text import without_mnemonics
from moveout_app.shell.dialogs.questions import choose_files

_FROM_FILE = "from the file"
_SPREAD = "First offset", "Receiver step", "Shot step"
_FORMAT_OPTIONS = "byte_order", "sample_format", "samples", "interval", "start"


class _Options(QComboBox):
    def __init__(self, titles: dict[Any, str], value: Any) -> None:
        super().__init__()
        self._values = [None, *titles]
        self.addItems([_FROM_FILE, *titles.values()])
        self.setCurrentIndex(self._values.index(value))
        self.edited = self.currentIndexChanged

    def value(self, label: str) -> Any:
        return self._values[self.currentIndex()]


class _Entry(QLineEdit):
    def __init__(self, kind: type, value: float | None, blank: str = _FROM_FILE) -> None:
        super().__init__("" if value is None else f"{value:.12g}", placeholderText=blank)
        self._kind, self.edited = kind, self.textEdited

    def value(self, label: str) -> Any:
        try:
            return self._kind(self.text()) if self.text().strip() else None
        except ValueError:
            wanted = "a whole number" if self._kind is int else "a number, with a decimal point"
            raise MoveoutError(f"{label}: give {wanted}, or leave it blank.") from None


class ImportForm(QTabWidget):
    edited = Signal()

    def __init__(self, options: ImportOptions, folder: Path) -> None:
        super().__init__()
        self.fields: dict[str, _Options | _Entry] = {}
        self._labels: dict[str, str] = {}
        self._table, self._folder = options.table, folder
        self._add_geometry(options)
        page = self._page("Format")
        orders = {"big": "big-endian", "little": "little-endian"}
        codes = {code: f"{code}: {one.name}" for code, one in samples.FORMATS.items()}
        self._add(page, "byte_order", "Byte order", _Options(orders, options.byte_order))
        self._add(page, "sample_format", "Sample format", _Options(codes, options.sample_format))
        self._add(page, "samples", "Samples", _Entry(int, options.samples))
        self._add(page, "interval", "Interval (s)", _Entry(float, options.interval))
        self._add(page, "start", "Start time (s)", _Entry(float, options.start))
        page = self._page("Header bytes")
        for word, byte in asdict(options.header_bytes).items():
            label = word.replace("_", " ").capitalize().replace("Cdp", "CDP")
            self._add(page, f"{word} byte", label, _Entry(int, byte, "standard"))

    def options(self) -> ImportOptions:
        """Raises if an entry makes no sense."""
        given = {name: field.value(self._labels[name]) for name, field in self.fields.items()}
        steps = [given.pop(name) for name in _SPREAD]
        require(
            steps.count(None) in (0, 3),
            "A regular spread needs its first offset, receiver step and shot step.",
        )
        words = {word: given.pop(f"{word} byte") for word in asdict(HeaderBytes())}
        return ImportOptions(
            **given,
            rebin=self._rebin.isChecked(),
            spread=None if None in steps else Spread(*steps),
            table=self._table,
            header_bytes=HeaderBytes(**{w: byte for w, byte in words.items() if byte is not None}),
        )

    def focus_on(self, option: str) -> None:
        if field := self.fields.get(_SPREAD[0] if option in ("spread", "geometry") else option):
            self.setCurrentIndex(1 if option in _FORMAT_OPTIONS else 0)
            field.setFocus()

    def _add_geometry(self, options: ImportOptions) -> None:
        page = self._page("Geometry")
        coordinates = {
            "length": "feet or metres",
            "arcseconds": "arc seconds",
            "degrees": "degrees",
            "dms": "DDDMMSS",
            "ignore": "ignore them",
        }
        offsets = {"word": "the offset word", "coordinates": "the coordinates"}
        self._add(page, "unit", "Unit", _Options({u: u.plural for u in Unit}, options.unit))
        self._add(page, "coordinates", "Coordinates", _Options(coordinates, options.coordinates))
        self._add(page, "scalar", "Coordinate scalar", _Entry(int, options.scalar))
        self._add(page, "offsets", "Offsets from", _Options(offsets, options.offsets))
        self._add(page, "cmp_spacing", "CMP spacing", _Entry(float, options.cmp_spacing))
        self._add(page, "inline", "Inline of a 3-D survey", _Entry(int, options.inline, "none"))
        self._rebin = QCheckBox("Bin by midpoint, not by CDP word")
        self._rebin.setChecked(options.rebin)
        self._rebin.toggled.connect(self.edited)
        page.addRow(self._rebin)
        steps = astuple(options.spread) if options.spread else (None,) * 3
        for label, value in zip(_SPREAD, steps, strict=True):
            self._add(page, label, label, _Entry(float, value, "regular spread"))
        self.table_button = QPushButton(autoDefault=False)
        self.table_button.setToolTip("Source and receiver positions by shot and channel.")
        self.table_button.clicked.connect(self._toggle_table)
        page.addRow("Geometry table", self.table_button)
        self._name_table()

    def _page(self, title: str) -> QFormLayout:
        page = QWidget()
        self.addTab(page, title)
        return QFormLayout(page)

    def _add(self, page: QFormLayout, name: str, label: str, field: _Options | _Entry) -> None:
        self.fields[name], self._labels[name] = field, label
        field.edited.connect(lambda: self.edited.emit())
        page.addRow(label, field)

    def _toggle_table(self) -> None:
        chosen = [] if self._table else choose_files(self, "Geometry table", self._folder)
        self._table = next(iter(chosen), None)
        self._name_table()
        self.edited.emit()

    def _name_table(self) -> None:
        name = self._table and without_mnemonics(self._table.name[:16])
        self.table_button.setText(f"Remove {name}" if name else "Choose…")
