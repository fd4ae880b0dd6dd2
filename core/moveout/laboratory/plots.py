"""The true earth, its stacking slownesses, their inversion, and the errors of picks."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from moveout.base import Array, Quantity, require
from moveout.base.plots import (
    Curve,
    Picture,
    Plot,
    PlotAxis,
    PlotLayer,
    Points,
    Range,
    colours,
    horizontal_lines,
    joined,
    range_picture,
    signed_picture,
)
from moveout.earth import Horizon
from moveout.laboratory.experiment import CMPS, DEPTH, Experiment
from moveout.laboratory.picks import Curves, reflector_name
from moveout.laboratory.scores import Score, score_model
from moveout.methods.inversion import (
    AnyInversion,
    describe_strongest,
    describe_verdict,
    inversion_plot,
    model_plot,
)

_ALONG = PlotAxis("Distance", Quantity.LENGTH, (CMPS.first, CMPS.last))
_DEPTHS = np.linspace(0, DEPTH, 161)
_LEAST_LEVEL, _AXIS_STEP = 0.04, 2.5e-5


def truth_plot(experiment: Experiment, is_velocity: bool = False) -> Plot:
    """The paint, or else the whole velocity, under the reflectors."""
    plot = model_plot(_true_picture(experiment, is_velocity), _reflectors(experiment))
    solid = replace(plot.layer("reflectors"), is_dashed=False, width=1.5)
    plot = replace(plot, layers=[solid if one.name == solid.name else one for one in plot.layers])
    return plot.within(_ALONG.extent, (0, DEPTH))


def found_plot(experiment: Experiment, inversion: AnyInversion, is_velocity: bool = False) -> Plot:
    """An inversion in the colours of the truth, with the true reflectors dotted over its own."""
    own = range_picture(inversion.velocity) if is_velocity else signed_picture(inversion.relative)
    picture = replace(own, levels=_true_picture(experiment, is_velocity).levels)
    y, z = joined((y[::4], z[::4]) for _, y, z in _reflectors(experiment))
    true = Points(y, z, colours.PICK, 4.5, edge=colours.OUTLINE, width=0.5, label="true reflectors")
    plot = inversion_plot(inversion, picture, is_veiled=False).adding(true)
    return replace(plot, states_exaggeration=False).within(_ALONG.extent, (0, DEPTH))


def curves_plot(curves: Curves, unpainted: Curves, horizons: Sequence[Horizon] = ()) -> Plot:
    """Each reflector's stacking slowness, over that without the paint and any noisy picks."""
    layers: list[PlotLayer] = []
    picked = {one.name: one for one in horizons}
    for k, far in enumerate(curves.far):
        name, colour = reflector_name(k), colours.series(k)
        if one := picked.get(name):
            layers.append(Points(CMPS.values[one.cmps - 1], one.slowness, f"{colour}90", 3.5))
        label = f"{name}, offsets to {far:.0f} m"
        layers += [
            Curve(unpainted.y, unpainted.slowness[k], colour, is_dashed=True),
            Curve(curves.y, curves.slowness[k], colour, 2, name=name, label=label),
        ]
    notes = ["Dashed: without the paint", "Dots: picks under the noise"]
    slowness = PlotAxis("Stacking slowness", Quantity.SLOWNESS, _steady_range(curves, unpainted))
    title = _describe_curves(curves, unpainted)
    return Plot(_ALONG, slowness, layers, title, runs_down=False, notes=notes)


def _describe_curves(curves: Curves, unpainted: Curves) -> str:
    """How far the paint moves the stacking slownesses, and whether any are lacking."""
    changes = np.nan_to_num(np.abs(curves.slowness / unpainted.slowness - 1)).max(axis=1)
    most = f": the paint moves {reflector_name(changes.argmax())}'s by up to {changes.max():.1%}"
    gaps = ", and gaps cannot be picked" * bool(np.isnan(curves.slowness).any())
    return "Stacking slowness" + most * bool(changes.max() > 0.0005) + gaps


def describe_found(experiment: Experiment, inversion: AnyInversion) -> list[str]:
    """The verdict, which knows nothing of the truth; and then the score against it."""
    score = score_model(experiment, inversion.velocity, "Against the truth")
    return [
        *describe_verdict(inversion),
        describe_strongest(inversion),
        "\n".join(score.describe()),
    ]


def score_plot(score: Score) -> Plot:
    """The error of each pick along the line: large marks for picks, and small for horizons'."""
    layers: list[PlotLayer] = [horizontal_lines(0, colours.NEUTRAL)]
    for picks in reversed(score.picks):
        size = 7 if picks.name == "Picks" else 3
        for one in picks.reflectors:
            layers.append(
                Points(one.y, one.errors, colours.series(one.reflector), size, label=one.name)
            )
    errors = PlotAxis("Error of stacking velocity", Quantity.FRACTION)
    notes = ["Above zero is too fast", "Small marks are horizons' picks"]
    return Plot(_ALONG, errors, layers, runs_down=False, notes=notes)


def _steady_range(*curves: Curves) -> Range | None:
    """In round steps, so that the axis holds still under a moving brush."""
    steps = np.concatenate([one.slowness[np.isfinite(one.slowness)] for one in curves]) / _AXIS_STEP
    if not steps.size:
        return None
    return _AXIS_STEP * np.floor(steps.min() - 0.2), _AXIS_STEP * np.ceil(steps.max() + 0.2)


def _true_picture(experiment: Experiment, is_velocity: bool) -> Picture:
    require(not experiment.is_hidden, "The truth of an exercise is not shown.")
    earth, y = experiment.earth, CMPS.values
    if is_velocity:
        return range_picture(earth.velocity(y, _DEPTHS))
    paint = np.expm1(earth.on_grid(earth.anomaly, y, _DEPTHS))
    level = max(round(float(np.abs(paint).max()), 2), _LEAST_LEVEL)
    picture = signed_picture(earth.section(paint, y, _DEPTHS, "Δwᵢₙ / w", Quantity.FRACTION))
    return replace(picture, levels=(-level, level))


def _reflectors(experiment: Experiment) -> list[tuple[str, Array, Array]]:
    depths = experiment.earth.tops(CMPS.values).T
    return [(reflector_name(k), CMPS.values, own) for k, own in enumerate(depths)]
