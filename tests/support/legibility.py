"""What a user cannot read or use in a window: cut labels and controls, and squeezed plots."""

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QComboBox,
    QLabel,
    QToolButton,
    QWidget,
)

from labels import cut_labels
from moveout_app.render.text import Caption
from moveout_app.render.view import PlotView

LEAST_PLOT = 90, 60
"""The width and height of its data, in pixels. A strip of fixed height may be lower."""


def faults_of(window):
    """Each in a few words."""
    shown = [one for one in window.findChildren(QWidget) if is_in_sight(one, window)]
    faults = [f"cut: {label}" for label in cut_labels_in_sight(window)]
    faults += [f"cut: {name_of(one)}" for one in shown if is_cut(one)]
    for plot in (one for one in shown if isinstance(one, PlotView) and one.description.layers):
        width, height = plot.box.width(), plot.box.height()
        is_strip = any(one.minimumHeight() == one.maximumHeight() for one in (plot, plot.parent()))
        if width < LEAST_PLOT[0] or (height < LEAST_PLOT[1] and not is_strip):
            faults.append(f"squeezed: {plot.description.down.name}, {width:.0f} × {height:.0f}")
    if window.toolbar.findChild(QToolButton, "qt_toolbar_ext_button").isVisible():
        faults.append("cut: the toolbar")
    return faults


def cut_labels_in_sight(window):
    panes = window.pages.panes_in_view
    parts = (window.navigator, *panes, *(pane.header for pane in panes))
    return [label for part in parts for label in cut_labels(part)]


def is_in_sight(widget, window):
    """Qt moves a pane that is behind a tab out of the window."""
    return widget.isVisible() and widget.mapTo(window, widget.rect().bottomRight()).x() >= 0


def is_cut(widget):
    if isinstance(widget, Caption) or not isinstance(
        widget, QLabel | QAbstractButton | QComboBox | QAbstractSpinBox
    ):
        return False
    if isinstance(widget, QLabel) and widget.wordWrap():
        is_too_small = widget.heightForWidth(widget.width()) > widget.height() + 1
    elif isinstance(widget, QAbstractSpinBox):
        is_too_small = text_width(widget, widget.text()) > widget.lineEdit().width()
    elif isinstance(widget, QComboBox):
        is_too_small = text_width(widget, widget.currentText()) > widget.width() - 24
    else:
        is_too_small = (
            len(widget.text()) > 1 and widget.width() < widget.minimumSizeHint().width() - 1
        )
    return is_too_small or overhangs(widget)


def overhangs(widget):
    """Whether it passes the right edge of anything that it lies in."""
    holder = widget
    while holder := holder.parentWidget():
        if widget.mapTo(holder, QPoint(widget.width(), 0)).x() > holder.width() + 1:
            return True
    return False


def text_width(widget, text):
    return widget.fontMetrics().horizontalAdvance(text)


def name_of(widget):
    text = widget.currentText() if isinstance(widget, QComboBox) else widget.text()
    return f"{type(widget).__name__} “{text[:40]}”"
