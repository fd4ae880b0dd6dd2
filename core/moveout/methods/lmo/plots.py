"""Snell images under their velocity grid and foci, and the other plots of LMO."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from moveout.base import Array, Quantity, Unit
from moveout.base.plots import (
    Curve,
    Picture,
    Plot,
    PlotAxis,
    PlotLayer,
    Points,
    Range,
    amplitude_picture,
    band,
    colours,
    horizontal_lines,
    joined,
    labels_at,
    picture_plot,
    round_step,
    signed_picture,
    spectrum_picture,
)
from moveout.earth import VelocityFunction
from moveout.methods.lmo.coordinates import expected_foci, grid_slope, slope_velocity
from moveout.methods.lmo.foci import interpret_foci
from moveout.methods.lmo.phase_shift import Wavefield
from moveout.methods.lmo.plan import LmoPlan
from moveout.methods.lmo.settings import Focus, SnellDisplay

if TYPE_CHECKING:  # These draw themselves.
    from moveout.methods.lmo.comparison import FociComparison
    from moveout.methods.lmo.image import SnellImage
    from moveout.methods.lmo.iteration import LmoRound

_GRID, _OUTSIDE_CABLE = "#b8bcc470", "#80808060"
_LABEL_PIXELS, _PAPER_PIXELS = (40, 30), (420, 600)
_NO_PICKS = VelocityFunction()


class GridView(NamedTuple):
    """The half-offsets and τ in view, and the size of a pixel, which space the grid's labels."""

    across: Range
    down: Range
    pixel: tuple[float, float]


def snell_picture(
    image: "SnellImage",
    display: SnellDisplay = SnellDisplay.ENVELOPE,
    is_levelled: bool = True,
    clip: float = 1,
    normalise: bool = False,
) -> Picture:
    """A Snell image ready to draw, with full colour at the share `clip` of its peak."""
    panel = image.shown_as(display, is_levelled)
    if display is not SnellDisplay.AMPLITUDE:
        return spectrum_picture(panel, clip, normalise)
    picture = amplitude_picture(panel, 0.999)
    top = clip * picture.levels[1]
    return replace(picture, levels=(-top, top))


def snell_plot(
    picture: Picture,
    plan: LmoPlan,
    unit: Unit,
    foci: Sequence[Focus] = (),
    picks: VelocityFunction = _NO_PICKS,
    selected: object = None,
    view: GridView | None = None,
) -> Plot:
    """A Snell image with its foci and their interval velocities, and rings where `picks` focus."""
    sound = [one for one in interpret_foci(foci, plan.dip) if one.is_sound]
    corners = np.array([(0, 0), *((one.focus.half_offset, one.focus.tau) for one in sound)])
    intervals = (
        (half, tau, f"{one.interval * unit.scale(Quantity.VELOCITY):.0f}")
        for one, (half, tau) in zip(sound, (corners[:-1] + corners[1:]) / 2, strict=True)
    )
    plot = _under_grid(picture, plan, unit, view).adding(
        Curve(corners[:, 0], corners[:, 1], colours.IMPLIED, 1.4),
        *_foci_and_rings(foci, picks, plan.p0, selected),
        labels_at(intervals, (-0.35, 1), name="intervals"),
    )
    title = f"p₀ = {unit.show(plan.p0, Quantity.SLOWNESS)}"
    notes = [f"For a dip of {unit.show(plan.dip, Quantity.ANGLE)}"] if plan.dip else []
    return replace(plot, title=title, notes=[*notes, *(plan.remarks(unit) or plan.reach(unit))])


def lmo_gather_plot(
    picture: Picture,
    p0: float,
    foci: Sequence[Focus],
    picks: VelocityFunction,
    selected: object = None,
    is_wiggle: bool = False,
) -> Plot:
    """A gather after linear moveout, where each reflection's top lies at its focus."""
    marks = _foci_and_rings(foci, picks, p0, selected)
    return picture_plot(picture, colours.GREYS, *marks, is_wiggle=is_wiggle, has_bar=False)


def round_plot(
    picture: Picture, done: "LmoRound", unit: Unit, view: GridView | None = None
) -> Plot:
    """A round of the iteration, with the line that right velocities put its foci on."""
    plan, taus = done.image.plan, np.array([0, picture.down[1]])
    halves = grid_slope(plan.p0, plan.velocity) * taus
    plot = _under_grid(picture, plan, unit, view).adding(
        Curve(halves, taus, colours.ON_SPECTRUM, 1.5, is_dashed=True), _foci_marks(done.foci)
    )
    reference = unit.show(plan.velocity, Quantity.VELOCITY)
    title = f"Foci within {done.departure:.1%} of {reference}"
    return replace(plot, title=title if done.foci else "No focus stands out")


def comparison_plot(found: "FociComparison", unit: Unit) -> Plot:
    """The expected and observed foci at several p₀ (figure 4.1), with two standard errors."""
    courses = joined(zip(found.courses[0].T, found.courses[1].T, strict=True))
    bars = joined(
        (one.half_offset + 2 * one.half_offset_error * np.array([-1, 1]), np.full(2, one.tau))
        for one in found.observed
    )
    expected = f"Expected from {unit.show(found.reference, Quantity.SLOWNESS)}"
    return Plot(
        PlotAxis("Half-offset", Quantity.LENGTH),
        PlotAxis("Slant time τ", Quantity.TIME),
        [
            Curve(*courses, colours.NEUTRAL, 1.2, label="As p₀ grows"),
            Curve(*bars, colours.IMPLIED, 1.5),
            Points(*_places(found.expected), "", 13, edge=colours.PICK, width=1.6, label=expected),
            Points(
                *_places(found.observed), colours.IMPLIED, 7, edge=colours.OUTLINE, label="Observed"
            ),
        ],
    )


def wavefield_level(field: Wavefield) -> float:
    """The amplitude for full ink at every depth, so that focusing shows as darkening."""
    return amplitude_picture(field.frame(0), 0.995).levels[1]


def wavefield_plot(field: Wavefield, tau: float, level: float) -> Plot:
    """The gather continued down to `tau` (figures 5.2 and 5.3), at full ink at `level`."""
    picture = replace(signed_picture(field.frame(tau)), levels=(-level, level))
    label = "t′ = τ, which is that row of the image"
    row = horizontal_lines(tau, colours.PICK, 1.5, name="row", label=label)
    return picture_plot(picture, colours.GREYS, row, has_bar=False)


def _places(foci: Sequence[Focus]) -> tuple[Array, Array]:
    return np.array([one.half_offset for one in foci]), np.array([one.tau for one in foci])


def _foci_and_rings(
    foci: Sequence[Focus], picks: VelocityFunction, p0: float, selected: object
) -> Iterator[PlotLayer]:
    halves, taus = expected_foci(picks, p0)
    places = halves[taus > 0], taus[taus > 0]
    yield Points(*places, "", 14, edge=colours.PICK, width=1.6, label="Expected from picks")
    yield _foci_marks(foci, selected)


def _foci_marks(foci: Sequence[Focus], selected: object = None) -> Points:
    """Diamonds for automatic foci, and red for one that cannot be a primary."""
    readings = interpret_foci(foci)
    ordered = [one.focus for one in readings]
    return Points(
        *_places(ordered),
        [colours.IMPLIED if one.is_sound else colours.DOUBT for one in readings] or colours.IMPLIED,
        [(15 if one == selected else 10) + 2 * one.automatic for one in ordered],
        ["d" if one.automatic else "o" for one in ordered],
        edge=colours.OUTLINE,
        width=1.2,
        label="Foci",
    )


def _under_grid(picture: Picture, plan: LmoPlan, unit: Unit, view: GridView | None) -> Plot:
    """The picture under lines of equal RMS velocity (figure 3.1), and grey outside the cable."""
    across, down = picture.across, picture.down
    pixel = across[1] / _PAPER_PIXELS[0], down[1] / _PAPER_PIXELS[1]
    ends = list(_grid_ends(plan, unit, view or GridView(across, down, pixel)))
    return picture_plot(
        picture,
        colours.SIGNED if picture.levels[0] < 0 else colours.COHERENCE,
        band((0, plan.cable.near), _OUTSIDE_CABLE),
        band((plan.cable.far, np.inf), _OUTSIDE_CABLE),
        Curve(*joined(([0, half], [0, tau]) for half, tau, _ in ends), _GRID),
        labels_at(ends, (1, 1), name="grid"),
    )


def _grid_ends(plan: LmoPlan, unit: Unit, view: GridView) -> Iterator[tuple[float, float, str]]:
    """Where each line of a round velocity leaves the view, and its label, if that has room."""
    (left, right), (top, bottom), pixel = view
    scale, (width, height) = unit.scale(Quantity.VELOCITY), np.multiply(pixel, _LABEL_PIXELS)
    corner = float(np.nan_to_num(slope_velocity(plan.p0, right, bottom)))
    step = round_step(scale * max(corner, plan.velocity) / 12) / scale
    cos_dip = np.cos(plan.dip)
    velocities = step * np.arange(1, min(int(0.99 * cos_dip / plan.p0 / step), 200) + 1)
    last = left, bottom
    for velocity, slope in zip(velocities, grid_slope(plan.p0, velocities / cos_dip), strict=True):
        half, tau = min(slope * bottom, right), min(bottom, right / slope)
        is_clear = half - last[0] >= width or last[1] - tau >= height
        if is_clear and half > left and tau > top + height:
            last = half, tau
            yield half, tau, f"{velocity * scale:g}"
