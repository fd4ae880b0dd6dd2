"""What a user may tell the reader about a file."""

import math
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Literal, get_args

from moveout.base import Unit, limits, one_of, require

ByteOrder = Literal["big", "little"]
Coordinates = Literal["length", "arcseconds", "degrees", "dms", "ignore"]
Offsets = Literal["word", "coordinates"]


@dataclass(frozen=True)
class HeaderBytes:
    """The first byte, counted from 1, of each four-byte geometry word in a trace header."""

    shot: int = 9
    channel: int = 13
    cdp: int = 21
    offset: int = 37
    source_x: int = 73
    source_y: int = 77
    receiver_x: int = 81
    receiver_y: int = 85
    inline: int = 189
    crossline: int = 193

    def __post_init__(self) -> None:
        for word in fields(self):
            require(
                1 <= getattr(self, word.name) <= 237,
                f"The {word.name} word must start at a byte from 1 to 237 of the trace header.",
            )


@dataclass(frozen=True)
class Spread:
    """A regular spread, in the survey's unit. Negative steps run back along the line."""

    first_offset: float
    receiver_step: float
    shot_step: float

    def __post_init__(self) -> None:
        require(
            self.receiver_step != 0
            and all(abs(x) < 1e7 for x in (self.first_offset, self.receiver_step, self.shot_step)),
            "A spread needs finite distances, and a receiver step that is not zero.",
        )


@dataclass(frozen=True)
class ImportOptions:
    """Overrides for what a file says or leaves open. None takes the file's word.

    They stand in for header values, so their lengths are in the survey's unit. Times are seconds.
    """

    byte_order: ByteOrder | None = None
    sample_format: int | None = None
    samples: int | None = None
    interval: float | None = None
    start: float | None = None
    unit: Unit | None = None
    scalar: int | None = None
    coordinates: Coordinates | None = None
    offsets: Offsets | None = None
    rebin: bool = False
    cmp_spacing: float | None = None
    inline: int | None = None
    spread: Spread | None = None
    table: Path | None = None
    header_bytes: HeaderBytes = field(default_factory=HeaderBytes)

    def __post_init__(self) -> None:
        require(
            self.samples is None or 0 < self.samples <= limits.SAMPLES_PER_TRACE,
            f"A trace holds 1 to {limits.SAMPLES_PER_TRACE:,} samples.",
        )
        require(
            self.interval is None or 0 < self.interval < 1,
            "The sample interval is in seconds, above 0 and below 1: give 0.004 for 4 ms.",
        )
        require(self.start is None or abs(self.start) < 1e4, "The start time is in seconds.")
        require(
            self.cmp_spacing is None or 0 < self.cmp_spacing < math.inf,
            "The CMP spacing must be positive.",
        )
        require(not (self.spread and self.table), "Give a spread or a geometry table, not both.")
        one_of((None, *get_args(ByteOrder)), self.byte_order, "byte order")
        one_of((None, *get_args(Coordinates)), self.coordinates, "kind of coordinates")
        one_of((None, *get_args(Offsets)), self.offsets, "source of the offsets")
        object.__setattr__(self, "unit", one_of((None, *Unit), self.unit, "unit"))
        object.__setattr__(self, "table", Path(self.table) if self.table else None)


@dataclass
class Notes:
    """What the reader assumed. `ambiguous` is set where another reading is just as likely."""

    warnings: list[str] = field(default_factory=list)
    ambiguous: bool = False

    def warn(self, message: str, ambiguous: bool = False) -> None:
        if message not in self.warnings:
            self.warnings.append(message)
        self.ambiguous |= ambiguous
