"""Sections that are to be compared: on one grey scale, and wiped from one to the other."""

from collections.abc import Mapping
from dataclasses import replace
from math import floor, inf

from moveout.base.panel import Panel
from moveout.base.plots import colours
from moveout.base.plots.layers import Image, Labels, band, vertical_lines
from moveout.base.plots.pictures import CLIP, Picture, amplitude_picture, levelled_panel
from moveout.base.plots.plot import Plot, picture_plot


def picture_like(panel: Panel, reference: Panel, is_levelled: bool, clip: float) -> Picture:
    """A section with the gain and grey scale of `reference`, so that stronger looks stronger."""
    if is_levelled:
        panel, reference = (levelled_panel(one, like=reference) for one in (panel, reference))
    return amplitude_picture(panel, clip, like=reference)


def section_plots_alike(
    by_title: Mapping[str, Panel], is_levelled: bool = True, clip: float = CLIP
) -> tuple[Plot, ...]:
    """Sections with the gain and grey scale of the first. The last has the colour bar."""
    first, last = next(iter(by_title.values())), [*by_title][-1]
    pictures = {key: picture_like(one, first, is_levelled, clip) for key, one in by_title.items()}
    return tuple(
        picture_plot(picture, colours.GREYS, title=title, has_bar=title == last)
        for title, picture in pictures.items()
    )


def titled_inside(plot: Plot) -> Plot:
    """The plot with its title in its top left corner, as a wiped plot has its titles inside."""
    return replace(plot.adding(Labels(-inf, -inf, [plot.title], name="title")), title="")


def wiped_plot(first: Plot, second: Plot, divider: float) -> Plot:
    """The images of `first` to the left of `divider`, and those of `second` to its right.

    The marks over them are those of the first, and each title stands on its own side.
    """
    right = (_right_of(divider, one) for one in second.layers if isinstance(one, Image))
    layers = (
        *(one for one in first.layers if isinstance(one, Image)),
        band((divider, inf), colours.NEUTRAL, name="backing"),  # For where the second is blank.
        *filter(None, right),
        *(one for one in first.layers if not isinstance(one, Image)),
        vertical_lines([divider], colours.PICK, 2, name="divider"),
        Labels(divider, -inf, [f"{first.title} ◂"], (1, 0), name="left"),
        Labels(divider, -inf, [f"▸ {second.title}"], (0, 0), name="right"),
    )
    return replace(first, layers=layers, title="")


def _right_of(divider: float, image: Image) -> Image | None:
    """The columns of an image that reach past the divider, if there are any."""
    picture = image.picture
    (left, right), columns = picture.across, picture.pixels.shape[1]
    width = (right - left) / columns
    first = max(floor((divider - left) / width), 0)
    if first >= columns:
        return None
    cropped = replace(
        picture, pixels=picture.pixels[:, first:], across=(left + first * width, right)
    )
    return replace(image, picture=cropped)
