"""`amplitudes`: the velocity and density below reflectors, from the top down."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from moveout.data.amplitudes import AmplitudeSettings
from moveout.data.depth import ModelSource
from moveout.data.errors import require
from moveout.data.imaging import ImagingSettings
from moveout.data.interfaces import Knot
from moveout.data.layers import ModelSettings
from moveout.data.units import Quantity
from moveout.imaging.amplitudes import results
from moveout.imaging.amplitudes.estimates import Analysis
from moveout.imaging.amplitudes.line import choose_shot, reflector_near, require_imaged
from moveout.imaging.amplitudes.measuring import (
    Record,
    invert_record,
    plan_amplitudes,
    pooled_shots,
)
from moveout.imaging.kirchhoff.line import Migration
from moveout.io import layer_files
from moveout_app.cli.commands.base import Flags
from moveout_app.cli.terminal import progress_bar
from moveout_app.cli.work.line import Line, model_file
from moveout_app.cli.work.model_choice import chosen_model, run_job
from moveout_app.cli.work.outputs import ARRAYS, CSV, FIGURES, kind_of
from moveout_app.figures.amplitudes import draw_amplitudes
from moveout_app.workers import amplitude_recipes

_LAYERS = (layer_files.SUFFIX,)


def amplitudes(flags: Flags) -> None:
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
    analysis: Analysis = run_job("Measuring", amplitude_recipes.analysis(plan, shots, settings))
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


def _choose_shot(line: Line, plan: Migration, settings: AmplitudeSettings) -> int:
    metres, given, place = line.unit.metres, line.flags["reflector"], line.flags["shot_at"]
    if place is not None:
        return choose_shot(plan, place * metres, ())
    if given and len(given[0]) > 1:
        return plan.shot_over(metres * float(np.mean(given[0][::2])))
    return choose_shot(plan, None, () if given else settings.reflectors)


def _curve(
    line: Line, plan: Migration, record: Record, numbers: tuple[float, ...]
) -> tuple[Knot, ...]:
    """A flag's own curve, or the reflection that is followed from its point or depth, if any."""
    given = [number * line.unit.metres for number in numbers]
    if len(given) > 2:
        require_imaged(plan, record, given[1::2])
        return tuple(sorted(map(Knot, given[::2], given[1::2])))
    return reflector_near(
        plan, record, given[0] if given[1:] else None, given[-1] if given else None
    )


def _report(line: Line, plan: Migration, record: Record, analysis: Analysis) -> None:
    place = line.unit.show(record.source, Quantity.LENGTH)
    line.remarks.note(f"The shot at {place}. {results.describe_wavelet(analysis.wavelet)}")
    if plan.processing != line.processing:
        line.remarks.note("The gains were left out, as they would change the amplitudes.")
    line.remarks.warn(results.wavelet_doubts(analysis.wavelet))
