import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QAbstractSpinBox

from desk import LEFT
from moveout_app.shell.state import edits


@pytest.fixture
def bare(new_desk):
    """The Explore workspace, with no line open."""
    desk = new_desk()
    desk.visit("Explore")
    return desk


def field(desk, label):
    fields = desk.panes.exploration.findChildren(QAbstractSpinBox)
    return next(one for one in fields if one.accessibleName() == label)


def title(desk):
    return desk.panes.model_and_data.caption.text()


def choose_next(desk, combo, key=Qt.Key.Key_Down):
    desk.qtbot.keyClick(combo, key)
    desk.settle()


def tick(desk, box):
    desk.qtbot.mouseClick(box, LEFT, pos=QPoint(8, box.height() // 2))
    desk.settle()


def test_with_no_line_it_opens_on_toldis_example(bare):
    wavenumbers, values = bare.panes.singular_values.by_wavenumber.item("dots").getData()
    assert values.size == 47
    ratios = [values[np.isclose(wavenumbers * 7900, n)][0] for n in range(10)]
    listed = [0.135, 0.098, 0.155, 0.372, 0.615, 0.822, 0.954, 1.000, 0.977, 0.925]
    assert ratios == pytest.approx(listed, abs=0.01)
    assert bare.workspaces["Explore"].minimumSizeHint().width() < 1000


def test_a_click_or_an_arrow_key_chooses_a_vector(bare):
    bare.click(bare.panes.singular_values.by_wavenumber, (3 / 7900, 0.372))
    assert title(bare).startswith("Vector 41 of 47: wavelength 2633 m")
    bare.key("Left")
    assert title(bare).startswith("Vector 40 ")
    bare.key(*["Right"] * 10, "Left")
    assert title(bare).startswith("Vector 46 ")


def test_the_model_builds_up_while_the_truncation_is_dragged(bare):
    picard, sizes = bare.panes.singular_values.picard, []
    for rank in (3, 20, 40):
        with bare.holding(picard, (30, 1e-6), (rank, 1e-6)):
            bare.settle()
            assert f"from {rank} of 47" in title(bare)
            sizes.append(np.linalg.norm(bare.panes.model_and_data.model.picture.panel.values))
    assert sizes[0] < sizes[1] < sizes[2]
    bare.key("Right")
    assert field(bare, "Vectors kept").value() == 41
    tick(bare, bare.panes.exploration.damped)
    assert title(bare).endswith("41 of 47 vectors, undamped")


def test_a_click_in_the_model_gives_its_point_spread(bare):
    bare.click(bare.panes.model_and_data.model, (2000, 400))
    panel = bare.panes.model_and_data.model.picture.panel
    assert panel.across.values[panel.values.max(axis=1).argmax()] == pytest.approx(2000, abs=30)
    assert bare.workspaces["Explore"].tools[2].isChecked()
    bare.key("Right")
    assert bare.panes.model_and_data.view.point == pytest.approx((17 * 7900 / 64, 412.5))


def test_a_click_on_a_datum_gives_its_fan(bare):
    bare.type_in(bare.panes.exploration.depths, "1650, 660")
    bare.click(bare.panes.model_and_data.data, (3950, 0.1))
    assert title(bare) == "The fan of R1 at 3950 m"
    panel = bare.panes.model_and_data.model.picture.panel
    assert panel.values.any(axis=0).tolist() == [True] * 4 + [False] * 6
    bare.key("Left")
    assert title(bare) == "The fan of R1 at 3827 m"


def test_a_geometry_is_typed_in_its_unit_and_the_example_comes_back(bare):
    settings, explorer = bare.panes.exploration, bare.workspaces["Explore"].explorer
    choose_next(bare, settings.unit)
    bare.type_in(field(bare, "Cable"), "10000")
    assert explorer.settings.design.cable == pytest.approx(3048)
    assert " ft " in title(bare)
    bare.press_button(settings.example)
    assert title(bare).startswith("Vector 1 of 47: wavelength 1129 m")


def test_a_bad_geometry_is_refused_and_the_field_put_back(bare):
    refusals = []
    bare.store.refused.connect(refusals.append)
    bare.type_in(field(bare, "Near offset"), "5000")
    bare.type_in(bare.panes.exploration.depths, "deep")
    assert ["near offset" in refusals[0], "list of depths" in refusals[1]] == [True, True]
    assert (field(bare, "Near offset").value(), bare.panes.exploration.depths.text()) == (0, "1650")


def test_the_damping_is_dragged_on_a_logarithmic_scale_too(bare):
    pane = bare.panes.singular_values
    tick(bare, pane.logarithmic)
    bare.drag(pane.by_rank, (10, 0.07), (10, 0.3))
    assert field(bare, "Damp at").value() == pytest.approx(30, abs=2)


def test_asking_for_the_line_with_none_open_says_what_to_do(bare):
    choose_next(bare, bare.panes.exploration.source, Qt.Key.Key_Up)
    assert "once a line has horizons" in bare.panes.model_and_data.notice
    choose_next(bare, bare.panes.exploration.source)
    assert title(bare).startswith("Vector 1 of 47")


def test_a_lines_own_inversion_is_explored_and_shares_its_damping(followed):
    desk = followed
    edits.set_setting(desk.store, "inversion", "linear", True)
    desk.visit("Explore")
    pane = desk.panes.singular_values
    desk.drag(pane.by_rank, (60, 0.07), (60, 0.2), (60, 0.3))
    assert desk.state.work.inversion.damping == pytest.approx(0.3, abs=0.02)
    desk.key("Ctrl+Z")
    assert field(desk, "Damp at").value() == 7
    desk.workspaces["Explore"].tools[1].trigger()
    desk.settle()
    built = desk.panes.model_and_data.model.picture.panel.values
    desk.visit("Invert")
    assert built == pytest.approx(desk.panes.model.inversion.anomaly.values, abs=1e-11)


def test_the_iteration_is_explored_and_its_damping_dragged(followed):
    followed.visit("Explore")
    pane, spaces = followed.panes.singular_values, followed.panes.model_and_data
    height = pane.found.damping
    followed.drag(pane.by_rank, (60, height), (60, 2 * height), (60, 4 * height))
    assert followed.state.work.inversion.damping == pytest.approx(0.28, rel=0.15)
    followed.click(spaces.data, (2000, -3))
    assert title(followed).startswith("The fan of ")
    assert spaces.view.datum[0] == 3
    assert spaces.model.layer("reflectors").x.size > 20


def test_the_pointer_rings_the_nearest_dot_from_afar_and_a_click_takes_it(bare):
    plot = bare.panes.singular_values.by_wavenumber
    beside = 3 / 7900 + 25 * plot.pixel[0], 0.372
    bare.hover(plot, beside)
    assert plot.layer("target").y == pytest.approx([0.372], abs=0.01)
    bare.click(plot, beside)
    assert title(bare).startswith(("Vector 41 ", "Vector 42 "))
