"""A pane as a PNG, PDF or SVG file."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QPoint, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPaintDevice, QPainter, QPdfWriter, QPen
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsView, QWidget

from moveout.base import require
from moveout.files import replacing
from moveout_app.render.colours import density
from moveout_app.render.svg import portable

SUFFIXES = ".png", ".pdf", ".svg"
_PNG_SCALE = 2


def save_figure(widget: QWidget, path: Path, inputs: Iterable[Path] = ()) -> None:
    suffix = path.suffix.lower()
    require(suffix in SUFFIXES, f"{path.name}: a figure's name must end in .png, .pdf or .svg.")
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if suffix == ".png":
        image = QImage(widget.size() * _PNG_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(_PNG_SCALE)
        _paint(widget, image)
        QImageWriter(buffer, b"png").write(image)
    elif suffix == ".pdf":
        pdf = QPdfWriter(buffer)
        pdf.setResolution(widget.logicalDpiX())
        inches = QSizeF(widget.size()) / widget.logicalDpiX()
        pdf.setPageSize(QPageSize(inches, QPageSize.Unit.Inch))
        pdf.setPageMargins(QMarginsF())
        _paint(widget, pdf)
    else:
        svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # The first with clipping.
        svg.setOutputDevice(buffer)
        svg.setResolution(widget.logicalDpiX())
        svg.setSize(widget.size())
        svg.setViewBox(widget.rect())
        _paint(widget, svg)
    content = bytes(buffer.data().data())
    with replacing(path, inputs) as scratch:
        scratch.write_bytes(portable(content) if suffix == ".svg" else content)


@contextmanager
def _pens_scaled(widget: QWidget, scale: float) -> Iterator[None]:
    """A plot's pens are made for the screen's pixels, and a file's may be finer or coarser."""
    pens = [
        (item, item.opts["pen"] if isinstance(item, pg.PlotCurveItem) else item.pen)
        for item in _items(widget)
        if isinstance(item, pg.PlotCurveItem | pg.InfiniteLine)
    ]
    for item, pen in pens:
        if pen is not None:
            wider = QPen(pen)
            wider.setWidthF(scale * pen.widthF())
            item.setPen(wider)
    try:
        yield
    finally:
        for item, pen in pens:
            item.setPen(pen)


def _items(widget: QWidget) -> list[Any]:
    return [item for view in widget.findChildren(QGraphicsView) for item in view.scene().items()]


def _paint(widget: QWidget, device: QPaintDevice) -> None:
    """On screen, markers are cut from one cached image. Here they are drawn as shapes."""
    markers = [item for item in _items(widget) if isinstance(item, pg.ScatterPlotItem)]
    for item in markers:
        item.setExportMode(True, {"antialias": True})
    try:
        scale = device.devicePixelRatio() / density()
        with _pens_scaled(widget, scale), QPainter(device) as painter:
            widget.render(painter, QPoint())
    finally:
        for item in markers:
            item.setExportMode(False)
