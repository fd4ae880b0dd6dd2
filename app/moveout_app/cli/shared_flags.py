"""The flags that commands share."""

import click

from moveout_app.cli import values
from moveout_app.cli.flags import Flag, choice, repeated, section, toggle
from moveout_app.cli.values import FILE

DIP_METHODS = "sparse", "least-squares", "rho"

LINE = click.Argument(["files"], nargs=-1, required=True, type=FILE, metavar="FILE...")
ANY_LINE = click.Argument(["files"], nargs=-1, type=FILE, metavar="[FILE...]")
CMP = Flag("--cmp", values.cmp_number, "N", "The CMP; by default a well-covered one mid-line.")
TIMES = repeated("--time times", float, "SECONDS", "A horizon's zero-offset time.")
HORIZONS = Flag("--horizons", FILE, "CSV", "Horizons, in place of --time.")
VELOCITY = Flag(
    "--velocity", str, "MODEL",
    "A number, picks, layers or a model file; by default the project's, or automatic picks.",
)  # fmt: skip
FOCUS = toggle("--focus", "Gather smeared anomalies together. Assumes that they are compact.")
TIME_UNIT = choice("--time-unit", ["s", "ms"], "The unit of times in text files that state none.")
SCHEDULER = Flag("--scheduler", str, "ADDRESS", "Work on this Dask cluster, as in tcp://host:8786.")


def output_flag(kinds: str, required: bool = True) -> Flag:
    text = f"{kinds}; or a figure: .png, .pdf, .svg."
    return Flag("-o --output", FILE, "FILE", text, required=required)


def picks_flag(purpose: str) -> Flag:
    return Flag("--picks", FILE, "PICKS", purpose)


def unit_flag(purpose: str) -> Flag:
    return choice("--unit", ["m", "ft"], purpose)


def damping_flag(default: str) -> Flag:
    text = f"A fraction of the largest singular value; by default {default}."
    return Flag("--damping", float, "FRACTION", text)


_SPREAD = values.numbers(3, "the first offset, the receiver and the shot step, as in 100,25,50")
_COORDINATES = "length", "arcseconds", "degrees", "dms", "ignore"
_MEASURE = values.key_of("moveout.methods.semblance.measures", "MEASURES")

IMPORT = section(
    "Import (in place of what the file says)",
    choice("--byte-order", ["big", "little"], "The file's byte order."),
    Flag("--sample-format", int, "CODE", "The SEG-Y format code: 1 is IBM, 5 is IEEE."),
    Flag("--samples", int, "N", "Samples in a trace."),
    Flag("--interval", float, "SECONDS", "The sample interval."),
    Flag("--start-time start", float, "SECONDS", "The time of the first sample."),
    unit_flag("The survey's unit of length."),
    Flag("--scalar", int, "N", "The coordinate scalar; a negative one divides."),
    choice("--coordinates", _COORDINATES, "What the coordinate words hold."),
    choice("--offsets", ["word", "coordinates"], "Where offsets come from."),
    toggle("--rebin", "Bin CMPs from coordinates, ignoring CDP numbers."),
    Flag("--cmp-spacing", float, "LENGTH", "The distance between neighbouring CMPs."),
    Flag("--inline", int, "N", "The inline to take from a 3-D survey."),
    Flag("--spread", _SPREAD, "FIRST,RECEIVER,SHOT", "A regular spread: first offset, two steps."),
    Flag("--geometry table", FILE, "CSV", "Coordinates by shot and channel."),
    repeated("--byte", values.header_byte, "WORD=BYTE", "Where a word starts, as in cdp=21."),
)
_PROCESSING = section(
    "Processing (0 turns a step off)",
    Flag("--stretch", float, "RATIO", "The stretch mute: the largest t/t0 kept."),
    Flag("--offset-min", float, "LENGTH", "Leave out nearer offsets."),
    Flag("--offset-max", float, "LENGTH", "Leave out farther offsets."),
    Flag("--low-cut", float, "HZ", "The low end of the band-pass."),
    Flag("--high-cut", float, "HZ", "The high end of the band-pass."),
    Flag("--time-power", float, "POWER", "Multiply by time to this power."),
    Flag("--agc", float, "SECONDS", "The window of the automatic gain control."),
    toggle("--balance", "Give every trace the same rms amplitude."),
    Flag("--supergather", int, "N", "Merge this odd number of CMPs; 1 merges none."),
    toggle("--steady", "Let a horizon whose picks scatter merge a few CMPs."),
    Flag("--mutes", FILE, "CSV", "Top and bottom mutes."),
    Flag("--undo-nmo undo_nmo_file", FILE, "PICKS", "Un-correct data corrected with these picks."),
    Flag("--statics statics_file", FILE, "CSV", "Shot and receiver statics to remove."),
)
_DIP_FILTER = section(
    "Dip filter (slopes are dt/dx; 0 turns a mute off)",
    Flag("--dip-low dip_low_cut", values.slope, "SLOPE", "Remove gentler slopes."),
    Flag("--dip-high dip_high_cut", values.slope, "SLOPE", "Remove steeper slopes."),
    Flag("--dip-zone", values.zone, "SLOPE,TAU,...", "Remove the polygon with these corners."),
    choice("--dip-method", DIP_METHODS, "How it is done; sparse by default."),
    Flag("--dip-damping", float, "FRACTION", "The damping of least squares; 0.01 by default."),
    Flag("--dip-reach", values.slope, "SLOPE", "The steepest slope transformed."),
)
_SCAN = section(
    "Velocity scan",
    Flag("--vmin", float, "VELOCITY", "The lowest velocity."),
    Flag("--vmax", float, "VELOCITY", "The highest velocity."),
    Flag("--nv count", int, "N", "The number of velocities in a spectrum."),
    Flag("--window", float, "SECONDS", "The coherence window."),
    Flag("--measure", _MEASURE, "NAME", "A spectrum's coherence, such as semblance, ab or power."),
)
SETTINGS = *_SCAN, *_PROCESSING, *_DIP_FILTER, TIME_UNIT, *IMPORT
"""Every setting that bears on the analysis of a line."""
PLACE = values.numbers(2, "the distance and the depth, as in 3000,200")
