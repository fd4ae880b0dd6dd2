"""A plot between its title, wrapped over as many lines as it needs, and its colour bar."""

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QVBoxLayout, QWidget

from moveout.base import Unit
from moveout.base.plots import Plot
from moveout_app.render.footer import Footer
from moveout_app.render.span import Span
from moveout_app.render.text import plain_label
from moveout_app.render.view import PlotView


class HeadedView(QWidget):
    def __init__(self, across: Span, down: Span) -> None:
        super().__init__()
        self.heading, self.plot = plain_label(wrap=True), PlotView(across, down)
        self.plot.has_title, self.footer = False, Footer(self.plot)
        self.heading.setContentsMargins(8, 3, 8, 0)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for part in (self.heading, self.plot, self.footer):
            column.addWidget(part, int(part is self.plot))

    def draw(self, plot: Plot, unit: Unit, hint: str = "") -> None:
        """`hint` follows the title on the screen, and is not exported."""
        self.heading.setText(f"{plot.title} {hint}".strip())
        self.plot.draw(plot, unit)
