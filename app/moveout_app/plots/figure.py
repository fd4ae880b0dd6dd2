"""A pane as a PNG, PDF or SVG file."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QPoint, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QWidget

from moveout.data.errors import require
from moveout.io.files import replacing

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
        svg = QSvgGenerator()
        svg.setOutputDevice(buffer)
        svg.setResolution(widget.logicalDpiX())
        svg.setSize(widget.size())
        svg.setViewBox(widget.rect())
        _paint(widget, svg)
    with replacing(path, inputs) as scratch:
        scratch.write_bytes(buffer.data().data())


def _paint(widget: QWidget, device: QPaintDevice) -> None:
    with QPainter(device) as painter:
        widget.render(painter, QPoint())
