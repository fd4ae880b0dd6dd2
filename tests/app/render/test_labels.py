"""Axes and footers stay readable in little room, and plots side by side line up."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication, QGridLayout, QWidget

from labels import cut_labels
from moveout import Unit
from moveout.base.panel import Axis, Panel
from moveout.base.plots import colours
from moveout.base.plots.layers import Curve, Labels
from moveout.base.plots.plot import panel_plot
from moveout.base.units import Quantity
from moveout_app.render.footer import Footer
from moveout_app.render.span import Span
from moveout_app.render.text import magnify
from moveout_app.render.ticks import Ruler
from moveout_app.render.view import PlotView

VELOCITY = Axis("Velocity", Quantity.VELOCITY, np.linspace(1400, 5800, 20))
TIME = Axis("Time", Quantity.TIME, np.linspace(0, 3, 30))
SPECTRUM = panel_plot(
    Panel(np.linspace(0.01, 0.8, 600).reshape(20, 30), VELOCITY, TIME, "Semblance"),
    Curve([1500, 3000], [0, 3], colours.PICK, 2, name="picks"),
)


@pytest.fixture
def pair(qtbot):
    """Two spectra of 190 × 230 pixels, which share their time axis."""
    qtbot.addWidget(page := QWidget())
    grid, time = QGridLayout(page), Span()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setSpacing(0)
    page.views = [PlotView(down=time) for _ in range(2)]
    page.footers = [Footer(view) for view in page.views]
    for column, (view, footer) in enumerate(zip(page.views, page.footers, strict=True)):
        grid.addWidget(view, 0, column)
        grid.addWidget(footer, 1, column)
    page.resize(380, 230)
    page.show()
    for view in page.views:
        view.draw(SPECTRUM.within(down=(0, 3)), Unit.FOOT)
    QApplication.processEvents()
    return page


def test_ticks_are_round_whole_and_apart_on_any_scale():
    random = np.random.default_rng(0)
    for _ in range(300):
        size, length = 10 ** random.uniform(-4, 5), random.uniform(150, 900)
        low = size * random.uniform(-3, 3)
        ruler = Ruler((low, low + size), (0, length), (-3, length + 3), lambda t: 7 * len(t), 20)
        ticks = ruler.round_ticks()
        assert len(ticks) >= 2
        assert all(after.start > one.stop for one, after in pairwise(ticks))
        assert -3 <= ticks[0].start < ticks[-1].stop <= length + 3.001
        for tick in ticks:
            assert (float(tick.text) - low) / size * length == pytest.approx(tick.at, abs=1e-3)


def test_map_coordinates_are_written_in_full_and_huge_numbers_briefly():
    ruler = Ruler((6_512_400, 6_513_100), (0, 200), (0, 200), lambda text: 7 * len(text), 20)
    assert [tick.text for tick in ruler.round_ticks()] == ["6512500", "6513000"]
    huge = ruler._replace(values=(-2.5e12, 2.5e12)).round_ticks()
    assert [tick.text for tick in huge] == ["-2e12", "0", "2e12"]


def test_a_small_spectrum_has_every_label_and_a_long_name_is_reported(pair):
    view = pair.views[0]
    assert cut_labels(pair) == []
    name = "The velocity that flattens the gather best"
    view.draw(replace(SPECTRUM, across=replace(SPECTRUM.across, name=name)), Unit.FOOT)
    assert cut_labels(pair) == [f"{name} (ft/s)"]


def test_a_hidden_axis_gives_its_room_to_the_data_and_is_still_exported(pair):
    left, right = pair.views
    right.show_axes(down=False)
    right.draw(SPECTRUM, Unit.FOOT)
    QApplication.processEvents()
    boxes = left.box.geometry(), right.box.geometry()
    assert boxes[1].width() == boxes[0].width() + left.down_axis.width()
    assert (boxes[1].top(), boxes[1].bottom()) == (boxes[0].top(), boxes[0].bottom())
    assert right.shown().down.is_shown


def test_a_key_moves_no_linked_plot_and_has_a_second_line_only_under_a_tall_one(pair):
    one_line = pair.footers[0].height()
    pair.views[0].draw(SPECTRUM, Unit.FOOT, "Click a <b>peak</b>")
    assert pair.footers[0].height() == pair.footers[1].height() == one_line
    assert "Click a &lt;b&gt;peak" in pair.footers[0].whole_key
    pair.resize(380, 500)
    QApplication.processEvents()
    assert pair.footers[0].height() == pair.footers[1].height() > 1.7 * one_line


def test_type_and_lines_are_magnified_together(pair):
    view = pair.views[0]

    def sizes():
        QApplication.processEvents()
        line = view.item("picks").opts["pen"].widthF()
        return np.array([line, view.down_axis.width(), pair.footers[0].height()])

    usual = sizes()
    magnify(pair, 1.5)
    assert sizes() / usual == pytest.approx(1.5, rel=0.1)
    magnify(pair, 1)
    assert (sizes() == usual).all()


def test_a_label_at_the_edge_moves_inside(pair):
    view = pair.views[0]
    view.draw(SPECTRUM.adding(Labels(5700, 2.95, ["Top salt"], name="top")), Unit.FOOT)
    QApplication.processEvents()
    (text,) = view.item("top").childItems()
    inner = view.box.sceneBoundingRect().adjusted(-1, -1, 1, 1)
    assert inner.contains(text.textItem.sceneBoundingRect())
