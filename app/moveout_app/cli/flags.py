"""The flags that commands share. Each bears the name of the field that it sets.

All default to None, which leaves the field to the project or the data.
"""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

Flags = dict[str, Any]
_Command = TypeVar("_Command", bound=Callable[..., Any])
Decorator = Callable[[_Command], _Command]

FILE = click.Path(path_type=Path, readable=False)
UNITS = click.Choice(["m", "ft"], case_sensitive=False)
MEASURES = "semblance", "ab", "power"
DIP_METHODS = "sparse", "least-squares", "rho"
VELOCITY_FORMATS = "csv", "su", "handvel", "velf", "vfunc", "columns"
HEADER_WORDS = (
    "shot", "channel", "cdp", "offset", "source_x", "source_y", "receiver_x", "receiver_y",
    "inline", "crossline",
)  # fmt: skip


class SharedOption(click.Option):
    """An option that --help lists under a heading of its own."""

    def __init__(self, *args: Any, heading: str, **settings: Any) -> None:
        super().__init__(*args, **settings)
        self.heading = heading


def flag_group(heading: str, *options: tuple[str, Any, str | None, str]) -> Decorator[Any]:
    """Each option is its declarations, its type, its placeholder and its help."""

    def decorate(command: _Command) -> _Command:
        for names, kind, metavar, text in reversed(options):
            is_repeated = kind is _header_byte
            command = click.option(
                *names.split(), cls=SharedOption, heading=heading, type=kind, metavar=metavar,
                help=text, default=None, multiple=is_repeated,
            )(command)  # fmt: skip
        return command

    return decorate


def cmp_number(text: str) -> int:
    if not re.fullmatch(r"[-+]?\d{1,10}", text):
        raise click.BadParameter(f"{text!r} is not a CMP number.")
    return int(text)


def _spread(text: str) -> tuple[float, float, float]:
    try:
        first_offset, receiver_step, shot_step = map(float, text.split(","))
    except ValueError:
        raise click.BadParameter(
            "give the first offset, the receiver step and the shot step, as in 100,25,50."
        ) from None
    return first_offset, receiver_step, shot_step


def _zone(text: str) -> tuple[tuple[float, float], ...]:
    try:
        numbers = [float(word) for word in text.split(",")]
    except ValueError:
        numbers = []
    if numbers != [0] and (len(numbers) < 6 or len(numbers) % 2):
        raise click.BadParameter(
            "give the slope and τ of three corners or more, as in 0.4,0,0.9,0,0.9,0.5; or 0."
        )
    return tuple(zip(numbers[::2], numbers[1::2], strict=False))


def _header_byte(text: str) -> tuple[str, int]:
    word, _, byte = text.lower().replace("-", "_").partition("=")
    if word not in HEADER_WORDS or not byte.isdecimal():
        raise click.BadParameter(
            f"give WORD=BYTE, as in cdp=21. The words are {', '.join(HEADER_WORDS)}."
        )
    return word, int(byte)


_COORDINATES = click.Choice(["length", "arcseconds", "degrees", "dms", "ignore"])
_TIME_UNIT = (
    "--time-unit", click.Choice(["s", "ms"]), None,
    "The unit of times in text files that state none.",
)  # fmt: skip

import_flags = flag_group(
    "Import (in place of what the file says; lengths in the survey's unit)",
    ("--byte-order", click.Choice(["big", "little"]), None, "The file's byte order."),
    ("--sample-format", int, "CODE", "The SEG-Y format code: 1 is IBM, 5 is IEEE."),
    ("--samples", int, "N", "Samples in a trace."),
    ("--interval", float, "SECONDS", "The sample interval."),
    ("--start-time start", float, "SECONDS", "The time of the first sample."),
    ("--unit", UNITS, None, "The survey's unit of length."),
    ("--scalar", int, "N", "The coordinate scalar; a negative one divides."),
    ("--coordinates", _COORDINATES, None, "What the coordinate words hold."),
    ("--offsets", click.Choice(["word", "coordinates"]), None, "Where offsets come from."),
    ("--rebin/--no-rebin", bool, None, "Bin CMPs from coordinates, ignoring CDP numbers."),
    ("--cmp-spacing", float, "LENGTH", "The distance between neighbouring CMPs."),
    ("--inline", int, "N", "The inline to take from a 3-D survey."),
    ("--spread", _spread, "FIRST,RECEIVER,SHOT", "A regular spread: first offset and two steps."),
    ("--geometry table", FILE, "CSV", "Coordinates by shot and channel."),
    ("--byte", _header_byte, "WORD=BYTE", "Where a header word starts, as in cdp=21. Repeatable."),
)

_step_flags = flag_group(
    "Processing (by default the project's, or chosen from the data; 0 turns a step off)",
    ("--stretch", float, "RATIO", "The stretch mute: the largest t/t0 kept."),
    ("--offset-min", float, "LENGTH", "Leave out nearer offsets."),
    ("--offset-max", float, "LENGTH", "Leave out farther offsets."),
    ("--low-cut", float, "HZ", "The low end of the band-pass."),
    ("--high-cut", float, "HZ", "The high end of the band-pass."),
    ("--time-power", float, "POWER", "Multiply by time to this power."),
    ("--agc", float, "SECONDS", "The window of the automatic gain control."),
    ("--balance/--no-balance", bool, None, "Give every trace the same rms amplitude."),
    ("--supergather", int, "N", "Merge this odd number of CMPs; 1 merges none."),
    ("--steady/--no-steady", bool, None, "Let a horizon whose picks scatter merge a few CMPs."),
    ("--mutes", FILE, "CSV", "Top and bottom mutes."),
    ("--undo-nmo undo_nmo_file", FILE, "PICKS", "Un-correct data corrected with these picks."),
    ("--statics statics_file", FILE, "CSV", "Shot and receiver statics to remove."),
    _TIME_UNIT,
)

_dip_flags = flag_group(
    "Dip filter (slopes are dt/dx in s/km, or s/kft on a line in feet; 0 turns a mute off)",
    ("--dip-low", float, "SLOPE", "Remove gentler slopes."),
    ("--dip-high", float, "SLOPE", "Remove steeper slopes: 0.5 s/km is 500 µs/m."),
    ("--dip-zone", _zone, "P,TAU,...", "Remove the polygon in τ–p with these corners."),
    ("--dip-method", click.Choice(DIP_METHODS), None, "How it is done; sparse by default."),
    ("--dip-damping", float, "FRACTION", "The damping of least squares; 0.01 by default."),
    ("--dip-reach", float, "SLOPE", "The steepest slope transformed; by default the data's."),
)

scan_flags = flag_group(
    "Velocity scan (by default the project's, or chosen from the data)",
    ("--vmin", float, "VELOCITY", "The lowest velocity, in the survey's unit a second."),
    ("--vmax", float, "VELOCITY", "The highest velocity."),
    ("--nv count", int, "N", "The number of velocities in a spectrum."),
    ("--window", float, "SECONDS", "The coherence window."),
    ("--measure", click.Choice(MEASURES), None, "The coherence measure of a spectrum."),
)

time_unit_flag = flag_group("Options", _TIME_UNIT)
line_files = click.argument("files", nargs=-1, required=True, type=FILE, metavar="FILE...")
times_flag = click.option(
    "--time", "times", type=float, multiple=True, metavar="SECONDS",
    help="A reflector's zero-offset time. Give one for each horizon.",
)  # fmt: skip
format_flag = click.option(
    "--format", type=click.Choice(VELOCITY_FORMATS, case_sensitive=False),
    help="The velocity format to write, whatever the extension.",
)  # fmt: skip


def picks_flag(purpose: str) -> Decorator[Any]:
    return click.option("--picks", type=FILE, metavar="PICKS", help=purpose)


def output_flag(kinds: str, required: bool = True) -> Decorator[Any]:
    text = f"{kinds}; or a figure: .png, .pdf, .svg."
    return click.option("-o", "--output", type=FILE, required=required, metavar="FILE", help=text)


def processing_flags(command: _Command) -> _Command:
    return _step_flags(_dip_flags(command))


def analysis_flags(command: _Command) -> _Command:
    """The files of a line, and every setting that bears on its analysis."""
    return line_files(scan_flags(processing_flags(import_flags(command))))


class Command(click.Command):
    """Lists the shared flags under their own headings."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {"Options": []}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (record := option.get_help_record(ctx)):
                heading = option.heading if isinstance(option, SharedOption) else "Options"
                sections.setdefault(heading, []).append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records)
