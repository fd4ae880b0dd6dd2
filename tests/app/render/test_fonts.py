"""Letters that matplotlib's own font lacks are drawn from the system's fonts."""

from io import BytesIO

import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager, image

from moveout.base.plots.figure import Figure
from moveout.base.plots.plot import Plot, PlotAxis
from moveout.base.units import Quantity, Unit
from moveout_app.render.paper import encoded

TITLE_POINTS = 9 * 1.2


@pytest.fixture
def system_font(tmp_path, monkeypatch):
    """The only sound font has one letter, 测, which is a solid square of one em."""
    pen, builder = TTGlyphPen(None), FontBuilder(1000)
    pen.moveTo((0, 0))
    for corner in ((0, 1000), (1000, 1000), (1000, 0)):
        pen.lineTo(corner)
    pen.closePath()
    builder.setupGlyphOrder([".notdef", "square"])
    builder.setupCharacterMap({ord("测"): "square"})
    builder.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "square": pen.glyph()})
    builder.setupHorizontalMetrics({".notdef": (1000, 0), "square": (1000, 0)})
    builder.setupHorizontalHeader(ascent=1000, descent=0)
    builder.setupNameTable({"familyName": "Square", "styleName": "Regular", "psName": "Square"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(tmp_path / "square.ttf")
    (tmp_path / "damaged.ttf").write_bytes(b"no font")
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [*map(str, tmp_path.iterdir())])
    monkeypatch.setattr(font_manager.fontManager, "ttflist", [*font_manager.fontManager.ttflist])


def titled(title):
    axis = PlotAxis("", Quantity.NUMBER, (0, 1))
    return Figure(title, Unit.METRE, [[Plot(axis, axis, [])]], size=(2, 2), dpi=144)


def ink(figure):
    return np.sum(1 - image.imread(BytesIO(encoded(figure, "png")))[..., 0])


def test_a_chinese_letter_is_drawn_from_a_font_that_has_it(system_font, caplog):
    em = TITLE_POINTS * 144 / 72
    assert ink(titled("测测测")) - ink(titled("测")) == pytest.approx(2 * em**2, rel=0.1)
    assert b"Square" in encoded(titled("Line 测"), "pdf")
    assert "No font" not in caplog.text


def test_a_letter_that_no_font_has_is_reported(system_font, caplog):
    encoded(titled("Line 线"), "png")
    assert "No font here has the letters 线" in caplog.text
