"""The two renderers draw one description alike, and an export is what the screen showed."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from math import inf
from xml.etree import ElementTree

import matplotlib.figure
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from PySide6.QtWidgets import QGridLayout, QWidget

from desk import Desk, pixel_of
from moveout import Gather, MoveoutError, Sampling, Unit, depth_panel
from moveout.base.plots import colours
from moveout.base.plots.figure import Figure
from moveout.base.plots.layers import Area, Curve, Labels, Points, band, horizontal_lines, veil
from moveout.base.plots.pictures import gather_picture, range_picture
from moveout.base.plots.plot import Plot, PlotAxis, picture_plot
from moveout.base.units import Quantity
from moveout_app.render import paper
from moveout_app.render.export import figure_of
from moveout_app.render.footer import Footer
from moveout_app.render.gestures import Pointer
from moveout_app.render.view import PlotView

pytestmark = pytest.mark.slow

FOOT = 0.3048
DISTANCE, DELAY = PlotAxis("Distance", Quantity.LENGTH), PlotAxis("Delay", Quantity.DELAY)


def section():
    y, z = np.linspace(0, 2000, 101), np.linspace(0, 1000, 51)
    picture = range_picture(depth_panel(1500 + y[:, None] / 2 + 2 * z, y, z))
    return picture_plot(
        picture,
        colours.VELOCITY,
        veil(np.outer(y > 1700, z > 700), picture),
        band((100, 200), colours.MUTE),
        Area([400, 700, 400], [500, 800, 800], colours.NEXT + "80"),
        horizontal_lines(900, colours.TRIAL, 7),
        Curve([800, 1600], [100, 300], colours.PICK, 7, name="horizon", label="Top $a^"),
        Points([1000, 1300], [600, 600], [colours.DOUBT, colours.GUIDE], [16, 20], ["o", "s"]),
        Labels(inf, -inf, ["<b>$x^"], (1, 0), name="corner"),
    )


@pytest.fixture
def view(qtbot):
    qtbot.addWidget(made := PlotView())
    made.resize(700, 500)
    made.show()
    return made


def on_paper(plot, unit):
    page = matplotlib.figure.Figure((7, 5), dpi=100, layout="constrained")
    axes = paper.show(Figure("", unit, [[plot]]), page.subplots())
    axes.get_legend() and axes.get_legend().remove()
    (canvas := FigureCanvasAgg(page)).draw()
    return axes, np.asarray(canvas.buffer_rgba())[::-1, :, :3].astype(int)


def texts(figure):
    drawing = ElementTree.fromstring(paper.encoded(figure, "svg"))
    return ["".join(text.itertext()) for text in drawing.iterfind(".//{*}text")]


def test_screen_and_paper_have_the_same_data_limits_labels_and_colours(view, qapp):
    footer = Footer(view)
    view.draw(section(), Unit.FOOT)
    view.across.show(50, 1950)
    view.down.show(20, 980)
    qapp.processEvents()
    axes, printed = on_paper(view.shown(), Unit.FOOT)
    across, down = np.divide(view.box.viewRange(), FOOT)
    assert (*axes.get_xlim(), *axes.get_ylim()) == pytest.approx((*across, *down[::-1]))
    assert axes.get_xlabel() == view.across_axis.name == "Distance (ft)"
    assert axes.get_ylabel() == view.down_axis.name == "Depth (ft)"
    bar = axes.figure.axes[1]
    assert bar.get_ylabel() == footer.title == "Velocity (ft/s)"
    assert bar.get_ylim() == pytest.approx(footer.levels)
    (line,), item = (one for one in axes.lines if one.get_gid()), view.item("horizon")
    assert pytest.approx(np.array(item.getData())) == line.get_xydata().T * FOOT
    assert to_hex(line.get_color()) == item.opts["pen"].color().name() == colours.PICK
    assert footer.key == [("Top $a^", colours.PICK)]
    assert {"Top $a^", "<b>$x^"} <= set(texts(Figure("", Unit.FOOT, [[view.shown()]])))
    (corner,) = view.item("corner").childItems()
    assert (corner.toPlainText(), corner.x(), corner.y()) == ("<b>$x^", 1950, 20)
    screen = view.grab().toImage()
    bare = [(300, 100), (900, 450), (1500, 780)]
    marked = [
        (1850, 800),
        (150, 400),
        (480, 720),
        (1000, 900),
        (1200, 200),
        (1000, 600),
        (1300, 600),
    ]
    seen = set()
    for at in bare + marked:
        column, row = axes.transData.transform(np.divide(at, FOOT)).astype(int)
        colour = screen.pixelColor(pixel_of(view, at))
        assert printed[row, column] == pytest.approx(colour.getRgb()[:3], abs=5), at
        seen.add(colour.name())
    assert len(seen) == len(bare + marked)
    assert {colours.MUTE, colours.TRIAL, colours.PICK, colours.DOUBT, colours.GUIDE} <= seen


def test_wiggles_fill_their_peaks_on_both(view, qapp):
    traces = np.zeros((3, 100))
    traces[1, 30:50], traces[1, 60:80] = 1, -1
    picture = gather_picture(Gather(traces, Sampling(0, 0.01, 100), [100, 200, 300]), 1)
    view.draw(picture_plot(picture, colours.GREYS, is_wiggle=True), Unit.METRE)
    qapp.processEvents()
    (axes, printed), screen = on_paper(view.shown(), Unit.METRE), view.grab().toImage()
    for at, is_inked in (((250, 0.4), True), ((250, 0.2), False), ((250, 0.7), False)):
        column, row = axes.transData.transform(at).astype(int)
        assert (printed[row, column].max() < 60) == is_inked
        assert (screen.pixelColor(pixel_of(view, at)).lightness() < 60) == is_inked


def test_a_logarithmic_axis_takes_and_gives_plain_values(view, qtbot):
    down = replace(DELAY, extent=(1e-4, 1), is_log=True)
    plot = Plot(DISTANCE, down, [Points([0, 5, 9], [1e-3, 0.1, 0], colours.PICK)], runs_down=False)
    view.draw(plot, Unit.METRE)
    with qtbot.waitSignal(view.hovered) as heard:
        Desk.hover(object.__new__(Desk), view, (5, 0.1))
    assert heard.args[0][:2] == pytest.approx((5, 0.1), rel=0.03)
    assert view.grabbed(Pointer(5, 0.11), [0, 5], [1e-3, 0.1]) == 1
    axes, _ = on_paper(view.shown(), Unit.METRE)
    ticks = [one.get_text() for one in axes.get_yticklabels()]
    assert ticks == [tick.text for tick in reversed(view.down_axis.ticks)]
    assert ticks == ["0.1", "1", "10", "100", "1000"]


def test_only_what_changed_is_redrawn_and_the_zoom_stays(view, monkeypatch):
    plot, redrawn = section(), []
    view.draw(plot, Unit.METRE)
    view.across.show(500, 900)
    items = set(view.scene().items())
    for item in items:
        for name in {"setImage", "setData", "setPath"} & set(dir(item)):
            monkeypatch.setattr(item, name, lambda *_, item=item, **__: redrawn.append(item))
    layers = [replace(one, y=one.y + 1) if one.label else replace(one) for one in plot.layers]
    view.draw(replace(plot, layers=layers), Unit.METRE)
    assert redrawn == [view.item("horizon")]
    assert (set(view.scene().items()), view.across.shown) == (items, (500, 900))
    view.draw(replace(plot, layers=layers[:1]), Unit.METRE)
    assert not redrawn[0].isVisible()


def test_a_long_curve_is_thinned_to_the_zoom_and_keeps_its_spike(view):
    x = np.arange(50_000.0)
    curve = Curve(x, x == 31_234, colours.PICK, is_thinned=True, name="long")
    view.draw(Plot(DISTANCE, DELAY, [curve]), Unit.METRE)
    assert view.item("long").xData.size <= 1000
    assert view.item("long").yData.max() == 1
    view.across.show(100, 200)
    assert list(view.item("long").xData) == list(range(99, 201))


def test_an_export_keeps_the_arrangement_and_leaves_out_handles_and_hidden_plots(qtbot):
    qtbot.addWidget(pane := QWidget())
    grid, views = QGridLayout(pane), [PlotView() for _ in range(4)]
    for view, cell in zip(views, [(0, 0, 2, 1), (0, 1), (1, 1), (2, 0)], strict=True):
        grid.addWidget(view, *cell)
    pane.resize(900, 600)
    pane.show()
    with pytest.raises(MoveoutError, match="Model has no plot"):
        figure_of(pane, "Model")
    for view, title in zip(views, "ABCD", strict=True):
        view.draw(replace(section(), title=title), Unit.METRE)
    views[0].set_handle("hint", Labels(500, 500, ["Handle"]))
    views[3].hide()
    grid.activate()
    figure = figure_of(pane, "Model")
    assert [[plot.title for plot in row] for row in figure.rows] == [["A", "B"], ["A", "C"]]
    written = texts(figure)
    assert {"Model", "A", "B", "C"} == {"Model", "Handle", *"ABCD"} & set(written)
    assert (written.count("Distance (m)"), written.count("Depth (m)")) == (2, 3)


def test_figures_nest_and_a_short_row_spreads():
    charts = [Plot(DISTANCE, DELAY, [Curve([0, 1], [0, k], colours.PICK)]) for k in (1, 2)]
    inner = Figure("Inner", Unit.METRE, [[section()], charts])
    page = Figure("Outer", Unit.METRE, [[inner, replace(charts[0], notes=["A note"])]])
    written = texts(page)
    assert {"Outer", "Inner", "A note"} <= set(written)
    assert written.count("Delay (ms)") == 2


def test_threads_and_the_users_style_do_not_change_a_figure():
    figure = Figure("Title", Unit.METRE, [[section()]], size=(4, 3), dpi=50)
    expected = figure.png()
    with matplotlib.rc_context({"font.size": 30}), ThreadPoolExecutor(3) as pool:
        assert set(pool.map(Figure.png, [figure] * 4)) == {expected}
        assert matplotlib.rcParams["font.size"] == 30


def test_paper_needs_no_qt():
    script = "import sys, moveout_app.render.paper; sys.exit('PySide6' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)
