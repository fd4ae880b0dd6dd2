"""A page to draw on with no display, and panels drawn on it in the survey's unit."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from moveout import Panel, Unit
from moveout.base import Array
from moveout.files import replacing
from moveout_app.render.printable import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # Names are the user's, and may hold dollar signs.
    "svg.fonttype": "none",
    "axes.formatter.useoffset": False,
    "savefig.dpi": 150,
}
_INSET_STYLE: dict[Any, Any] = {"font.size": 8, "lines.linewidth": 1.1, "savefig.dpi": 180}
_MOST_COLUMNS = 4000


@dataclass
class Inset:
    """A figure for a document, which gives it its size in inches and its caption."""

    width: float
    height: float
    png: bytes = b""


Target = Path | Inset


@contextmanager
def page(target: Target, title: str, width: float, height: float) -> Iterator["Figure"]:
    """A figure, sized in inches, that is saved whole to `target` at the end of the block."""
    from matplotlib import style
    from matplotlib.figure import Figure

    own = _STYLE | _INSET_STYLE if isinstance(target, Inset) else _STYLE
    with style.context(["default", own]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|.* does not support .* natively")
        if isinstance(target, Inset):
            figure = Figure((target.width, target.height), layout="constrained")
            yield figure
            figure.savefig(picture := BytesIO(), format="png")
            target.png = picture.getvalue()
        else:
            figure = Figure((width, height), layout="constrained")
            figure.suptitle(printable(title))
            yield figure
            with replacing(target) as scratch:
                figure.savefig(scratch, format=target.suffix.lower()[1:])


def show_panel(
    axes: "Axes",
    panel: Panel,
    unit: Unit,
    colours: str,
    limits: tuple[float, float] | None = None,
    has_bar: bool = True,
) -> None:
    """Draw with time or depth running down, and a colour bar. `limits` are in SI units."""
    scale, step = unit.scale(panel.quantity), math.ceil(len(panel.values) / _MOST_COLUMNS)
    columns = replace(panel.across, values=panel.across.values[::step])
    across, down = (_edges(a.values * unit.scale(a.quantity)) for a in (columns, panel.down))
    image = axes.pcolorfast(
        across, down, np.ma.masked_invalid(panel.values[::step].T * scale), cmap=colours
    )
    if limits:
        image.set_clim(limits[0] * scale, limits[1] * scale)
    axes.set(
        xlabel=unit.label(panel.across.name, panel.across.quantity),
        ylabel=unit.label(panel.down.name, panel.down.quantity),
        xlim=(across[0], across[-1]),
        ylim=(down[-1], down[0]),
    )
    if has_bar:
        label = unit.label(panel.name, panel.quantity)
        axes.figure.colorbar(image, ax=axes, label=label, pad=0.02)


def centred_limits(panel: Panel, quantile: float) -> tuple[float, float]:
    """Limits either side of zero that hold this share of the values that are not zero."""
    sizes = np.abs(panel.values[panel.values != 0])
    limit = float(np.quantile(sizes, quantile)) if sizes.size else 1.0
    return -limit, limit


def _edges(centres: Array) -> Array:
    if centres.size == 1:
        return centres[0] + np.array([-0.5, 0.5])
    padded = np.pad(centres, 1, "reflect", reflect_type="odd")
    return (padded[:-1] + padded[1:]) / 2
