"""Labels that a pane places itself."""

from collections.abc import Iterable

import pyqtgraph as pg

from moveout.base.plots import colours
from moveout_app.render.view import PlotView


class LabelItems:
    """Plain text at points of a plot, on a dark ground that reads over any image."""

    def __init__(self, plot: PlotView, colour: str, anchor: tuple[float, float]) -> None:
        self._plot, self._colour, self._anchor = plot, colour, anchor
        self._items: list[pg.TextItem] = []

    @property
    def texts(self) -> list[str]:
        return [item.toPlainText() for item in self._items if item.isVisible()]

    def show(self, labels: Iterable[tuple[float, float, str]]) -> None:
        shown = list(labels)
        while len(self._items) < len(shown):
            item = pg.TextItem(color=colours.ON_SPECTRUM, fill=self._colour, anchor=self._anchor)
            item.textItem.document().setDocumentMargin(1)
            self._items.append(self._plot.add(item, 30))
        for item in self._items[len(shown) :]:
            item.hide()
        for item, (x, y, text) in zip(self._items, shown, strict=False):
            item.setText(text)
            item.setPos(x, y)
            item.show()
