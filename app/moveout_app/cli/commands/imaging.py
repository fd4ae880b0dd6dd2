"""The commands that work in depth."""

from moveout_app.cli.commands import shared, values
from moveout_app.cli.commands.base import Command, Flag, choice, repeated, section, toggle
from moveout_app.cli.commands.shared import LINE, SCHEDULER, SETTINGS, VELOCITY, output

tomography = Command(
    "tomography", "tomography:tomography",
    """Fit a smooth velocity to the beam stacks, with no picking.

    With no output, this only reports the strongest anomaly and the miss in offset.
    """,
    LINE, output(".npz; velocity in depth, .sgy; a project, .moveout", required=False),
    Flag(
        "--start start_model", str, "MODEL",
        "A number, picks or a model file; or scan, picks, anomaly, or kept to continue.",
    ),
    shared.FOCUS, shared.damping("0.045, or more on noisy data"),
    Flag(
        "--length beam_length", float, "LENGTH",
        "The beam's length in full offset; by default seven traces, or six wavelengths.",
    ),
    Flag("--knot-spacing", float, "LENGTH", "That of the model; by default two wavelengths."),
    SCHEDULER, *SETTINGS,
)  # fmt: skip

model = Command(
    "model", "depth_model:model", "Write the velocity in depth that a migration would use.",
    LINE, output(".npz; SEG-Y in depth, .sgy"), VELOCITY, *SETTINGS,
)  # fmt: skip

_BAND = values.numbers(4, "the four corners in Hz, as in 3,6,60,75")
migrate = Command(
    "migrate", "migration:migrate", "Migrate the shots to depth, with true-amplitude weights.",
    LINE, output(".npz; SEG-Y in depth, .sgy"), VELOCITY,
    Flag("--shot-at", float, "DISTANCE", "Only the nearest shot: its beta and beta1."),
    Flag("--gather-at", float, "DISTANCE", "Only the common-image gather here, and its flatness."),
    choice("--gather-by", ["offset", "shot"], "What its traces are made from; offset by default."),
    SCHEDULER,
    *section(
        "Migration",
        Flag("--depth", float, "LENGTH", "Image down to here; by default as the record allows."),
        Flag("--depth-step", float, "LENGTH", "By default, what the band needs."),
        Flag("--distance-step", float, "LENGTH", "By default, the CMP spacing."),
        Flag("--aperture", float, "LENGTH", "How far a trace spreads from its midpoint."),
        Flag("--max-dip dip_limit", float, "DEGREES", "The steepest reflector; 60 by default."),
        Flag("--max-angle angle_limit", float, "DEGREES", "The widest incidence; 60 by default."),
        Flag("--taper", float, "FRACTION", "The tapered share of those three; 0.2 by default."),
        toggle("--anti-alias", "Leave out aliased frequencies; on by default."),
        toggle("--mute-direct", "Mute the direct wave; on by default."),
        Flag("--mute-length", float, "SECONDS", "How long after the direct wave the mute ends."),
        Flag("--band", _BAND, "F1,F2,F3,F4", "The corners of the trapezoid band-pass, in Hz."),
        Flag("--ray-smoothing smoothing", float, "LENGTH", "That of the model that the rays see."),
    ),
    *SETTINGS,
)  # fmt: skip

amplitudes = Command(
    "amplitudes", "amplitudes:amplitudes",
    """Find velocity and density from a reflector's amplitudes.

    Gains are left out of the processing. With no output, this only reports the layers.
    """,
    LINE, output(".csv, .npz; the model with the layers found, .layers", required=False), VELOCITY,
    repeated(
        "--reflector", values.reflector, "DEPTH|Y,Z,...",
        "A depth or a point to follow a reflection from, or a curve's points; by default the "
        "project's, or the first strong one.",
    ),
    Flag("--shot-at", float, "DISTANCE", "The nearest shot; by default one over the reflector."),
    Flag("--pool-shots shots", int, "N", "Merge N shots round it; 1 by default."),
    Flag("--density", float, "G/CM3", "Above the first reflector; the top layer's, or 1."),
    Flag(
        "--known-velocity", float, "VELOCITY",
        "Below the first reflector. It gives the wavelet, in place of the direct arrival.",
    ),
    Flag("--known-density", float, "G/CM3", "The density that goes with it."),
    *SETTINGS,
)  # fmt: skip
