"""The commands that find stacking velocities, and those that look closer at one gather."""

import click

from moveout_app.cli.commands import shared, values
from moveout_app.cli.commands.base import Command, Flag, choice, repeated, section, switch, toggle
from moveout_app.cli.commands.shared import CMP, LINE, SCHEDULER, SETTINGS, output, picks
from moveout_app.cli.commands.values import FILE

SPECTRA = "velocity", "slowness", "residual", "mini-stacks", "constant-stacks"
LMO_METHODS = "phase-shift", "stolt", "15", "15-constant", "15-range"
DISPLAYS = "envelope", "squared", "amplitude"
BEAM_KINDS = "gather", "section", "surface", "product", "peaks"
TRAJECTORIES = "slant", "hyperbolic", "parabolic", "exact-parabolic", "rays"

_FORMAT = Flag(
    "--format", values.key_of("moveout.io.velocity_files", "FORMATS"), "NAME",
    "The velocity format to write, such as csv, su or handvel, whatever the extension.",
)  # fmt: skip

spectrum = Command(
    "spectrum", "velocities:spectrum", "Compute the velocity spectrum of one CMP.",
    LINE, output(".npz"), CMP,
    choice(
        "--kind", SPECTRA,
        "Coherence by velocity (the default), by slowness or round the picks; or trial stacks, "
        "round the picks or at constant velocities.",
    ),
    picks("Velocities to draw on the figure, or to scan round."),
    *SETTINGS,
)  # fmt: skip

pick = Command(
    "pick", "velocities:pick", "Pick stacking velocities automatically.",
    LINE, output("A velocity file, such as .csv; a project, .moveout"),
    repeated("--cmp cmps", values.cmp_number, "N", "Pick this CMP."),
    Flag("--step", click.IntRange(1), "N", "Pick every Nth CMP; by default up to 40 in all."),
    Flag("--guide", FILE, "PICKS", "Stay close to these velocities."),
    Flag("--corridor", float, "FRACTION", "How close to the guide; 0.1 by default."),
    _FORMAT, SCHEDULER, *SETTINGS,
)  # fmt: skip

convert = Command(
    "convert", "velocities:convert", "Convert velocity picks to another format or unit.",
    click.Argument(["picks"], type=FILE),
    output("A velocity file: .csv, .par, .handvel, .velf, .vfunc, .txt"),
    shared.unit("The output's unit, and the input's if it states none."),
    Flag("--cmp", values.cmp_number, "N", "The CMP of a function that names none."),
    shared.TIME_UNIT, _FORMAT,
)  # fmt: skip

stack = Command(
    "stack", "sections:stack", "Stack the line; export its NMO gathers and velocity sections.",
    LINE, output(".sgy or .npz"),
    picks("The stacking velocities; by default the project's, or automatic ones."),
    Flag("--nmo-gathers", FILE, "FILE", "Also write the corrected gathers, as SEG-Y."),
    Flag("--stacking-velocity", FILE, "FILE", "Also write the velocity section."),
    Flag("--interval-velocity", FILE, "FILE", "Also write Dix's interval velocities."),
    SCHEDULER, *SETTINGS,
)  # fmt: skip

gather = Command(
    "gather", "gathers:gather", "Write the processed traces of one CMP.",
    LINE, output(".npz"), CMP,
    choice("--moveout", ["normal", "linear"], "Correct it with the picks, or at the p0 of lmo."),
    picks("The velocities to correct with; by default the project's."),
    *SETTINGS,
)  # fmt: skip

_RANGE = values.numbers(2, "two velocities, as in 1400,2400")
lmo = Command(
    "lmo", "lmo:lmo", "Read interval velocities off the linear velocity spectrum.",
    LINE, output(".npz; the foci, .csv; a project that holds them, .moveout"), CMP,
    picks("Stacking velocities to image with."),
    choice("--display", DISPLAYS, "What a figure shows of the image."),
    Flag("--iterate", click.IntRange(0, 20), "N", "First refine the velocities for N rounds."),
    repeated("--compare", values.slope, "SLOPE", "Find the foci at this p0 too, and report ε."),
    switch("--as-picked", "Take the project's foci, and find no others."),
    Flag("--save-picks", FILE, "FILE", "Also write the velocities of the foci or the iteration."),
    *section(
        "Imaging",
        Flag("--p0", values.slope, "SLOPE", "The ray parameter dt/dx, as in 2e-4."),
        choice("--method", LMO_METHODS, "How to image; 15 is the 15° equation in v(τ)."),
        Flag("--velocity", float, "VELOCITY", "One velocity to image with, in place of the picks."),
        Flag("--velocity-range", _RANGE, "LOW,HIGH", "The bounds of v(h, τ), for 15-range."),
        toggle("--limit-angles", "Keep only the rays near p0; on by default."),
        Flag(
            "--angle-share aperture", float, "FRACTION",
            "How near, as a share of p0; 0.75, or 0.4 with --compare.",
        ),
        toggle("--filter-stepouts", "The 15° equation's stepout filter; on by default."),
        Flag("--stepout-frequency", float, "HZ", "Its ω₀/2π."),
    ),
    *SETTINGS,
)  # fmt: skip

beam = Command(
    "beam", "beam:beam",
    """Measure moveout that is not hyperbolic, by beam stacks.

    --offset implies a section, --time or --horizons the peaks, and otherwise --py a surface.
    """,
    LINE, output(".npz"), CMP,
    choice(
        "--kind", BEAM_KINDS,
        "The beam stack of a gather (the default); the slant stack of a common-offset section; "
        "the 2-D stack over a surface, or as a product; or reflections' peaks along the line.",
    ),
    switch("--linear", "The linear stack, not semblance."),
    Flag("--offset", float, "LENGTH", "The full offset of a section."),
    shared.TIMES, shared.HORIZONS,
    picks("Velocities whose curve t(h) is drawn, or with which horizons are tracked."),
    shared.VELOCITY, SCHEDULER,
    *section(
        "Beams",
        Flag("--ph", values.slope, "SLOPE", "The ray parameter dt/dh, where h is half the offset."),
        Flag("--py", values.slope, "SLOPE", "The ray parameter dt/dy, along the line."),
        choice("--trajectory", TRAJECTORIES, "The curve over offset; hyperbolic by default."),
        Flag("--length", float, "LENGTH", "The beam's length in full offset."),
        Flag("--late-length", float, "LENGTH", "What that grows to by the end of the record."),
        Flag("--midpoint-length", float, "LENGTH", "The beam's length along the line."),
    ),
    *SETTINGS,
)  # fmt: skip

_LAYER_PICKS = picks("Velocities whose first two picks are the layer's top and base.")
_LAYER_VELOCITIES = section(
    "Layers",
    Flag("--water-velocity", float, "VELOCITY", "That at the surface, where angles are taken."),
    Flag("--p-velocity", float, "VELOCITY", "That below, whose inverse is the critical slope."),
)

taup = Command(
    "taup", "taup:taup",
    """Slant stack a gather, and show what a dip filter removes.

    With no mute, --dip-method rho or least-squares goes to τ–p and back.
    """,
    LINE, output(".npz"), CMP,
    Flag("--shot", float, "N", "A shot in place of a CMP, as the Browse page numbers it."),
    Flag("--slopes", values.slopes, "LOW,HIGH,N", "Those of the stack; by default the gather's."),
    _LAYER_PICKS, *_LAYER_VELOCITIES, *SETTINGS,
)  # fmt: skip

converted = Command(
    "converted", "converted:converted",
    """Search for the PSSP reflection from a layer under water.

    It says whether the semblance of several supergathers peaks on the locus of possible PSSP
    reflections, and whether the offsets are long enough for strong conversion.
    """,
    LINE, output(".npz", required=False), _LAYER_PICKS, *_LAYER_VELOCITIES,
    *section(
        "Layers",
        Flag("--water-depth", float, "LENGTH", "The depth of the sea floor."),
        Flag("--thickness", float, "LENGTH", "The thickness of the layer under it."),
        Flag("--s-velocity", float, "VELOCITY", "The layer's; by default half its P velocity."),
        Flag("--density-ratio", float, "RATIO", "The layer's over the water's; 1 by default."),
    ),
    *section(
        "Search",
        Flag("--first-cmp", values.cmp_number, "N", "Where it starts; by default the line's end."),
        Flag("--last-cmp", values.cmp_number, "N", "Where it stops."),
        Flag("--panels", int, "N", "The number of supergathers; 4 by default, of 5 CMPs each."),
        toggle("--post-critical", "Keep only slopes past the critical one; on by default."),
        Flag("--trial-velocity", float, "VELOCITY", "The stack's; by default the candidate's."),
    ),
    *SETTINGS,
)  # fmt: skip
