"""An inversion in words, for the window and the commands alike."""

from moveout.base import Quantity, counted
from moveout.files import FAILED_MODEL
from moveout.methods.inversion.iterated.reasons import Judged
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


_SINGLE_STEP = (
    "Toldi's single step has no verdict. It assumes flat layers and plane reflectors, so a fold or "
    "a fault comes back as a false anomaly. The iterated inversion allows for them, and is judged."
)
_VERDICTS = {
    "pass": "no check finds fault with the model.",
    "caution": "the model may be wrong in these places.",
    "fail": "do not use this model until these are mended.",
}


def describe_verdict(inversion: Inversion | Judged) -> list[str]:
    """The verdict, and then each reason for it. The single step has only what it assumes."""
    if isinstance(inversion, Inversion):
        return [_SINGLE_STEP]
    verdict, reasons = inversion.verdict, inversion.reasons
    return [
        f"Verdict: {verdict.upper()} – {_VERDICTS[verdict]}",
        *(f"{one.level.capitalize()}: {one.text}" for one in reasons),
    ]


def describe_failure(inversion: AnyInversion) -> tuple[str, ...]:
    """A note for whatever is made from a model that fails; otherwise none."""
    if isinstance(inversion, Inversion) or inversion.verdict != "fail":
        return ()
    return (f"{FAILED_MODEL} {inversion.reasons[0].text}",)


def describe_depth_errors(inversion: IteratedInversion) -> str:
    unit = inversion.unit
    errors = ", ".join(
        f"{one.name} ±{float(f'{one.typical[1] / unit.metres:.2g}'):g} {unit}"
        for one in inversion.horizons
    )
    caveat = " Where the verdict finds fault, the true errors may be far larger."
    shift = " Much of that is one shift, from the weathering's mean delay, which a well can fix."
    shift *= inversion.fit.ground.has_delays and not any(one.ties for one in inversion.fit.pieces)
    return f"One standard deviation of depth is {errors}.{shift}{caveat * bool(inversion.reasons)}"


def describe_unused_dips(inversion: IteratedInversion) -> str:
    horizons = (one.horizon for one in inversion.fit.horizons)
    names = ", ".join(one.name for one in horizons if one.dip is not None)
    unused = f"The dip given for {names} is only for the single step: iterating finds the shape."
    return unused * bool(names)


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


def describe_briefly(inversion: AnyInversion) -> str:
    """Its verdict, misfit and making, to tell it from another."""
    verdict = "" if isinstance(inversion, Inversion) else f"Verdict: {inversion.verdict}. "
    return f"{verdict}A misfit of {inversion.misfit:.0%}. {describe_method(inversion)}"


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
