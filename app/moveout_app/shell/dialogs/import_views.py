"""What a file looks like under the present import options."""

from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QPlainTextEdit, QTableView, QTabWidget, QVBoxLayout, QWidget

from moveout.base import Array, Quantity
from moveout.base.plots import (
    Picture,
    Plot,
    PlotAxis,
    Points,
    colours,
    gather_picture,
    picture_plot,
)
from moveout.files import HeaderWord, Survey, header_table, sort_traces
from moveout.methods.base_map import base_map_plot, find_footprint, fold_map
from moveout.methods.conditioning import Processing, filter_and_gain
from moveout_app.render.footer import Footer
from moveout_app.render.map_view import MapView
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView

_MOST_POINTS = 20_000
_Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class Preview(NamedTuple):
    survey: Survey
    title: str
    picture: Picture
    words: list[HeaderWord]
    fold_map: Plot | None


def preview(survey: Survey) -> Preview:
    """A CMP; or a shot, where there is no geometry or the CMPs are thin."""
    across = None
    if survey.problem or (survey.fold.max() < 6 and survey.geometry.positions is not None):
        shots = sort_traces(survey, "shot")
        middle = shots.keys.values.size // 2
        gather, across = shots.gather(middle)
        key = survey.unit.show(shots.keys.values[middle], shots.keys.quantity)
        title = f"{shots.keys.name} {key}"
    else:
        gather, title = survey.gather(survey.middle_cmp), survey.name_of(survey.middle_cmp)
        title = title[0].upper() + title[1:]
    picture = gather_picture(filter_and_gain(gather, Processing(balance=True)), 0.97, across)
    if not survey.traces.interval:
        title += ", drawn at one sample a second until the interval is given"
    whole = survey.whole
    fold = (
        base_map_plot(fold_map(find_footprint(whole), Processing())) if whole.grid.is_area else None
    )
    return Preview(survey, f"{title}; traces balanced", picture, header_table(survey.traces), fold)


class _HeaderModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.words: list[HeaderWord] = []

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return self.words[0].values.size if self.words else 0

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(self.words)

    def data(self, index: _Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        is_text = role == Qt.ItemDataRole.DisplayRole
        return str(self.words[index.column()].values[index.row()]) if is_text else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != Qt.ItemDataRole.DisplayRole or orientation == Qt.Orientation.Vertical:
            return super().headerData(section, orientation, role)
        word = self.words[section]
        return f"{word.name}\nbytes {word.byte}–{word.byte + word.size - 1}"


class ImportViews(QTabWidget):
    def __init__(self) -> None:
        super().__init__()
        self.caption, self.gather = plain_label(), PlotView()
        self._add_page("Gather", self.caption, self.gather)
        self.text = QPlainTextEdit(readOnly=True)
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self._add_page("Text header", self.text)
        self._model, self.headers = _HeaderModel(), QTableView()
        self._word_plot = PlotView(runs_down=False)
        self.headers.setModel(self._model)
        self.headers.horizontalHeader().setDefaultSectionSize(150)
        self.headers.selectionModel().currentColumnChanged.connect(self._plot_word)
        hint = plain_label("The words that are not all zero. Click a column to plot it.")
        self._add_page("Trace headers", hint, self.headers, self._word_plot)
        self.fold, self.chart = PlotView(runs_down=False), PlotView(runs_down=False)
        self._charts_at = self._add_page("Fold and stacking chart", self.fold, self.chart)
        self.map = MapView()
        self._map_at = self._add_page("Map", self.map, Footer(self.map))
        self.setTabVisible(self._map_at, False)

    def show_preview(self, shown: Preview) -> None:
        survey = shown.survey
        self.caption.setText(shown.title)
        self.gather.draw(picture_plot(shown.picture, colours.GREYS), survey.unit)
        self.text.setPlainText(survey.traces.layouts[0].text or "This file has no text header.")
        self._model.beginResetModel()
        self._model.words = shown.words
        self._model.endResetModel()
        self.headers.setCurrentIndex(self._model.index(0, 0))
        self.setTabVisible(self._map_at, shown.fold_map is not None)
        if shown.fold_map:
            self.map.draw(shown.fold_map, survey.unit)
        self.setTabVisible(self._charts_at, not survey.grid.is_area)
        self.setTabEnabled(self._charts_at, not survey.problem)
        if not (survey.problem or survey.grid.is_area):
            geometry, cmp = survey.geometry, PlotAxis("CMP")
            self.fold.draw(_scatter(cmp, survey.cmps, PlotAxis("Fold"), survey.fold), survey.unit)
            offset = PlotAxis("Offset", Quantity.LENGTH)
            self.chart.draw(_scatter(cmp, geometry.cmp_of, offset, geometry.offsets), survey.unit)

    def _plot_word(self, index: QModelIndex) -> None:
        if index.isValid():
            word, plot = self._model.words[index.column()], self._word_plot
            traces = PlotAxis("Trace"), np.arange(word.values.size) + 1
            plot.draw(_scatter(*traces, PlotAxis(word.name), word.values), plot.unit)

    def _add_page(self, title: str, *widgets: QWidget) -> int:
        page = QWidget()
        layout = QVBoxLayout(page)
        for widget in widgets:
            layout.addWidget(widget, int(isinstance(widget, PlotView | QTableView)))
        return self.addTab(page, title)


def _scatter(across: PlotAxis, x: Array, down: PlotAxis, y: Array) -> Plot:
    """A sample of the points, on axes that hold them all."""
    some = np.random.default_rng(0).permutation(x.size)[:_MOST_POINTS]
    dots = Points(x[some], y[some], colours.AUTOMATIC, 3, name="dots")
    ends = ((float(values.min()), float(values.max())) for values in (x, y))
    extents = ((low - 0.04 * (high - low), high + 0.04 * (high - low)) for low, high in ends)
    return Plot(across, down, [dots], runs_down=False).within(*extents)
