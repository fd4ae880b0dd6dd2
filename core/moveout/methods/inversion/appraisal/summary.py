"""An inversion's settings in words, for the window and the commands alike."""

from moveout.base import Quantity, counted
from moveout.methods.inversion.iterated.result import AnyInversion, IteratedInversion
from moveout.methods.inversion.result import Inversion
from moveout.methods.inversion.stretch import describe_span

_SWITCHES = {
    "smooth": "smoothed",
    "focus": "focused",
    "zero_offset": "with zero-offset times",
    "constant_background": "in a constant background",
    "effective_cable": "by the effective cable",
}


def describe_method(inversion: AnyInversion) -> str:
    if isinstance(inversion, IteratedInversion):
        settings, names = inversion.settings, ", ".join(one.name for one in inversion.horizons)
        damped = f", with a damping of {100 * settings.damping:.3g}%"
        return f"The model was iterated from {names}{', focused' * settings.focus}{damped}."
    problem, solver = inversion.problem, inversion.method
    switches = [text for name, text in _SWITCHES.items() if getattr(problem.options, name)]
    return (
        f"The model has {counted(problem.grid.layers, 'layer')}, a cut-off of "
        f"{problem.unit.show(problem.cutoff, Quantity.LENGTH)} and a damping of "
        f"{100 * solver.damping:.3g}%. It comes from "
        f"{', '.join([*(fit.name for fit in inversion.fits), *switches])}."
    )


def describe_stretch(inversion: Inversion) -> str:
    """Which of a long line's checks are of a stretch of it."""
    stretch = inversion.method.problem
    picks, maps = (describe_span(one, stretch.unit) for one in (stretch.line, inversion.appraised))
    return (
        "The model is of the whole line, which is too long to decompose. The L-curve and the "
        f"unseen wavelengths are of the picks {picks}; the resolution, its veil and the standard "
        f"error are known {maps}."
    )


def describe_strongest(inversion: AnyInversion) -> str:
    peak, *place = inversion.strongest
    y, z = (inversion.unit.show(length, Quantity.LENGTH) for length in place)
    return (
        f"The strongest anomaly is {abs(peak):.1%} {'slow' if peak > 0 else 'fast'}, {y} along "
        f"the line and {z} deep."
    )
