"""The pyqtgraph items behind each kind of layer. Each is kept, and redrawn only if it changes."""

from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QPainterPath, QPolygonF
from PySide6.QtWidgets import QGraphicsPathItem

from moveout.base import Array
from moveout.base.plots import (
    Area,
    Curve,
    Image,
    Labels,
    Marks,
    Picture,
    PlotLayer,
    Points,
    colours,
    polygons,
)
from moveout_app.render.colour_choice import chosen_map
from moveout_app.render.marks import CurveItem, PointsItem, pen
from moveout_app.render.pixels import OVERSAMPLE, SmoothImage, wiggles

if TYPE_CHECKING:
    from moveout_app.render.view import PlotView

_MOST_POINTS = 1000


class Items:
    """A view's items for a changing list of layers, from the height `floor` up."""

    def __init__(self, view: "PlotView", floor: float) -> None:
        self._view, self._floor = view, floor
        self._drawn: dict[object, _Drawn] = {}

    def show(self, layers: Iterable[PlotLayer]) -> None:
        counts: Counter[object] = Counter()
        unused = dict(self._drawn)
        for order, layer in enumerate(layers):
            kind = type(layer), layer.name
            counts[kind] += 1
            if (key := (kind, counts[kind])) not in self._drawn:
                self._drawn[key] = _KINDS[type(layer)](self._view)
            unused.pop(key, None)
            self._drawn[key].show(layer, self._floor + order / (order + 1))
        for drawn in unused.values():
            drawn.layer = None
            drawn.item.hide()

    def follow_zoom(self) -> None:
        for drawn in self._in_use:
            if _depends_on_zoom(drawn.layer):
                drawn.draw()

    def restyle(self) -> None:
        for drawn in self._in_use:
            drawn.style()
            drawn.draw()

    def named(self, name: str) -> Any:
        """The pyqtgraph item of the layer with this name or label."""
        found = (one for one in self._in_use if name in (one.layer.name, one.layer.label))
        return next((one.item for one in found), None)

    @property
    def _in_use(self) -> "list[_Drawn]":
        return [one for one in self._drawn.values() if one.layer]


class _Drawn:
    layer: Any = None

    def __init__(self, view: "PlotView") -> None:
        self.view, self.item = view, view.add(self.make())

    def make(self) -> Any:
        raise NotImplementedError

    def style(self) -> None:
        """Take on the layer's look, which changes less often than its places."""

    def draw(self) -> None:
        raise NotImplementedError

    def show(self, layer: PlotLayer, height: float) -> None:
        before, self.layer = self.layer, layer
        if self.item.zValue() != height:
            self.item.setZValue(height)
        self.item.show()
        if layer is before:
            return
        old = vars(before) if before else {}
        changed = {k for k, new in vars(layer).items() if k not in old or not _same(old[k], new)}
        if changed - {"x", "y"}:
            self.style()
        if changed:
            self.draw()

    def places(self) -> tuple[Array, Array]:
        view, across = self.view, self.view.across.shown
        x, y = view.description.places(self.layer, across, view.down.shown)
        kept = _worth_drawing(x, y, *across) if _is_long(self.layer) else slice(None)
        return x[kept], y[kept]


class _Image(_Drawn):
    """Wiggles are drawn into pixels at the plot's size, so their cost does not grow with zoom."""

    def make(self) -> Any:
        return SmoothImage(autoDownsample=True)

    def draw(self) -> None:
        view, picture = self.view, self.layer.picture
        self.item.setOpacity(self.layer.opacity)
        if self.layer.has_wiggles(view.across.shown, view.box.width()):
            across, down = view.across.shown, view.down.shown
            rows, columns = max(int(view.box.height()), 1), int(view.box.width() + 1)
            shape = OVERSAMPLE * rows, OVERSAMPLE * columns
            ink = wiggles(picture.panel, picture.levels[1], across, down, shape)
            colour = np.array(view.palette().text().color().getRgb())
            blend = np.linspace(colour * [1, 1, 1, 0], colour, 256).astype(np.uint8)
            self.item.setImage(ink * np.uint8(255), levels=(0, 255), lut=blend)
            self.item.place(across, down)
        else:
            table = _lookup_table(chosen_map(self.layer.colour_map))
            self.item.setImage(picture.pixels, levels=picture.levels, lut=table)
            self.item.place(picture.edges(view.across.extent), picture.down)


class _Curve(_Drawn):
    def make(self) -> Any:
        return CurveItem(connect="finite")

    def style(self) -> None:
        curve, item = self.layer, self.item
        width = curve.width * self.view.magnification
        item.setPen(pen(curve.colour, width, curve.is_dashed))
        item.setShadowPen(pen(curve.edge, width + 2) if curve.edge else None)
        item.setBrush(curve.fill or None)
        item.setFillLevel(0 if curve.fill else None)
        item.opts["antialias"] = curve.colour != colours.CONTOUR  # They are many, and faint.

    def draw(self) -> None:
        self.item.setData(*self.places())


class _Area(_Drawn):
    def make(self) -> Any:
        return QGraphicsPathItem()

    def style(self) -> None:
        self.item.setBrush(_brush(self.layer.colour))
        self.item.setPen(pen(self.layer.edge, self.layer.width * self.view.magnification))

    def draw(self) -> None:
        path = QPainterPath()
        path.setFillRule(Qt.FillRule.WindingFill)
        for corners in polygons(*self.places()):
            path.addPolygon(QPolygonF([QPointF(*corner) for corner in corners.tolist()]))
        self.item.setPath(path)


class _Points(_Drawn):
    def make(self) -> Any:
        return PointsItem()

    def draw(self) -> None:
        points, (x, y) = self.layer, self.places()
        if not x.size:
            self.item.clear()
            return
        colour, symbol, scale = points.colour, points.symbol, self.view.magnification
        self.item.setData(
            x,
            y,
            size=np.multiply(points.size, scale).tolist(),
            symbol=symbol if isinstance(symbol, str) else list(symbol),
            brush=_brush(colour) if isinstance(colour, str) else list(map(_brush, colour)),
            pen=pen(points.edge, points.width * scale),
        )


class _Labels(_Drawn):
    def make(self) -> Any:
        self._texts: list[Any] = []
        return pg.ItemGroup()

    def draw(self) -> None:
        labels, font = self.layer, self.view.font()
        font.setBold(not labels.ground)
        while len(self._texts) < len(labels.texts):
            self._texts.append(text := pg.TextItem())
            text.textItem.document().setDocumentMargin(1)
            text.setParentItem(self.item)
        for text in self._texts[len(labels.texts) :]:
            text.hide()
        for text, x, y, words in zip(self._texts, *self.places(), labels.texts, strict=False):
            text.fill = _brush(labels.ground)
            text.setFont(font)
            text.setText(words, labels.colour)
            text.setAnchor(self._anchor(text.textItem.boundingRect(), x, y))
            text.setPos(x, y)
            text.setVisible(not np.isnan(x + y))

    def _anchor(self, text: QRectF, x: float, y: float) -> list[float]:
        """The layer's own, unless an edge of the plot would cut a text whose place is in view."""
        box, (left, right), (low, high) = (
            self.view.box,
            self.view.across.shown,
            self.view.down.shown,
        )
        down = (y - low if box.yInverted() else high - y) / (high - low)
        shares = (x - left) / (right - left), down
        if not all(0 <= share <= 1 for share in shares):
            return list(self.layer.anchor)
        rooms = box.width() / text.width(), box.height() / text.height()  # In lengths of the text.
        return [
            min(max(anchor, 1 - (1 - share) * room), share * room)
            for anchor, share, room in zip(self.layer.anchor, shares, rooms, strict=True)
        ]


_KINDS: dict[type, type[_Drawn]] = {
    Image: _Image,
    Curve: _Curve,
    Area: _Area,
    Points: _Points,
    Labels: _Labels,
}


@cache
def _brush(colour: str) -> QBrush:
    """pyqtgraph draws a symbol anew for each brush that it has not met."""
    return pg.mkBrush(colour or None)


@cache
def _lookup_table(colour_map: str) -> Array:
    """Without its alpha if it is opaque, which Qt draws faster."""
    table = colours.lookup_table(colour_map)
    return np.ascontiguousarray(table[:, :3]) if table[:, 3].min() == 255 else table


def _same(old: Any, new: Any) -> bool:
    if old is new:
        return True
    if isinstance(new, Picture):
        parts = "panel", "levels", "across", "down", "pixels"
        return all(_same(getattr(old, part), getattr(new, part)) for part in parts)
    if isinstance(old, np.ndarray) or isinstance(new, np.ndarray):
        return np.asarray(old).tobytes() == np.asarray(new).tobytes()
    return bool(old == new)


def _is_long(layer: Any) -> bool:
    return getattr(layer, "is_thinned", False) and layer.x.size > _MOST_POINTS


def _depends_on_zoom(layer: Any) -> bool:
    if isinstance(layer, Labels):
        return True
    if isinstance(layer, Marks):
        return _is_long(layer) or bool(np.isinf(layer.x).any() or np.isinf(layer.y).any())
    return layer.is_wiggle or layer.is_low_fold_gather


def _worth_drawing(x: Array, y: Array, low: float, high: float) -> Array:
    """The indices of the points in view, or of the lowest and highest of each short run of them."""
    first, stop = np.searchsorted(x, [low, high])
    in_view = np.arange(max(first - 1, 0), min(stop + 1, x.size))
    if in_view.size <= _MOST_POINTS:
        return in_view
    run = -(-2 * in_view.size // _MOST_POINTS)
    runs = np.pad(in_view, (0, -in_view.size % run), "edge").reshape(-1, run)
    return np.union1d(runs[:, 0] + y[runs].argmin(axis=1), runs[:, 0] + y[runs].argmax(axis=1))
