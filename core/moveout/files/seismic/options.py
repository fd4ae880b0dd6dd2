"""What a user may tell the reader about a file."""

import math
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal, get_args

from moveout.base import (
    DELAY,
    LENGTH,
    MAX_TRACE_SAMPLES,
    REQUIRED,
    Grid,
    GridLine,
    Quantity,
    Settings,
    Unit,
    require,
    setting,
)

ByteOrder = Literal["big", "little"]
Coordinates = Literal["length", "arcseconds", "degrees", "dms", "ignore"]
Offsets = Literal["word", "coordinates"]
WordFormat = Literal["integer", "ieee", "ibm"]
Component = Literal[
    "vertical", "pressure", "in-line", "cross-line", "rotated-vertical", "radial", "transverse",
    "unlabelled", "all",
]  # fmt: skip

LARGEST_LINE_NUMBER = 500_000
"""Of an inline or a crossline."""

_AS_IN_FILE = "from the file"
_COORDINATE_TITLES = "feet or metres", "arc seconds", "degrees", "DDDMMSS", "ignore them"
_SIGNED = -math.inf, math.inf
_NUMBERS = -LARGEST_LINE_NUMBER, LARGEST_LINE_NUMBER


def _word(byte: int, label: str) -> int:
    text = "The byte of the trace header at which this word starts."
    return setting(byte, label, text, within=(1, 237), flag="byte")


def _distance(label: str, text: str) -> float:
    distance: float = setting(REQUIRED, label, text, LENGTH, above=-1e7, below=1e7, flag="spread")
    return distance


@dataclass(frozen=True)
class HeaderBytes(Settings, title="Header bytes"):
    """The first byte, counted from 1, of each four-byte geometry word in a trace header.

    >>> options = moveout.ImportOptions(header_bytes=moveout.HeaderBytes(cdp=25))
    """

    shot: int = _word(9, "Shot")
    channel: int = _word(13, "Channel")
    cdp: int = _word(21, "CDP")
    offset: int = _word(37, "Offset")
    source_x: int = _word(73, "Source x")
    source_y: int = _word(77, "Source y")
    receiver_x: int = _word(81, "Receiver x")
    receiver_y: int = _word(85, "Receiver y")
    inline: int = _word(189, "Inline")
    crossline: int = _word(193, "Crossline")


@dataclass(frozen=True)
class Spread(Settings, title="Spread", length_unit="the survey's unit"):
    """A regular spread, in the survey's unit. Negative steps run back along the line.

    >>> spread = moveout.Spread(first_offset=50, receiver_step=50, shot_step=50)
    >>> survey = moveout.open_survey("line.sgy", moveout.ImportOptions(spread=spread))
    """

    first_offset: float = _distance("First offset", "From a shot to its first receiver.")
    receiver_step: float = _distance("Receiver step", "From one receiver to the next.")
    shot_step: float = _distance("Shot step", "From one shot to the next.")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self.receiver_step, "A spread needs a receiver step that is not zero.")


def _of_grid(label: str, text: str, quantity: Quantity = LENGTH) -> float:
    number: float = setting(REQUIRED, label, text, quantity, above=-1e9, below=1e9, flag="grid")
    return number


@dataclass(frozen=True)
class BinGrid(Settings, title="3-D grid", length_unit="the survey's unit"):
    """The bins of a 3-D survey, in the survey's unit. The origin is the centre of the first bin.

    Crosslines rise along the azimuth, and inlines to the left of it: to the right if `across` is
    negative.
    """

    x: float = _of_grid("Origin x", "The easting of the first bin's centre.")
    y: float = _of_grid("Origin y", "The northing of the first bin's centre.")
    azimuth: float = _of_grid(
        "Azimuth (°)", "That of the inlines, in degrees clockwise from north.", Quantity.NUMBER
    )
    along: float = _of_grid("Bin length", "A bin's size along an inline.")
    across: float = _of_grid(
        "Bin width", "From one inline to the next on its left; negative if that is on its right."
    )
    inline: int = setting(1, "First inline", "At the origin.", within=_NUMBERS, flag="grid")
    crossline: int = setting(1, "First crossline", "At the origin.", within=_NUMBERS, flag="grid")

    def __post_init__(self) -> None:
        super().__post_init__()
        require(
            self.along > 0 and self.across,
            "A grid needs a bin length above zero, and a bin width that is not zero.",
        )

    @classmethod
    def of(cls, grid: Grid, unit: Unit) -> "BinGrid":
        """A survey's grid, as a user would give it."""
        origin, (along, across) = grid.origin / unit.metres, grid.bin_size
        sizes = (
            along / unit.metres,
            math.copysign(across, (grid.across / grid.along).imag) / unit.metres,
        )
        first = grid.inlines.start, grid.crosslines.start
        return cls(origin.real, origin.imag, grid.azimuth, *sizes, *first)


@dataclass(frozen=True)
class ImportOptions(Settings, title="Import", length_unit="the survey's unit"):
    """Overrides for what a seismic file says or leaves open.

    They stand in for header values, so their lengths are in the survey's unit: feet, if it is.

    >>> survey = moveout.open_survey("line.sgy", moveout.ImportOptions(unit="ft", rebin=True))
    """

    # fmt: off
    byte_order: ByteOrder | None = setting(
        None, "Byte order", "The file's byte order.", unset=_AS_IN_FILE,
        choices={"big": "big-endian", "little": "little-endian"}, section="Format",
    )
    sample_format: int | None = setting(
        None, "Sample format", "The SEG-Y format code: 1 is IBM, 5 is IEEE.", unset=_AS_IN_FILE,
        within=_SIGNED, placeholder="CODE",
    )
    samples: int | None = setting(
        None, "Samples", "The samples in a trace.", unset=_AS_IN_FILE,
        within=(1, MAX_TRACE_SAMPLES),
    )
    interval: float | None = setting(
        None, "Interval", "The sample interval, in seconds: 0.004 is 4 ms.", DELAY, _AS_IN_FILE,
        above=0, below=1,
    )
    start: float | None = setting(
        None, "Start time", "The time of the first sample, in seconds.", Quantity.TIME,
        _AS_IN_FILE, above=-1e4, below=1e4, flag="start-time",
    )
    unit: Unit | None = setting(
        None, "Unit", "The survey's unit of length.", unset=_AS_IN_FILE,
        choices={unit: unit.plural for unit in Unit}, section="Geometry",
    )
    scalar: int | None = setting(
        None, "Coordinate scalar", "It multiplies the coordinates; a negative one divides.",
        unset=_AS_IN_FILE, within=_SIGNED,
    )
    coordinates: Coordinates | None = setting(
        None, "Coordinates", "What the coordinate words hold.", unset=_AS_IN_FILE,
        choices=dict(zip(get_args(Coordinates), _COORDINATE_TITLES, strict=True)),
    )
    offsets: Offsets | None = setting(
        None, "Offsets from", "Where offsets come from.", unset=_AS_IN_FILE,
        choices={"word": "the offset word", "coordinates": "the coordinates"},
    )
    rebin: bool = setting(
        False, "Bin by midpoint, not by CDP word", "Bin CMPs from coordinates, not CDP numbers."
    )
    cmp_spacing: float | None = setting(
        None, "CMP spacing", "The distance between neighbouring CMPs.", LENGTH, _AS_IN_FILE, above=0
    )
    inline: int | None = setting(
        None, "Inline of a 3-D survey", "The inline to take from a 3-D survey.", unset="none",
        within=_SIGNED, section="3-D",
    )
    spread: Spread | None = setting(
        None, "Regular spread", "A regular spread: the first offset, and the two steps.",
        placeholder="FIRST,RECEIVER,SHOT", section="Spread or table",
    )
    table: Path | None = setting(
        None, "Geometry table", "Source and receiver positions by shot and channel, or SPS.",
        flag="geometry", placeholder="CSV",
    )
    header_bytes: HeaderBytes = setting(
        HeaderBytes(), "Header bytes", "Where the geometry words start.", flag="byte"
    )
    component: Component | None = setting(
        None, "Component", "The traces to read, by their id. “All” mixes them, whatever they are.",
        unset="the one of P waves", choices={name: name for name in get_args(Component)},
        section="Format",
    )
    weighting: bool = setting(
        True, "Apply weighting factors", "Scale each trace by its weighting or descaling factor."
    )
    coordinate_format: WordFormat | None = setting(
        None, "Coordinate format", "How the coordinate words are stored.", unset=_AS_IN_FILE,
        choices={"integer": "integers", "ieee": "IEEE floats", "ibm": "IBM floats"},
        section="Geometry",
    )
    offset_scalar: int | None = setting(
        None, "Offset scalar", "It multiplies the offset word; a negative one divides.",
        unset="none", within=(-10**6, 10**6),
    )
    table_columns: str = setting(
        "", "Table's columns", "The name of each column of the geometry table, with - for one to "
        "skip, as in shot,channel,-,sx,gx.", unset="as its headings say", flag="geometry-columns",
        placeholder="NAMES", section="Spread or table",
    )
    gap: float | None = setting(
        None, "Gap at the shot", "In a split spread, the distance between the two receivers on "
        "either side of the shot.", LENGTH, "none", above=0, below=1e7, flag="spread-gap",
    )
    channels: int | None = setting(
        None, "Channels in a shot", "For a spread or a table, where no header numbers the shots. "
        "0 takes such a file as one shot.", unset=_AS_IN_FILE, within=(0, 10**6),
    )
    crossline: int | None = setting(
        None, "Crossline of a 3-D survey", "The crossline to take from a 3-D survey.", unset="none",
        within=_SIGNED, section="3-D",
    )
    inline_spacing: float | None = setting(
        None, "Inline spacing", "The distance between neighbouring inlines, where header words and "
        "coordinates do not give it. It makes the survey 3-D.", LENGTH, _AS_IN_FILE, above=0,
    )
    grid: BinGrid | None = setting(
        None, "Grid", "The bins of a 3-D survey: the first one's centre, the inlines' azimuth, the "
        "bin's size along and across them, and the first numbers if not 1.",
        placeholder="X,Y,AZIMUTH,ALONG,ACROSS[,INLINE,CROSSLINE]",
    )
    one_line: bool = setting(
        False, "Read as one 2-D line", "Read the traces as one line, even if they cover an area."
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        require(not (self.spread and self.table), "Give a spread or a geometry table, not both.")
        object.__setattr__(self, "table", Path(self.table) if self.table else None)
        require(None in (self.inline, self.crossline), "Give an inline or a crossline, not both.")

    @property
    def line(self) -> GridLine | None:
        """The inline or crossline that is to be taken, if any."""
        if self.inline is not None:
            return GridLine("inline", self.inline)
        return None if self.crossline is None else GridLine("crossline", self.crossline)

    def on_line(self, line: GridLine | None) -> "ImportOptions":
        """The options that take this line, or with None the whole survey."""
        numbers = {line.kind: line.number} if line else {}
        return replace(self, inline=numbers.get("inline"), crossline=numbers.get("crossline"))


@dataclass
class ImportNotes:
    """What the reader assumed. `ambiguous` is set where another reading is just as likely."""

    warnings: list[str] = field(default_factory=list)
    ambiguous: bool = False

    def warn(self, message: str, ambiguous: bool = False) -> None:
        if message not in self.warnings:
            self.warnings.append(message)
        self.ambiguous |= ambiguous
