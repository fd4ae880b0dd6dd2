import numpy as np
import pytest

from desk import choose, reply
from moveout.earth.depth import values_along
from seismic_files import segy, tagged


def test_a_bare_grid_is_asked_its_shape_which_the_work_keeps(desk, tmp_path):
    z = 10.0 * np.arange(81)
    np.tile(1500 + z, (40, 1)).astype("<f4").tofile(tmp_path / "v.bin")

    def give_shape(dialog):
        assert "40 columns of 81 depths" in dialog.question.text()
        for name, text in (("depths", "81"), ("depth_step", "-10"), ("column_step", "100")):
            desk.qtbot.keyClicks(dialog.fields[name], text)
        dialog.read_button.click()
        assert "Depth step must be" in dialog.question.text()
        dialog.fields["depth_step"].setText("10")
        dialog.read_button.click()

    page = desk.visit("Velocity")
    with desk.answering(choose(tmp_path / "v.bin"), give_shape, reply("Import", "as m/s")):
        page.open_model.trigger()
    desk.settle()
    assert desk.state.work.layers.file_options.depths == 81
    assert values_along(page.model.model, 500, z) == pytest.approx(1500 + z)


def test_the_import_options_choose_a_component_and_number_the_shots(new_desk, tmp_path):
    words = {"kind": np.tile((12, 13, 14), 24)}
    (tmp_path / "line.sgy").write_bytes(segy(tagged(72), words))
    desk = new_desk()

    def give_geometry(dialog):
        desk.until(lambda: "several components" in dialog.report.toPlainText())
        typed = {"spread.first_offset": "-100", "spread.receiver_step": "50", "gap": "200"}
        for name, text in (typed | {"spread.shot_step": "50", "component": "in"}).items():
            desk.qtbot.keyClicks(dialog.form.fields[name], text)
        desk.until(lambda: "channels in a shot" in dialog.report.toPlainText())
        desk.qtbot.keyClicks(dialog.form.fields["channels"], "6")
        desk.until(dialog.open_button.isEnabled)
        dialog.open_button.click()

    with desk.answering(choose(tmp_path / "line.sgy"), give_geometry):
        desk.key("Ctrl+O")
    desk.settle()
    geometry = desk.state.survey.geometry
    assert set(geometry.traces % 3) == {2}
    assert np.unique(geometry.offsets).tolist() == [-100, 100, 150, 200, 250, 300]
