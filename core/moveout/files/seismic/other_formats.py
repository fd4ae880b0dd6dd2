"""Formats that Moveout does not read, told by their first bytes or their names."""

import re
from pathlib import Path
from typing import NamedTuple


class _Format(NamedTuple):
    name: str
    suffixes: tuple[str, ...]
    signature: bytes
    """A pattern for the start of the file, or nothing if the format has none."""
    way_out: str


_SEG_D_CODE = rb"\x80[\x15\x22\x24\x36\x38\x42\x44\x48\x58\x80]"
"""The format code of demultiplexed samples, 8015 to 8080, in binary-coded decimal."""
_BY_VENDOR = "Export it as SEG-Y from the radar's own software"
_FORMATS = (
    _Format(
        "a SEG-D field record", (".segd", ".sgd", ".seg-d"),
        rb".{4}SD\d\.\d|.." + _SEG_D_CODE,
        "Export it as SEG-Y from the recorder's software, or convert it with Seismic Unix's "
        "segdread.",
    ),
    _Format(
        "in Madagascar's RSF format", (".rsf", ".rsf@"), rb"(?=[^\0]*\bn1=\d)[^\0]*\bin=",
        "Convert it with sfsegywrite. The data file of a velocity model can be given as it is.",
    ),
    _Format(
        "a GSSI radar file (DZT)", (".dzt",), b"",
        f"{_BY_VENDOR}, or convert it with Seismic Unix's dzttosu.",
    ),
    _Format(
        "a Sensors & Software radar file (DT1)", (".dt1", ".hd"), b"",
        f"{_BY_VENDOR}, or convert it with Seismic Unix's dt1tosu.",
    ),
    _Format("a MALÅ radar file", (".rd3", ".rd7", ".rad"), b"", f"{_BY_VENDOR}."),
    _Format("an ImpulseRadar file", (".iprb", ".iprh"), b"", f"{_BY_VENDOR}."),
    _Format(
        "a NumPy array", (), rb"\x93NUMPY",
        "Write traces as SEG-Y, or a velocity model as an .npz of y, z and velocity.",
    ),
    _Format(
        "a SEG-2 record whose first trace is missing", (), rb"\x55\x3a\x01\0|\x3a\x55\0\x01",
        "Copy it again.",
    ),
)  # fmt: skip


def other_format_refusal(path: Path, start: bytes) -> str:
    """What a file that begins with `start` is, and how to convert it. Empty if it is unknown."""
    for name, suffixes, signature, way_out in _FORMATS:
        if path.suffix.lower() in suffixes or (signature and re.match(signature, start, re.DOTALL)):
            return f"{path.name} is {name}, which Moveout does not read. {way_out}"
    return ""
