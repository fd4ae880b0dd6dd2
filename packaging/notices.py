"""The notices that a frozen build owes, written from the files that went into it.

Each file is traced to a Python distribution, a Debian package or Python itself. One that cannot be
traced, or whose licence has no text, stops the build.
"""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Sequence
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

COMMON_TEXTS = Path("/usr/share/common-licenses")
PACKAGE_DOCS = Path("/usr/share/doc")
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_CODE = {".py", ".pyc", ".pyi"}

_PREFACE = """\
Third-party software in Moveout
===============================

Moveout's own licence is in LICENSE.txt. This build also holds the software listed below, unchanged.
The copyright notices and licence texts of each are in the folder of its name under licenses/. Where
one refers to /usr/share/common-licenses, that text is in the same folder.

Libraries under the LGPL
------------------------

Qt and PySide6 (with shiboken6), copyright The Qt Company Ltd. and other contributors, and segyio,
copyright Equinor ASA, are used under version 3 of the GNU Lesser General Public License. So are
some system libraries, under the version that their notices give. You may modify any of these, and
reverse-engineer Moveout to debug your modifications.

None is linked into the program. To use your own, replace these with a compatible build:

    Qt                  _internal/PySide6/Qt
    PySide6             _internal/PySide6, _internal/shiboken6
    segyio              _internal/segyio
    a system library    its file in _internal; or delete that, and your system's is used

The source of each is published, under the version listed, at the address listed. For a system
library, run the command listed on {system}. Qt has PySide6's version. It holds
other people's code in turn, which "Third-Party Code Used in Qt" in that version's manual credits.
One part, ICU, is a library of its own: its notice is licenses/PySide6_Essentials/copyright.

What this build holds
---------------------
"""


class NoticeError(Exception):
    """Something is bundled whose licence cannot be shipped."""


class Component(NamedTuple):
    name: str
    version: str
    licence: str
    source: str
    texts: tuple[Path, ...]


def write_notices(bundled: Iterable[Path], folder: Path) -> None:
    lines = [_PREFACE.format(system=_system())]
    for one in components(bundled):
        if not one.texts or not all(text.is_file() for text in one.texts):
            raise NoticeError(f"The licence text of {one.name} is not on this machine.")
        home = folder / "licenses" / one.name
        home.mkdir(parents=True)
        for number, text in enumerate(one.texts):
            is_repeat = (home / text.name).exists()
            shutil.copyfile(text, home / (f"{number}-{text.name}" if is_repeat else text.name))
        lines += [f"{one.name} {one.version}", f"    Licence: {one.licence}"]
        lines += [f"    Source:  {one.source}", ""] if one.source else [""]
    (folder / "THIRD-PARTY-NOTICES.txt").write_text("\n".join(lines), "utf-8")


def components(bundled: Iterable[Path]) -> list[Component]:
    left, found = {path.resolve() for path in bundled}, [_python()]
    for distribution in metadata.distributions():
        site = Path(str(distribution.locate_file(""))).resolve()
        files = {site / file for file in distribution.files or ()}
        if files & left and distribution.name != "moveout":
            found.append(_from_distribution(distribution, files))
        left -= files
    others = sorted(path for path in left if not _is_pythons(path))
    found += map(_from_package, {_package_of(path) for path in others})
    return sorted(found, key=lambda one: one.name.lower())


def _is_pythons(path: Path) -> bool:
    library = Path(sysconfig.get_path("stdlib")).resolve()
    is_standard = path.is_relative_to(library) and "site-packages" not in path.parts
    return is_standard or path.name.startswith("libpython")


def _python() -> Component:
    places = Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix)
    texts = tuple(text for place in places for text in place.glob("LICENSE.txt"))
    return Component("Python", platform.python_version(), "PSF-2.0", "", texts)


def _from_distribution(distribution: metadata.Distribution, files: set[Path]) -> Component:
    fields = distribution.metadata.json
    classified = [c.split(" :: ")[-1] for c in fields.get("classifier", ()) if "License ::" in c]
    stated = str(fields.get("license_expression") or fields.get("license", ""))
    is_name = stated and "\n" not in stated  # Some give the whole text there.
    licence = stated if is_name else ", ".join(classified)
    texts = sorted(f for f in files if _LICENCE_FILE.search(f.name) and f.suffix not in _CODE)
    if "LGPL-3.0" in licence:  # Their wheels have no text. The LGPL is written as a GPL supplement.
        texts += [COMMON_TEXTS / "LGPL-3", COMMON_TEXTS / "GPL-3"]
    if any(file.name.startswith("libicu") for file in files):  # Qt's wheel has ICU but no notice.
        texts += sorted(PACKAGE_DOCS.glob("libicu[0-9]*/copyright"))[-1:]
    addresses = [*fields.get("project_url", ()), f"Homepage, {fields.get('home_page', '')}"]
    return Component(
        distribution.name, distribution.version, licence, _source(addresses), tuple(texts)
    )


def _source(addresses: Sequence[str]) -> str:
    """The best of a distribution's labelled addresses at which to find its source."""
    labelled = {
        label.lower(): url for label, _, url in (a.partition(", ") for a in addresses[::-1])
    }
    labels = "source", "source code", "repository", "github", "homepage"
    return next(filter(None, map(labelled.get, labels)), "")


def _package_of(path: Path) -> str:
    # dpkg may know a file in /usr/lib only by its older name, in /lib.
    for name in (str(path), str(path).removeprefix("/usr")):
        if owner := re.search(r"^(\S+): /", _dpkg("--search", name), re.MULTILINE):
            return owner[1]
    raise NoticeError(
        f"{path} is bundled, but belongs to no Python distribution or Debian package, so its "
        "licence is unknown. Leave it out in moveout.spec, or teach notices.py where it is from."
    )


def _from_package(package: str) -> Component:
    shown = _dpkg("--show", "--showformat=${Version} ${source:Package}=${source:Version}", package)
    (version, source), name = shown.split(), package.partition(":")[0]
    notice = PACKAGE_DOCS / name / "copyright"
    text = notice.read_text("utf-8", "replace") if notice.exists() else ""
    cited = {COMMON_TEXTS / n for n in re.findall(r"common-licenses/([\w.+-]*\w)", text)}
    texts = notice, *sorted(filter(Path.exists, cited))
    return Component(name, version, "see its copyright file", f"apt-get source {source}", texts)


def _dpkg(*arguments: str) -> str:
    if not shutil.which("dpkg-query"):
        return ""
    command = ["dpkg-query", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False).stdout


def _system() -> str:
    try:
        return platform.freedesktop_os_release()["PRETTY_NAME"]
    except OSError:
        return platform.system()
