"""What each setting is called in a report, what it measures, and what its zero stands for."""

from typing import NamedTuple

from moveout.base import Quantity

FROM_DATA, OFF, AS_IN_FILE = "from the data", "off", "as in the file"


class Name(NamedTuple):
    """`unset` is shown for None, and for a number that is zero."""

    title: str
    quantity: Quantity = Quantity.NUMBER
    unset: str = ""


def _open(title: str, quantity: Quantity = Quantity.LENGTH) -> Name:
    return Name(title, quantity, FROM_DATA)


def _import(title: str, quantity: Quantity = Quantity.NUMBER) -> Name:
    return Name(title, quantity, AS_IN_FILE)


_LENGTH, _TIME, _HERTZ = Quantity.LENGTH, Quantity.TIME, Quantity.FREQUENCY
_VELOCITY, _SLOWNESS, _SHARE = Quantity.VELOCITY, Quantity.SLOWNESS, Quantity.FRACTION

GROUPS = {
    "options": "Import",
    "options.header_bytes": "Header words, by first byte",
    "options.spread": "Spread",
    "processing": "Processing",
    "processing.dip_filter": "Dip filter",
    "scan": "Velocity scan",
    "inversion": "Inversion",
    "lmo": "Linear velocity spectrum",
    "beam": "Beam stacks",
    "tomography": "Tomography",
    "layers": "Velocity model in depth",
    "imaging": "Migration",
    "amplitudes": "Amplitudes",
    "converted": "Converted waves",
}

NAMES: dict[str, dict[str, Name]] = {
    "options": {
        "byte_order": _import("Byte order"),
        "sample_format": _import("Sample format"),
        "samples": _import("Samples"),
        "interval": _import("Sample interval", Quantity.DELAY),
        "start": _import("First sample", _TIME),
        "unit": _import("Unit"),
        "scalar": _import("Coordinate scalar"),
        "coordinates": _import("Coordinates"),
        "offsets": _import("Offsets"),
        "rebin": Name("Bin from coordinates"),
        "cmp_spacing": _import("CMP spacing", _LENGTH),
        "inline": _import("Inline"),
        "spread": _import("Spread"),
        "table": Name("Geometry table"),
    },
    "options.header_bytes": {"cdp": Name("CDP")},
    "options.spread": {
        "first_offset": Name("First offset", _LENGTH),
        "receiver_step": Name("Receiver step", _LENGTH),
        "shot_step": Name("Shot step", _LENGTH),
    },
    "processing": {
        "stretch": Name("Stretch mute, t/t₀"),
        "offset_min": Name("Nearest offset", _LENGTH),
        "offset_max": Name("Farthest offset", _LENGTH, "no limit"),
        "low_cut": Name("Low cut", _HERTZ, OFF),
        "high_cut": Name("High cut", _HERTZ, OFF),
        "time_power": Name("Gain, power of time", unset=OFF),
        "agc": Name("AGC window", _TIME, OFF),
        "balance": Name("Balance traces"),
        "supergather": Name("CMPs in a supergather"),
        "undo_nmo": Name("NMO undone"),
        "statics": Name("Residual statics"),
        "steady": Name("Horizons may merge CMPs"),
    },
    "processing.dip_filter": {
        "low_cut": Name("Low cut", _SLOWNESS, OFF),
        "high_cut": Name("High cut", _SLOWNESS, OFF),
        "applied": Name("Applied, if it mutes"),
        "damping": Name("Damping", _SHARE),
        "reach": _open("Steepest slope", _SLOWNESS),
    },
    "scan": {
        "vmin": Name("Lowest velocity", _VELOCITY),
        "vmax": Name("Highest velocity", _VELOCITY),
        "window": Name("Coherence window", _TIME),
        "count": Name("Velocities"),
    },
    "inversion": {
        "damping": Name("Damping", _SHARE),
        "layers": _open("Layers", Quantity.NUMBER),
        "cutoff": _open("Cut-off wavelength"),
        "smooth": Name("Smoothing prior"),
        "zero_offset": Name("Zero-offset times as data"),
        "omitted": Name("Horizons left out"),
        "examine_at": _open("Long line examined at"),
    },
    "lmo": {
        "p0": _open("Ray parameter p₀", _SLOWNESS),
        "velocity": Name("Imaging velocity", _VELOCITY, "from the picks"),
        "vmin": _open("Lowest v(h, τ)", _VELOCITY),
        "vmax": _open("Highest v(h, τ)", _VELOCITY),
        "aperture": Name("Aperture, of p₀", _SHARE),
        "stepout_frequency": _open("Stepout frequency", _HERTZ),
    },
    "beam": {
        "ph": _open("Ray parameter p_h", _SLOWNESS),
        "py": _open("Ray parameter p_y", _SLOWNESS),
        "length": _open("Length in offset"),
        "late_length": Name("Length at the record's end", _LENGTH, "the same"),
        "midpoint_length": _open("Length along the line"),
    },
    "tomography": {
        "damping": _open("Damping", _SHARE),
        "beam_length": _open("Beam length"),
        "knot_spacing": _open("Knot spacing"),
        "kept": Name("Kept model"),
    },
    "imaging": {
        "depth": _open("Depth"),
        "depth_step": _open("Depth step"),
        "distance_step": _open("Distance step"),
        "aperture": _open("Aperture"),
        "dip_limit": Name("Dip limit", Quantity.ANGLE),
        "angle_limit": Name("Angle limit", Quantity.ANGLE),
        "taper": Name("Taper", _SHARE),
        "anti_alias": Name("Anti-alias"),
        "mute_direct": Name("Mute the direct wave"),
        "mute_length": _open("Mute length", _TIME),
        "low_cut": _open("Low cut", _HERTZ),
        "low_pass": _open("Low pass", _HERTZ),
        "high_pass": _open("High pass", _HERTZ),
        "high_cut": _open("High cut", _HERTZ),
        "smoothing": _open("Smoothing for rays"),
        "table_megabytes": Name("Tables of a thread (MB)"),
    },
    "amplitudes": {
        "shots": Name("Shots pooled"),
        "density": Name("Top density", Quantity.DENSITY, "from the model"),
        "known_velocity": Name("Known velocity", _VELOCITY, "none"),
        "known_density": Name("Known density", Quantity.DENSITY, "none"),
    },
    "converted": {
        "water_velocity": _open("Water velocity", _VELOCITY),
        "water_depth": _open("Water depth"),
        "thickness": _open("Layer thickness"),
        "p_velocity": _open("P velocity", _VELOCITY),
        "s_velocity": _open("S velocity", _VELOCITY),
        "density_ratio": Name("Density ratio"),
        "first_cmp": Name("First CMP", unset="the line's"),
        "last_cmp": Name("Last CMP", unset="the line's"),
        "supergather": Name("CMPs in a supergather"),
        "post_critical": Name("Post-critical slopes only"),
        "trial_velocity": _open("Trial velocity", _VELOCITY),
    },
}
"""By group and field. Any other field goes by its own name, and must not be a float."""
