"""The binary header of a SEG-Y file."""

import struct
from dataclasses import dataclass
from typing import Any

from moveout.files.seismic.options import ImportNotes

TAPE_LABEL_BYTES, TEXT_BYTES, FILE_HEADER_BYTES = 128, 3200, 3600
_SWAPPED_MARKS = b"\2\1\4\3", b"\3\4\1\2"


@dataclass(frozen=True)
class BinaryHeader:
    """The text and binary headers as `raw` bytes. They start at `origin`, after any tape label."""

    raw: bytes
    order: str
    origin: int = 0

    def word(self, byte: int, kind: str) -> Any:
        """The word of this `struct` type whose first byte, counted from 1, is `byte`."""
        padded = self.raw.ljust(FILE_HEADER_BYTES, b"\0")
        return struct.unpack_from(self.order + kind, padded, byte - 1)[0]

    @property
    def end(self) -> int:
        return self.origin + FILE_HEADER_BYTES

    @property
    def is_revision_2(self) -> bool:
        # Writers disagree on which of the two bytes is the major number.
        first, second = self.word(3501, "B"), self.word(3502, "B")
        return first == 2 or (second == 2 and (first == 0 or self.order == "<"))

    @property
    def is_swapped_in_pairs(self) -> bool:
        return self.raw[3296:3300] in _SWAPPED_MARKS and 2 in self.raw[3500:3502]

    @property
    def stated_traces(self) -> int:
        """The number of traces in the file, or 0 if it is not stated."""
        count: int = self.word(3513, "Q") * self.is_revision_2
        return count if count < 2**40 else 0

    def interval(self, notes: ImportNotes) -> float:
        """The sample interval in µs. Revision 2 may give it again, as a double that overrides."""
        short: int = self.word(3217, "h")
        precise: float = self.word(3273, "d")
        if not 1e-7 < precise < 1e6:  # Unset, or the junk of an earlier revision.
            return short
        if self.is_revision_2 or (short and abs(precise - short) < 1):
            return precise
        notes.warn(
            f"Bytes 3273–3280 give a sample interval of {precise:g} µs, but the file is not marked "
            "as revision 2, so they were ignored. If they are right, give the interval "
            "(`interval`).",
            ambiguous=True,
        )
        return short
