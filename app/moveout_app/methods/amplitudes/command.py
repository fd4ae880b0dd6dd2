"""`amplitudes`: the velocity and density below reflectors, from the top down."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from moveout.base import Quantity, require
from moveout.earth import Knot
from moveout.files.models import layers as layer_files
from moveout.methods.amplitudes import (
    AmplitudeSettings,
    Analysis,
    Record,
    choose_shot,
    invert_record,
    plan_amplitudes,
    pooled_shots,
    reflector_near,
    require_imaged,
    results,
)
from moveout.methods.depth_model import ModelSettings, ModelSource
from moveout.methods.migration import ImagingSettings, MigrationPlan
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, Flags, repeated, takes
from moveout_app.cli.line import Line, model_file
from moveout_app.cli.outputs import ARRAYS, CSV, FIGURES, kind_of
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import LINE, SETTINGS, VELOCITY, output_flag
from moveout_app.cli.terminal import progress_bar
from moveout_app.methods.amplitudes import jobs as amplitude_recipes
from moveout_app.methods.amplitudes.figures import draw_amplitudes
from moveout_app.methods.depth_model.model_flag import chosen_model

_LAYERS = (layer_files.LAYERS_SUFFIX,)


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
    layers = _layers_in_use(line)
    settings = _settings(line, layers)
    model = chosen_model(line, flags["velocity"])
    plan = plan_amplitudes(line.survey, model, line.stored(ImagingSettings), line.processing)
    shot = _choose_shot(line, plan, settings)
    with progress_bar("Inverting the shot") as progress:
        record = invert_record(plan, shot, not settings.known_velocity, progress)
    if flags["reflector"] or not settings.reflectors:
        curves = (_curve(line, plan, record, one) for one in flags["reflector"] or [()])
        settings = replace(settings, reflectors=tuple(dict.fromkeys(curves)))
    shots = pooled_shots(plan, shot, settings.shots)
    analysis: Analysis = line.run("Measuring", amplitude_recipes.analysis(plan, shots, settings))
    _report(line, plan, record, analysis)
    if path and kind is FIGURES:
        draw_amplitudes(path, line.survey, record, analysis)
    elif path and kind is _LAYERS:
        for estimate in analysis.estimates:
            layers = results.with_layer(layers, estimate, model)
        layer_files.write_layers(path, layers.layers, line.unit)
    elif path:
        results.write_amplitudes(path, analysis, line.unit)
    found = (
        f"{k}. {results.describe(one, line.unit)}" for k, one in enumerate(analysis.estimates, 1)
    )
    line.remarks.finish(" ".join([f"Wrote {path}.", *found] if path else found))


def _layers_in_use(line: Line) -> ModelSettings:
    """The layers that the model is made of, or none if it is a grid."""
    text, chosen = line.flags["velocity"], line.stored(ModelSettings)
    if (path := model_file(text)) and path.suffix.lower() in (*_LAYERS, ".json"):
        return ModelSettings(layers=layer_files.read_layers(path, line.survey).layers)
    return chosen if (text or chosen.source.value) == ModelSource.LAYERS.value else ModelSettings()


def _settings(line: Line, layers: ModelSettings) -> AmplitudeSettings:
    settings = line.settings(AmplitudeSettings)
    require(
        settings.known_velocity or not line.flags["known_density"],
        "--known-density sets the wavelet only together with --known-velocity. Give both.",
    )
    return amplitude_recipes.settled(settings, layers)


def _choose_shot(line: Line, plan: MigrationPlan, settings: AmplitudeSettings) -> int:
    metres, given, place = line.unit.metres, line.flags["reflector"], line.flags["shot_at"]
    if place is not None:
        return choose_shot(plan, place * metres, ())
    if given and len(given[0]) > 1:
        return plan.shot_over(metres * float(np.mean(given[0][::2])))
    return choose_shot(plan, None, () if given else settings.reflectors)


def _curve(
    line: Line, plan: MigrationPlan, record: Record, numbers: tuple[float, ...]
) -> tuple[Knot, ...]:
    """A flag's own curve, or the reflection that is followed from its point or depth, if any."""
    given = [number * line.unit.metres for number in numbers]
    if len(given) > 2:
        require_imaged(plan, record, given[1::2])
        return tuple(sorted(map(Knot, given[::2], given[1::2])))
    return reflector_near(
        plan, record, given[0] if given[1:] else None, given[-1] if given else None
    )


def _report(line: Line, plan: MigrationPlan, record: Record, analysis: Analysis) -> None:
    place = line.unit.show(record.source, Quantity.LENGTH)
    line.remarks.note(f"The shot at {place}. {results.describe_wavelet(analysis.wavelet)}")
    if plan.processing != line.processing:
        line.remarks.note("The gains were left out, as they would change the amplitudes.")
    line.remarks.warn(results.wavelet_doubts(analysis.wavelet))
