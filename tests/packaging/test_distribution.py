"""The sdist, and the wheel that is built from it."""

import ast
import configparser
import os
import subprocess
import sys
import tarfile
import zipfile
from importlib import metadata
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from PySide6.QtGui import QIcon

from moveout.session.project import SUFFIX

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
PACKAGES = [ROOT / "core/moveout", ROOT / "app/moveout_app", ROOT / "resources/moveout_resources"]
WITHOUT_QT = """
import pkgutil, sys
sys.modules.update(dict.fromkeys(["PySide6", "shiboken6", "pyqtgraph", "distributed"]))
import moveout
from moveout_app import cli
for package in (moveout, cli):
    assert package.__file__.startswith(sys.argv[1]), package.__file__
    for module in pkgutil.walk_packages(package.__path__, package.__name__ + "."):
        if not module.name.endswith("__main__"):
            __import__(module.name)
sys.exit(cli.main(["--version"]) or cli.main(sys.argv[2:]))
"""


def files_under(folder):
    found = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix() for path in found if path.parent.name[:2] != "__"}


@pytest.fixture(scope="module")
def sdist(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sdist")
    (archive,) = SdistBuilder(str(ROOT)).build(directory=str(folder))
    with tarfile.open(archive) as members:
        members.extraction_filter = getattr(tarfile, "data_filter", None)
        members.extractall(folder)
    return Path(archive.removesuffix(".tar.gz"))


@pytest.fixture(scope="module")
def wheel(sdist, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (archive,) = WheelBuilder(str(sdist)).build(directory=str(sdist.parent), versions=["standard"])
    assert archive.endswith("-py3-none-any.whl")
    with zipfile.ZipFile(archive) as members:
        members.extractall(folder)
    return folder


@pytest.fixture(scope="module")
def distribution(wheel):
    return metadata.Distribution.at(next(wheel.glob("*.dist-info")))


def test_the_sdist_can_be_set_up_tested_and_read(sdist):
    names = files_under(sdist)
    assert {"LICENSE", "packaging/start.py", "tests/conftest.py", "docs/installing.md"} <= names
    assert not [name for name in names if name.endswith((".sgy", ".su", ".pyc", ".nbi", ".nbc"))]


def test_the_wheel_holds_every_file_of_the_three_typed_packages_and_no_more(wheel):
    folders = {path.name for path in wheel.iterdir() if path.suffix not in (".data", ".dist-info")}
    assert folders == {package.name for package in PACKAGES}
    for package in PACKAGES:
        assert files_under(wheel / package.name) == files_under(package) > {"py.typed"}


def test_the_metadata_give_the_licence_and_the_command(distribution):
    assert distribution.metadata["License-Expression"] == "MIT"
    assert distribution.read_text("licenses/LICENSE").startswith("MIT License")
    assert distribution.entry_points["moveout"].value == "moveout_app.cli:main"


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def test_the_libraries_declared_are_those_imported(wheel, distribution):
    imported = {name.split(".")[0] for path in wheel.rglob("*.py") for name in imported_by(path)}
    standard = {*sys.stdlib_module_names, "typing_extensions"}  # Only type checkers read the last.
    foreign = imported - standard - {package.name for package in PACKAGES}
    foreign = {"pillow" if name == "PIL" else name for name in foreign}
    declared = {
        canonicalize_name(needed.name).removesuffix("-essentials")
        for needed in map(Requirement, distribution.requires)
        if not needed.marker
        or any(needed.marker.evaluate({"extra": one}) for one in ("cluster", "seg2"))
    }
    assert declared == set(map(canonicalize_name, foreign))


def test_the_wheels_commands_draw_with_no_qt_and_no_display(wheel, distribution, tmp_path):
    (tmp_path / "picks.csv").write_text("cmp,time_s,velocity_m_s\n1,0.5,2000\n1,0.9,2200\n")
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    said = subprocess.check_output(
        [sys.executable, "-c", WITHOUT_QT, wheel, "convert", "picks.csv", "-o", "x.png"],
        cwd=tmp_path,
        env=environment | {"PYTHONPATH": str(wheel)},
    )
    assert said.decode().startswith(f"Moveout {distribution.version}")
    assert (tmp_path / "x.png").stat().st_size > 10_000


def test_the_desktop_entry_opens_projects_and_has_its_icon(wheel, qapp):
    share = next(wheel.glob("*.data")) / "data/share"
    entries = configparser.ConfigParser(interpolation=None)
    entries.read(share / "applications/moveout.desktop", "utf-8")
    entry = entries["Desktop Entry"]
    (kind,) = ElementTree.parse(share / "mime/packages/moveout.xml").getroot()
    assert (entry["Exec"], entry["MimeType"]) == ("moveout %F", f"{kind.get('type')};")
    assert kind.find("{*}glob").get("pattern") == f"*{SUFFIX}"
    icon = QIcon(str(share / f"icons/hicolor/scalable/apps/{entry['Icon']}.svg"))
    assert icon.pixmap(16).toImage().pixelColor(8, 8).alpha() == 255
