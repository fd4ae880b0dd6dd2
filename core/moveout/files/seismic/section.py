"""A section in SEG-Y or SU, with one trace at each place, read whole by the reader of lines."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from moveout.base import MAX_PANEL_SAMPLES, Array, MoveoutError, Sampling, Unit, require, silent
from moveout.files.disk import reading
from moveout.files.seismic.options import ImportNotes, ImportOptions
from moveout.files.seismic.segy.traces import Traces
from moveout.files.tables.lines import read_text

_DEPTH_IDS = 25, 130
_ADVICE = re.compile(r"(?<=\.) [A-Z][^.]*\(`[^)]*`\)\.")
"""A sentence that names an import option. Those apply to the line, and not to a section."""
_VELOCITY_UNITS = {
    r"km/s": 1000.0,
    r"kft/s": 1000 * Unit.FOOT.metres,
    r"(m|met(er|re)s?)(/| per )s": 1.0,
    r"(ft|feet)(/| per )s": Unit.FOOT.metres,
}
_VELOCITY_KINDS = {"stacking": r"(stacking|rms|nmo) vel|vrms", "interval": r"interval vel|vint"}
_DOMAINS = {
    "depth": r"\bin depth|depth[ -](domain|step|section|model)|domain\W+depth",
    "time": r"\bin (two-way )?time|time[ -](domain|section)|domain\W+time|moveout: [^\n]*\) by cmp",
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
        return tuple(map(without_advice, self.warnings))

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
        named = [size for unit, size in _VELOCITY_UNITS.items() if self._says(rf"\b{unit}")]
        return named[0] if len(named) == 1 else None

    @property
    def velocity_kind(self) -> str | None:
        """The kind, "stacking" or "interval", if the text header names just one."""
        named = [kind for kind, words in _VELOCITY_KINDS.items() if self._says(words)]
        return named[0] if len(named) == 1 else None

    @property
    def domain(self) -> Literal["time", "depth"] | None:
        """What the traces run down, if their trace id or the text header says."""
        if np.isin(self.traces.words["trace_id"], _DEPTH_IDS).any():
            return "depth"
        in_depth, in_time = (self._says(_DOMAINS[name]) for name in ("depth", "time"))
        return None if in_depth == in_time else "depth" if in_depth else "time"

    def _says(self, words: str) -> bool:
        return bool(re.search(words, self.text, re.IGNORECASE))


def without_advice(message: str) -> str:
    return _ADVICE.sub("", message)


def holds_samples(path: Path) -> bool:
    """Whether a file holds binary numbers, and not text."""
    with reading(path) as file:
        start = file.read(4096)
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
