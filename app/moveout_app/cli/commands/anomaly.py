"""The commands that find an anomaly from horizons, explain it, and take it out of the data."""

import click

from moveout_app.cli.commands import shared, values
from moveout_app.cli.commands.base import Command, Flag, repeated, section, switch, toggle
from moveout_app.cli.commands.shared import LINE, SCHEDULER, SETTINGS, output, picks
from moveout_app.cli.commands.values import FILE

OPTIONAL_PARTS = (
    "velocities", "foci", "horizons", "model", "trust", "corrections", "tomography", "image",
    "amplitudes", "picks",
)  # fmt: skip

_PLACE = values.numbers(2, "the distance and the depth, as in 3000,200")
_TRACKING_PICKS = picks("Velocities for the stack on which horizons are tracked.")
_DIPS = repeated(
    "--dip dips", values.horizon_dip, "NAME=DEGREES",
    "A horizon's dip, positive if it deepens along the line, in place of what its times give.",
)  # fmt: skip
_HORIZONS = shared.TIMES, shared.HORIZONS, _TRACKING_PICKS, _DIPS
_INVERSION = section(
    "Inversion",
    shared.damping("0.07"),
    Flag("--layers", int, "N", "By default four to a horizon, 10 to 24; twice that if focused."),
    Flag("--cutoff", float, "LENGTH", "Shorter wavelengths taper off; two Fresnel widths."),
    repeated("--omit", str, "NAME", "Leave this horizon out."),
    toggle("--smooth", "A smoothing prior. Assumes that slowness changes gradually."),
    toggle("--zero-offset", "Zero-offset times are data too. Assumes plane reflectors."),
    toggle("--constant-background", "Straight rays, in place of those through Dix's layers."),
    toggle("--effective-cable", "Toldi's approximation, in place of a ray for each trace."),
    Flag(
        "--examine-at", float, "DISTANCE",
        "The stretch of a long line that is decomposed; by default where the picks vary most.",
    ),
)  # fmt: skip
_DEPTH = Flag("--depth", float, "LENGTH", "Take the model only down to here; by default all of it.")
_MODEL = "An anomaly from invert or tomography: .npz, or SEG-Y in depth."

horizons = Command(
    "horizons", "anomaly:horizons", "Follow reflectors, and pick their stacking slowness.",
    LINE, output(".csv; a project, .moveout"), shared.TIMES, _TRACKING_PICKS, _DIPS,
    Flag("--analysis", str, "NAME", "Write this horizon's velocity analysis: .npz, or a figure."),
    SCHEDULER, *SETTINGS,
)  # fmt: skip

invert = Command(
    "invert", "anomaly:invert",
    """Invert horizons for the interval-slowness anomaly.

    With no output, this only reports the strongest anomaly and the misfit.
    """,
    LINE, output(".npz; velocity in depth, .sgy", required=False), *_HORIZONS, shared.FOCUS,
    SCHEDULER, *_INVERSION,
    *section(
        "Checks",
        switch("--qc", "Find the standard error. A figure gains the checks' plots."),
        Flag("--checkerboard", float, "LENGTH", "Test on squares this wide; 0 takes the cut-off."),
        Flag("--spike", _PLACE, "DISTANCE,DEPTH", "Test on a spike here."),
    ),
    *SETTINGS,
)  # fmt: skip

svd = Command(
    "svd", "svd:svd",
    """Show what an inversion, or a planned survey, can resolve.

    With no output, this only reports how much the damping lets through. --damping 0 applies none.
    """,
    shared.ANY_LINE, output(".npz", required=False), *_HORIZONS,
    *section(
        "What to show (by default the first vector; .npz holds it beside the rest)",
        Flag("--rank", click.IntRange(1), "N", "This pair of vectors, counting from 1."),
        Flag("--keep", click.IntRange(0), "N", "The model from the strongest N vectors."),
        Flag("--spike", _PLACE, "DISTANCE,DEPTH", "The point spread of a spike here."),
        Flag("--fan", values.horizon_place, "NAME=DISTANCE", "The row of G for a horizon's pick."),
        Flag("--vectors", click.IntRange(0), "N", "How many pairs of vectors an .npz holds; 100."),
    ),
    *section(
        "A typed geometry (with no FILE; by default Toldi's example, of 10 layers)",
        Flag("--cable", float, "LENGTH", "The longest offset; 1600 m."),
        Flag("--near", float, "LENGTH", "The shortest offset; 0."),
        repeated("--reflector", float, "DEPTH", "A level reflector; one at 1650 m."),
        Flag("--line-length length", float, "LENGTH", "The period of the line; 7900 m."),
        Flag("--midpoints", int, "N", "Picks along each reflector; 64."),
        Flag("--shortest", float, "LENGTH", "The model's shortest wavelength; 330 m."),
        Flag("--velocity", float, "VELOCITY", "Of the uniform earth; 2500 m/s."),
        Flag("--strength", float, "FRACTION", "The test anomaly's change of slowness; 0.05."),
        Flag("--anomaly-depth", float, "LENGTH", "Its depth; 35% of the deepest reflector's."),
        Flag("--anomaly-width", float, "LENGTH", "Its standard deviation; an eighth of the cable."),
        Flag("--noise", float, "FRACTION", "The picks' error, as a share of the slowness; 0.002."),
    ),
    *_INVERSION, *SETTINGS,
)  # fmt: skip

correct = Command(
    "correct", "corrections:correct",
    """Remove an anomaly's delays from the prestack data.

    Residual statics are removed too, but no gain, filter or mute is written. A figure or .npz has
    the stack uncorrected, and after static and dynamic corrections.
    """,
    LINE, output(".sgy; a comparison, .npz"),
    Flag("--model", FILE, "FILE", f"{_MODEL} By default the project's."),
    switch("--static", "Shift whole traces, as for vertical rays."),
    _DEPTH,
    Flag("--above", str, "NAME", "Take only the project's model above this horizon."),
    Flag("--offset", float, "LENGTH", "Compare the sections at this offset."),
    Flag("--analysis", str, "NAME", "Compare the velocity analyses of the project's horizon."),
    Flag("--pool-cmps", click.IntRange(1), "N", "Merge N CMPs for those analyses."),
    picks("Velocities for the stacks that are compared."),
    SCHEDULER, *SETTINGS,
)  # fmt: skip

_GATE = values.numbers(2, "two times in seconds, as in 0.4,1.2")
statics = Command(
    "statics", "corrections:statics",
    """Find shot and receiver statics by maximising stack power.

    Wavelengths under a cable length are the ones to remove before picking. Longer ones belong to
    the velocity model.
    """,
    LINE, output(".csv, .npz; or, with them removed, .sgy or a project, .moveout"),
    Flag("--gate", _GATE, "START,STOP", "The zero-offset times whose stack is made strongest."),
    Flag("--max-shift", float, "SECONDS", "The reach of the search; by default half a period."),
    switch("--long", "In SEG-Y or a project, remove long wavelengths too."),
    Flag("--model", FILE, "FILE", f"{_MODEL} Its vertical delay is drawn."),
    _DEPTH, picks("Velocities that flatten the gathers."), SCHEDULER, *SETTINGS,
)  # fmt: skip

report = Command(
    "report", "report:report",
    """Write the figures and every setting used, as one HTML file.

    It covers what the project holds. On a bare line, give --time to invert, correct and image it.
    """,
    LINE, Flag("-o --output", FILE, "FILE", ".html", required=True),
    repeated(
        "--skip", click.Choice(OPTIONAL_PARTS), "PART",
        f"Leave out one of: {', '.join(OPTIONAL_PARTS)}.",
    ),
    *_HORIZONS, shared.FOCUS, SCHEDULER, *_INVERSION, *SETTINGS,
)  # fmt: skip
