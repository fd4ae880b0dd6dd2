"""The five things that a plot can hold: an image, a curve, an area, points and labels.

Coordinates are SI. NaN breaks a line, and ±inf stands for the edge of whatever is in view. Sizes
and widths are in screen pixels, of which paper has 100 to the inch.
"""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from math import inf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from moveout.base.arrays import Array, true_runs
from moveout.base.plots import colours
from moveout.base.plots.pictures import Picture, Range

_GAP = np.full(1, np.nan)
_BLOCK_PIXELS = 7


@dataclass(frozen=True, eq=False, kw_only=True)
class PlotLayer:
    """`label` puts it in the plot's key. `Plot.layer` finds it by `name` or by `label`."""

    name: str = ""
    label: str = ""


@dataclass(frozen=True, eq=False)
class Image(PlotLayer):
    """A picture in colours, or else as wiggles with filled peaks.

    With an `opacity` under 1, its colours are blended with what lies beneath.
    """

    picture: Picture
    colour_map: str
    is_wiggle: bool = False
    opacity: float = 1.0

    @property
    def is_low_fold_gather(self) -> bool:
        return self.colour_map == colours.GREYS and self.picture.is_of_low_fold

    def has_wiggles(self, across: Range, pixels: float) -> bool:
        """Whether it is drawn as wiggles when a plot so many pixels wide shows this range.

        A gather of low fold is, unasked, once its traces would be as wide as blocks.
        """
        if self.is_wiggle or not self.is_low_fold_gather:
            return self.is_wiggle
        gaps = np.diff(np.unique(self.picture.panel.across.values))
        return not gaps.size or bool(np.median(gaps) * pixels >= _BLOCK_PIXELS * np.ptp(across))


@dataclass(frozen=True, eq=False)
class Marks(PlotLayer):
    """A layer with coordinates. They may be given as anything that broadcasts to two like rows."""

    x: Any
    y: Any

    def __post_init__(self) -> None:
        x, y = (np.array(given, float, ndmin=1) for given in (self.x, self.y))
        if x.shape != y.shape:
            x, y = np.broadcast_arrays(x, y)
        object.__setattr__(self, "x", x)
        object.__setattr__(self, "y", y)


@dataclass(frozen=True, eq=False)
class Curve(Marks):
    """A line. `fill` is the colour between it and y = 0, and `edge` that of a border to it.

    On screen, one that `is_thinned` keeps only what the zoom can show; its x must rise.
    """

    colour: str
    width: float = 1.0
    _: KW_ONLY
    is_dashed: bool = False
    fill: str = ""
    edge: str = ""
    is_thinned: bool = False


@dataclass(frozen=True, eq=False)
class Area(Marks):
    """Filled polygons, with NaN between them. `edge` is the colour of their outline."""

    colour: str
    edge: str = ""
    width: float = 1.0


@dataclass(frozen=True, eq=False)
class Points(Marks):
    """Markers, whose colour, size and symbol are each one for all or one for each.

    The symbols are o, s (square), d (diamond), t (triangle), x and +. With no colour, they are
    hollow. `edge` and `width` are those of their outline.
    """

    colour: str | Sequence[str]
    size: float | Sequence[float] = 6.0
    symbol: str | Sequence[str] = "o"
    _: KW_ONLY
    edge: str = ""
    width: float = 1.0
    is_thinned: bool = False


@dataclass(frozen=True, eq=False)
class Labels(Marks):
    """Plain texts, on a ground that reads over any image; with no ground, they are bold.

    `anchor` is the point of a text that lies at its place: (0, 0) its top left corner and (1, 1)
    its bottom right.
    """

    texts: Sequence[str]
    anchor: tuple[float, float] = (0, 0)
    _: KW_ONLY
    colour: str = colours.ON_SPECTRUM
    ground: str = colours.LABEL_GROUND


def labels_at(
    places: Iterable[tuple[float, float, str]], anchor: tuple[float, float] = (0, 0), **look: Any
) -> Labels:
    """Labels from (x, y, text) for each."""
    given = list(places)
    x, y, texts = ([one[part] for one in given] for part in range(3))
    return Labels(x, y, list(map(str, texts)), anchor, **look)


def vertical_lines(x: ArrayLike, colour: str, width: float = 1, **look: Any) -> Curve:
    """A line right through the plot at each x."""
    return Curve(
        *joined((np.full(2, at), [-inf, inf]) for at in np.ravel(x)), colour, width, **look
    )


def horizontal_lines(y: ArrayLike, colour: str, width: float = 1, **look: Any) -> Curve:
    """A line right across the plot at each y."""
    lines = vertical_lines(y, colour, width, **look)
    return replace(lines, x=lines.y, y=lines.x)


def band(x: Range, colour: str, **look: Any) -> Area:
    """A shade over the plot's whole height, between two values of x."""
    return Area(np.repeat(x, 2), [-inf, inf, inf, -inf], colour, **look)


def veil(mask: Array, picture: Picture) -> Image:
    """Grey over a picture where `mask[across, down]` is True, under the ground. Named "veil"."""
    panel = picture.panel
    if panel.ground is not None:
        mask = mask & (panel.down.values + panel.down.sampling.step / 2 > panel.ground[:, None])
    pixels = mask.T.astype(np.float32)
    return Image(replace(picture, pixels=pixels, levels=(0, 1)), colours.VEIL, name="veil")


def joined(lines: Iterable[tuple[ArrayLike, ArrayLike]]) -> tuple[Array, Array]:
    """Several lines as the x and y of one curve, with NaN between them."""
    x: list[Any] = [np.empty(0)]
    y: list[Any] = [np.empty(0)]
    for across, down in lines:
        x += across, _GAP
        y += down, _GAP
    return np.concatenate(x), np.concatenate(y)


def where(mask: Array, values: Array) -> Array:
    """The values with gaps wherever the mask is False."""
    return np.where(mask, values, np.nan)


def polygons(x: Array, y: Array) -> list[Array]:
    """The corners `[corner, x | y]` of each unbroken run, with the first again at the end."""
    corners = np.column_stack([x, y])
    return [
        corners[[*range(first, last + 1), first]] for first, last in true_runs(~np.isnan(x + y))
    ]
