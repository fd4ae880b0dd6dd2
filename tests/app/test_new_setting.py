"""One line in a settings class gives a flag, a form row, a report line and a stored key."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import moveout
from moveout_app.cli.terminal import with_flags
from short_line import write_short_line

pytestmark = pytest.mark.slow

LINE = '    halo: float = setting(0.0, "Halo", "How far it glows.", LENGTH, "none")\n'
USE = """
import json
from PySide6.QtWidgets import QApplication, QAbstractSpinBox
import moveout
from moveout_app.cli.entry import main
from moveout_app.shell.window.application import make_window

skipped = "velocities foci horizons model trust corrections image amplitudes picks".split()
assert main("lmo line.sgy --unit ft --p0 1e-4 --halo 100 -o x.moveout".split()) == 0
assert main(["report", "x.moveout", "-o", "x.html", *(f"--skip={one}" for one in skipped)]) == 0
project = moveout.load_project("x.moveout")
application, window = QApplication([]), make_window()
window.workers.stop()
page = window.pages["LMO"]
window.store.open(project.open_survey(), project.work)
boxes = {one.accessibleName(): one for one in page.settings.findChildren(QAbstractSpinBox)}
shown = boxes["Halo"].text(), boxes["Halo"].toolTip()
print(json.dumps([project.work.lmo.halo, project.work.scaled(2).lmo.halo, *shown]))
window.shut_down()
"""


def test_one_added_line_reaches_every_front_end(tmp_path):
    core = shutil.copytree(moveout.__path__[0], tmp_path / "moveout")
    source = Path(core, "methods/lmo/settings.py")
    before, field, after = source.read_text("utf-8").partition("    foci: tuple[Focus")
    assert field
    imported = "from moveout.base import LENGTH\n"
    source.write_text(imported + before + LINE + field + after, "utf-8")
    write_short_line(tmp_path / "line.sgy")
    environment = os.environ | {"MOVEOUT_HOME": str(tmp_path / "home")}
    ran = subprocess.run(
        [sys.executable, "-c", USE], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
    stored, scaled, text, tip = json.loads(ran.stdout.splitlines()[-1])
    assert (stored, scaled) == pytest.approx((30.48, 60.96))
    assert (text, tip) == ("100 ft", "How far it glows.\nIn feet. Type 0 for “none”.")
    assert "<td>Halo</td><td>100 ft</td>" in (tmp_path / "x.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("named", "spelt"),
    [
        ("(`cmp_spacing`, `table`)", "(--cmp-spacing, --geometry)"),
        ("(`unit=ft`)", "(--unit ft)"),
        ("(`start`)", "(--start-time)"),
        ("(`time_unit`)", "(--time-unit)"),
        ("(`DipFilter.low_cut`), not `Processing.low_cut`", "(--dip-low), not --low-cut"),
        ("with `depth_panel`", "with `depth_panel`"),
    ],
)
def test_the_command_line_spells_a_setting_as_its_flag(named, spelt):
    assert moveout.Processing()  # Its class is known once it is loaded.
    assert moveout.ImportOptions()
    assert with_flags(f"Give it {named}.") == f"Give it {spelt}."
