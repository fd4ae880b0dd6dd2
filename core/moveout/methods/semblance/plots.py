"""Spectra and trial stacks, under the velocity functions that are picked on them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from moveout.base import Array, Panel, Quantity, bin_lines, short_name
from moveout.base.plots import (
    Curve,
    Marks,
    Picture,
    Plot,
    PlotLayer,
    Points,
    colours,
    labels_at,
    picture_plot,
    vertical_lines,
)
from moveout.earth import Pick, Picks, VelocityFunction
from moveout.methods.semblance.trial_stacks import STRIP_COLUMNS

_NONE = VelocityFunction()
_SIDES = ("previous", colours.PREVIOUS), ("following", colours.NEXT)
_TOO_FEW_TRACES = "Too few traces are live. Widen the supergather."


def spectrum_plot(
    picture: Picture,
    cmp: int,
    picks: Picks,
    reference: VelocityFunction = _NONE,
    *,
    selected: object = None,
    has_neighbours: bool = True,
    overlays: Iterable[PlotLayer] = (),
) -> Plot:
    """A spectrum or trial stacks, under the CMP's picks, its neighbours' and their blend.

    With a `reference`, the picture's velocities are changes to it. The `overlays` lie under the
    picks. They are given by velocity and time, whatever runs across the picture.
    """
    panel, own, neighbours = picture.panel, picks.own(cmp), picks.around(cmp)
    colour = colours.PICK if reference or is_strips(picture) else colours.ON_SPECTRUM
    record = np.linspace(panel.down.values[0], panel.down.values[-1], 40)

    def line(function: VelocityFunction) -> tuple[Array, Array]:
        if not function:
            return np.empty(0), np.empty(0)
        times = np.union1d(record, function.times)
        return places_on(panel, reference, times, function.at(times)), times

    layers = [_placed(overlay, panel, reference) for overlay in overlays]
    for neighbour in neighbours if has_neighbours else ():
        side, ink = _SIDES[int(neighbour > cmp)]
        is_across = bool(bin_lines(neighbour)[0] != bin_lines(cmp)[0])
        name, label = side + " inline" * is_across, short_name(neighbour)
        layers.append(
            Curve(*line(picks[neighbour]), ink, is_dashed=is_across, name=name, label=label)
        )
    # With picks on one side only, the interpolated function would hide that neighbour's.
    if not own or (has_neighbours and len(neighbours) > 1):
        between = picks.replacing(cmp, _NONE).interpolated(cmp)
        layers.append(Curve(*line(between), colour, 1.2, is_dashed=True, name="interpolated"))
    layers.append(Curve(*line(own), colour, 1.8, name="function"))
    layers += _pick_marks(own, places_on(panel, reference, own.times, own.velocities), selected)
    return _unmarked(picture).adding(*layers)


def implied_layers(picks: Sequence[Pick]) -> tuple[PlotLayer, ...]:
    """A cross at each pick that another method gives."""
    times, velocities = np.reshape([pick[:2] for pick in picks], (-1, 2)).T
    return (
        Points(velocities, times, colours.IMPLIED, 13, "x", edge=colours.OUTLINE, name="implied"),
    )


def _placed(overlay: PlotLayer, panel: Panel, reference: VelocityFunction) -> PlotLayer:
    """An overlay on the panel's own axis. What is at the edge of the view stays there."""
    if not isinstance(overlay, Marks):
        return overlay
    places = places_on(panel, reference, overlay.y, overlay.x)
    return replace(overlay, x=np.where(np.isinf(overlay.x), overlay.x, places))


def eta_plot(picture: Picture, pick: Pick, best: Pick | None) -> Plot:
    """A scan of velocity and η, under the pick that it was made at and the best fit, if any."""
    plot = replace(picture_plot(picture, colours.COHERENCE), runs_down=False)
    marks = (pick, "Pick", colours.PICK, "o"), (best, "Best fit", colours.IMPLIED, "x")
    return plot.adding(
        *(
            Points([one.velocity], [one.eta], ink, 12, symbol, edge=colours.OUTLINE, label=label)
            for one, label, ink, symbol in marks
            if one
        )
    )


def is_strips(picture: Picture) -> bool:
    """True for trial stacks, whose amplitudes are signed, and False for a spectrum."""
    return picture.levels[0] < 0


def places_on(panel: Panel, reference: VelocityFunction, times: Array, velocities: Array) -> Array:
    """Where velocities lie across a panel: as they are, as slownesses, or as changes."""
    if reference:
        return velocities / reference.at(times) - 1
    return 1 / velocities if panel.across.quantity is Quantity.SLOWNESS else velocities


def _unmarked(picture: Picture) -> Plot:
    if not is_strips(picture):
        plot = picture_plot(picture, colours.COHERENCE)
        return plot if picture.panel.values.any() else replace(plot, notes=[_TOO_FEW_TRACES])
    blanks = picture.panel.across.values[STRIP_COLUMNS - 1 :: STRIP_COLUMNS]
    dividers = vertical_lines(blanks, colours.ON_SPECTRUM, 2, name="dividers")
    plot = picture_plot(picture, colours.GREYS, dividers, has_bar=False)
    return replace(plot, notes=["Each strip stacks the nearest CMPs."])


def _pick_marks(own: VelocityFunction, places: Array, selected: object) -> list[PlotLayer]:
    marked = list(zip(own, places, own.doubts(), strict=True))
    inks = [
        colours.DOUBT if doubt else colours.AUTOMATIC if pick.automatic else colours.PICK
        for pick, _, doubt in marked
    ]
    sizes = [(15 if pick == selected else 10) + 2 * pick.automatic for pick in own]
    symbols = ["d" if pick.automatic else "o" for pick in own]
    doubts = ((x, pick.time, f"Dix {doubt}") for pick, x, doubt in marked if doubt)
    return [
        Points(
            places, own.times, inks, sizes, symbols, edge=colours.OUTLINE, width=1.2, name="picks"
        ),
        labels_at(doubts, (-0.15, 0.5), ground=colours.DOUBT, name="doubts"),
    ]
