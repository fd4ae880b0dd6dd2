"""The Radon panel under its cut, and a gather beside its primaries and multiples."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from moveout.base.plots import (
    CLIP,
    Area,
    Picture,
    Plot,
    amplitude_picture,
    colours,
    gather_picture,
    levelled,
    levelled_panel,
    picture_plot,
)
from moveout.methods.conditioning import part_picture
from moveout.methods.radon import Demultiple, Radon, can_demultiple

if TYPE_CHECKING:
    from moveout.methods.demultiple.parts import MultipleParts


def radon_plot(picture: Picture, radon: Radon, settings: Demultiple, title: str = "") -> Plot:
    """The parabolas, with those that `settings` remove shaded."""
    curvatures, edge = radon.curvatures, picture.across[1]
    cut = np.minimum(curvatures.cut(settings), edge)
    outline = np.pad(cut, 1, constant_values=edge), np.pad(curvatures.times, 1, "edge")
    removed = Area(*outline, colours.MUTE + "33", colours.MUTE, 1.5, label="Removed")
    plot = picture_plot(picture, colours.GREYS, removed, title=title, has_bar=False)
    if can_demultiple(curvatures.distances):
        return plot
    return replace(plot, notes=["Too few offsets to remove anything."])


def multiples_plots(parts: "MultipleParts") -> list[Plot]:
    """The flattened gather, its Radon panel, and its two parts on the gather's scale."""
    flat = parts.flattened("whole")
    whole = gather_picture(levelled(flat), CLIP)

    def traces(picture: Picture, title: str) -> Plot:
        return picture_plot(picture, colours.GREYS, title=title, has_bar=False)

    panel = amplitude_picture(levelled_panel(parts.radon.panel))
    return [
        traces(whole, "NMO gather, levelled"),
        radon_plot(panel, parts.radon, parts.processing.demultiple, "Parabolic Radon"),
        *(
            traces(part_picture(flat, parts.flattened(part), whole, True), part.title())
            for part in ("primaries", "multiples")
        ),
    ]
