"""`amplitudes`: the velocity and density below reflectors, from the top down."""

from dataclasses import replace

import numpy as np

from moveout.base import require
from moveout.files import LAYERS_SUFFIX, write_layers
from moveout.methods.amplitudes import (
    AmplitudeSettings,
    amplitudes_figure,
    model_layers,
    picking_image,
    with_estimated_layer,
    write_amplitudes,
)
from moveout.methods.depth_model import ModelSettings
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, repeated
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.model_flags import VELOCITY, imaging_velocity
from moveout_app.cli.outputs import ARRAYS, CSV, FIGURES, output_flag
from moveout_app.cli.setting_flags import flags_of

_LAYERS = (LAYERS_SUFFIX,)


@line_command(
    output_flag(
        ".csv, .npz; the model with the layers found, .layers", CSV, ARRAYS, _LAYERS, required=False
    ),
    VELOCITY,
    repeated(
        "--reflector", values.reflector, "DEPTH|Y,Z,...",
        "A depth or a point to follow a reflection from, or a curve's points; by default the "
        "project's, or the first strong one.",
    ),
    Flag("--shot-at", float, "DISTANCE", "The nearest shot; by default one over the reflector."),
    *flags_of(AmplitudeSettings),
)  # fmt: skip
def amplitudes(line: Line) -> str:
    """Gains are left out of the processing. With no output, this only reports the layers."""
    velocity, unit, path = imaging_velocity(line), line.unit, line.output
    require(
        not line.flags["known_density"] or line.work.amplitudes.known_velocity,
        "--known-density sets the wavelet only together with --known-velocity. Give both.",
    )
    at = line.in_si("shot_at")
    given = [np.reshape(one, (-1, min(len(one), 2))) for one in line.in_si("reflector")]
    shot = line.run("Inverting the shot", picking_image(line.session, velocity, given, at))
    with line.working("Measuring") as session:
        estimates, wavelet = analysis = session.invert_amplitudes(velocity, reflectors=given, at=at)
    line.note(f"The shot at {line.length(shot.source)}. {wavelet.describe()}")
    line.warn(*wavelet.warnings)
    if line.kind is FIGURES:
        title = f"{line.survey.name}: the shot at {line.length(shot.source)}"
        replace(amplitudes_figure(estimates, unit, shot), title=title).save(path)
    elif line.kind is _LAYERS:
        layers = ModelSettings(layers=session.run(model_layers(session, velocity)))
        for estimate in estimates:
            layers = with_estimated_layer(layers, estimate, session.depth_model(velocity))
        write_layers(path, layers.layers, unit)
    elif path:
        write_amplitudes(path, analysis, unit)
    found = (f"{k}. {one.describe(unit)}" for k, one in enumerate(estimates, 1))
    return " ".join([f"Wrote {path}.", *found] if path else found)
