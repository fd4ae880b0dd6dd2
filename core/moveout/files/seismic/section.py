"""A section in SEG-Y or SU, with one trace at each place, read whole by the reader of lines."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

import numpy as np

from moveout.base import MAX_PANEL_SAMPLES, Array, MoveoutError, Sampling, Unit, require, silent
from moveout.files.disk import reading
from moveout.files.seismic.geometry.numbered import numbered_bins
from moveout.files.seismic.options import ImportNotes, ImportOptions
from moveout.files.seismic.other_formats import other_format_refusal
from moveout.files.seismic.segy.detection import detect_layout
from moveout.files.seismic.segy.trace_ids import DEPTH_IDS
from moveout.files.seismic.segy.traces import Traces
from moveout.files.tables.lines import read_text

_Meaning = TypeVar("_Meaning")

_ADVICE = re.compile(r"(?<=\.) [A-Z][^.]*\(`[^)]*`\)\.")
"""A sentence that names an import option. Those apply to the line, and not to a section."""
_VELOCITY_UNITS = {
    1.0: r"(m|met(er|re)s?)(/| per )s",
    1000.0: r"km/s",
    Unit.FOOT.metres: r"(ft|feet)(/| per )s",
    1000 * Unit.FOOT.metres: r"kft/s",
}
_VELOCITY_KINDS = {"stacking": r"(stacking|rms|nmo) vel|vrms", "interval": r"interval vel|vint"}
_DOMAINS = {
    "depth": r"(in|to) depth|depth[ -](domain|step|section|model)|domain\W+depth",
    "time": r"in (two-way )?time|time[ -](domain|section)|domain\W+time|moveout: [^\n]*\) by cmp",
}


@dataclass(frozen=True, eq=False)
class Section:
    """`values[trace, sample]` in the file's own unit, and the reader's `warnings` about them."""

    traces: Traces
    values: Array
    warnings: tuple[str, ...]

    @property
    def notes(self) -> tuple[str, ...]:
        """The warnings, without their advice on import options."""
        return tuple(_ADVICE.sub("", warning) for warning in self.warnings)

    def notes_except(self, option: str) -> tuple[str, ...]:
        """The notes, less those that concern one import option."""
        pairs = zip(self.notes, self.warnings, strict=True)
        return tuple(note for note, warning in pairs if f"(`{option}`)" not in warning)

    @property
    def is_cube(self) -> bool:
        """Whether its inline and crossline words are those of a 3-D survey."""
        numbered = numbered_bins(self.traces.words, None, Unit.METRE, ImportOptions())
        return bool(numbered and self.traces.layouts[0].is_segy)

    @property
    def text(self) -> str:
        return self.traces.layouts[0].text

    @property
    def time(self) -> Sampling:
        require(self.traces.interval, f"{self.traces.name} states no sample interval. Put it in.")
        return self.traces.time

    @property
    def cmps(self) -> Array:
        return self.traces.words["cdp"]

    @property
    def unit(self) -> Unit | None:
        """The unit of length, if the file states it."""
        return self.traces.layouts[0].unit

    @property
    def velocity_scale(self) -> float | None:
        """The m/s in one unit of the values, if the text header names just one such unit."""
        return _named(_VELOCITY_UNITS, self.text)

    @property
    def velocity_kind(self) -> str | None:
        """The kind, "stacking" or "interval", if the text header names just one."""
        return _named(_VELOCITY_KINDS, self.text)

    @property
    def domain(self) -> str | None:
        """What the traces run down, "time" or "depth", if their id or the text header says."""
        is_marked = np.isin(self.traces.words["trace_id"], DEPTH_IDS).any()
        return "depth" if is_marked else _named(_DOMAINS, self.text)


def _named(patterns: Mapping[_Meaning, str], text: str) -> _Meaning | None:
    """The one meaning whose words the text has. In our own files, the title alone says it."""
    if title := re.search(r"Moveout: .*", text):
        text = title[0]
    found = [key for key, words in patterns.items() if re.search(rf"(?i)\b({words})", text)]
    return found[0] if len(found) == 1 else None


def holds_stacking_velocity(path: Path) -> bool:
    """Whether a file's text header says that it is a section of stacking velocity in time."""
    try:
        text = detect_layout(path, ImportOptions(), ImportNotes()).text
    except MoveoutError:
        return False
    return _named(_VELOCITY_KINDS, text) == "stacking" and _named(_DOMAINS, text) != "depth"


def holds_samples(path: Path) -> bool:
    """Whether a file holds binary numbers, and not text, or is the header of such a file."""
    with reading(path) as file:
        start = file.read(4096)
    if other_format_refusal(path, start):
        return True
    if not re.search(rb"[\0-\x08\x0e-\x19]", start):
        return False
    try:
        return bool(re.search(r"[\0-\x08\x0e-\x19\ufffd]", read_text(path)))
    except MoveoutError:
        return any(start)


def read_section(path: Path, sample_format: int | None = None) -> Section:
    """Every trace of a file, with the checks and repairs that a line's traces get."""
    notes = ImportNotes()
    traces = Traces([path], ImportOptions(sample_format=sample_format), notes, silent)
    require(
        len(traces) * traces.samples <= MAX_PANEL_SAMPLES,
        f"{path.name} has over {MAX_PANEL_SAMPLES:,} samples, too many for a section. Check that "
        "it is the file you meant, or thin it.",
    )
    blocks = np.array_split(np.arange(len(traces)), 1 + len(traces) // 10_000)
    values = np.concatenate([traces.read(block) for block in blocks], dtype=float)
    return Section(traces, values, tuple(notes.warnings))
