"""`amplitudes`: the velocity and density below reflectors, from the top down."""

from dataclasses import replace
from pathlib import Path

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
from moveout_app.cli.flags import Flag, Flags, repeated, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, CSV, FIGURES, kind_of
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import LINE, SETTINGS, VELOCITY, output_flag
from moveout_app.methods.depth_model.model_flag import imaging_velocity

_LAYERS = (LAYERS_SUFFIX,)


@takes(
    LINE, output_flag(".csv, .npz; the model with the layers found, .layers", required=False),
    VELOCITY,
    repeated(
        "--reflector", values.reflector, "DEPTH|Y,Z,...",
        "A depth or a point to follow a reflection from, or a curve's points; by default the "
        "project's, or the first strong one.",
    ),
    Flag("--shot-at", float, "DISTANCE", "The nearest shot; by default one over the reflector."),
    *flags_of(AmplitudeSettings), *SETTINGS,
)  # fmt: skip
def amplitudes(flags: Flags) -> None:
    """Gains are left out of the processing. With no output, this only reports the layers."""
    path: Path | None = flags["output"]
    kind = path and kind_of(path, CSV, ARRAYS, _LAYERS, FIGURES)
    line = Line(flags, [path])
    require(
        not flags["known_density"] or line.settings(AmplitudeSettings).known_velocity,
        "--known-density sets the wavelet only together with --known-velocity. Give both.",
    )
    velocity, unit = imaging_velocity(line), line.unit
    at = None if flags["shot_at"] is None else flags["shot_at"] * unit.metres
    given = [unit.metres * np.reshape(one, (-1, min(len(one), 2))) for one in flags["reflector"]]
    shot = line.run("Inverting the shot", picking_image(line.session, velocity, given, at))
    with line.working("Measuring") as session:
        estimates, wavelet = analysis = session.invert_amplitudes(velocity, reflectors=given, at=at)
    line.remarks.note(f"The shot at {line.length(shot.source)}. {wavelet.describe()}")
    line.remarks.warn(wavelet.warnings)
    if path and kind is FIGURES:
        title = f"{line.survey.name}: the shot at {line.length(shot.source)}"
        replace(amplitudes_figure(estimates, unit, shot), title=title).save(path)
    elif path and kind is _LAYERS:
        layers = ModelSettings(layers=session.run(model_layers(session, velocity)))
        for estimate in estimates:
            layers = with_estimated_layer(layers, estimate, session.depth_model(velocity))
        write_layers(path, layers.layers, unit)
    elif path:
        write_amplitudes(path, analysis, unit)
    found = (f"{k}. {one.describe(unit)}" for k, one in enumerate(estimates, 1))
    line.remarks.finish(" ".join([f"Wrote {path}.", *found] if path else found))
