"""PyInstaller's recipe, which freeze.py runs in a fresh environment that has Moveout installed."""

import shutil
import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.config import CONF
from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

PACKAGING, WORK = Path(CONF["specpath"]), Path(CONF["workpath"])
sys.path.append(str(PACKAGING))

from notices import write_notices  # noqa: E402
from pruning import pruned  # noqa: E402

OURS = "moveout", "moveout_app", "moveout_resources"
# pyqtgraph imports these by name, though Moveout draws without OpenGL.
NAMED = "PySide6.QtOpenGL", "PySide6.QtOpenGLWidgets"
# SciPy imports these by name when they are first used.
NAMED += (
    "scipy.interpolate", "scipy.optimize", "scipy.signal", "scipy.sparse.linalg", "scipy.spatial",
    "scipy.stats",
)  # fmt: skip
UNUSED = (
    "PySide6.QtDBus", "PySide6.QtNetwork", "PySide6.QtTest", "PySide6.QtUiTools",
    "PIL.AvifImagePlugin", "PIL.ImageCms", "PIL.ImageQt", "PIL.ImageTk", "PIL.WebPImagePlugin",
    "numba.np.ufunc.omppool", "numba.np.ufunc.tbbpool",
    "curses", "pip", "pkg_resources", "readline", "setuptools", "sqlite3", "tkinter",
)  # fmt: skip
# Under the LGPL, so kept as loose files that a user can replace.
REPLACEABLE = "PySide6", "shiboken6", "segyio"

found = Analysis(
    [str(PACKAGING / "frozen_main.py")],
    # Pages, lessons and the library's own names are imported by name.
    hiddenimports=[*NAMED, *(name for package in OURS for name in collect_submodules(package))],
    datas=[
        *copy_metadata("moveout"),
        *(f for package in OURS for f in collect_data_files(package)),
    ],
    excludes=list(UNUSED),
    hooksconfig={"matplotlib": {"backends": ["Agg", "PDF", "SVG"]}},
    module_collection_mode=dict.fromkeys(REPLACEABLE, "py"),
)
files = pruned(found.binaries + found.datas, lambda path: [name for name, _ in get_imports(path)])
program = EXE(PYZ(found.pure), found.scripts, name="moveout", exclude_binaries=True, upx=False)
folder = Path(COLLECT(program, files, name="moveout", upx=False).name)

entries = [*files, *found.pure, *found.scripts]
sources = [Path(source) for _, source, kind in entries if kind != "SYMLINK" and source != "-"]
write_notices((path for path in sources if not {PACKAGING, WORK} & {*path.parents}), folder)
shutil.copyfile(PACKAGING.parent / "LICENSE", folder / "LICENSE.txt")
for part in ("applications", "icons", "mime"):
    shutil.copytree(Path(sys.prefix, "share", part), folder / "share" / part)
