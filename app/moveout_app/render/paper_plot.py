"""One plot description on matplotlib's axes, in the survey's unit."""

import math
import textwrap
from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.lines import Line2D
from matplotlib.offsetbox import AnnotationBbox, TextArea
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from moveout.base import Array, Unit
from moveout.base.plots import (
    Area,
    Curve,
    Image,
    Labels,
    Marks,
    Plot,
    PlotAxis,
    PlotLayer,
    Points,
    Range,
    colours,
    describe_exaggeration,
    key_colour,
    polygons,
    wiggle_traces,
)
from moveout_app.render.colour_choice import chosen_map
from moveout_app.render.printable import printable

PIXELS_PER_INCH = 100
_POINTS = 72 / PIXELS_PER_INCH
_MARKERS = {"o": "o", "s": "s", "d": "d", "t": "v", "x": "X", "+": "P"}
_MOST_COLUMNS = 4000
_LETTERS_PER_INCH = 13
_TICKS_PER_INCH = {"x": 1.5, "y": 2.5}


def draw_plot(axes: Any, plot: Plot, unit: Unit, room: tuple[float, ...]) -> None:
    """`room` is roughly the width and height that the plot has, in inches."""
    across, down = plot.limits(0), plot.limits(1)
    scales = _scale(plot.across, unit), _scale(plot.down, unit)
    for order, layer in enumerate(plot.layers):
        common = {"zorder": 1 + order / len(plot.layers), "gid": layer.name or None}
        if isinstance(layer, Image) and layer.has_wiggles(across, PIXELS_PER_INCH * room[0]):
            _draw_wiggles(axes, layer, across, room[0], scales, common)
        elif isinstance(layer, Image):
            _draw_image(axes, layer, across, scales, common)
        elif isinstance(layer, Marks):
            x, y = plot.places(layer, across, down)
            if isinstance(layer, Labels):  # Text is not clipped to the axes.
                x = np.where((x == np.clip(x, *across)) & (y == np.clip(y, *down)), x, np.nan)
            _MARKS[type(layer)](axes, layer, x * scales[0], y * scales[1], common)
    side, other = ("top", "bottom") if plot.runs_down else ("bottom", "top")
    axes.xaxis.set_ticks_position(side)
    axes.xaxis.set_label_position(side)
    _label(axes.xaxis, plot.across, across, unit, scales[0], room[0])
    _label(axes.yaxis, plot.down, down, unit, scales[1], room[1])
    if plot.opposite:
        _label(axes.secondary_xaxis(other).xaxis, plot.opposite, across, unit, scales[0], room[0])
    axes.set_xlim(np.multiply(across, scales[0]))
    axes.set_ylim(np.multiply(down, scales[1])[:: -1 if plot.runs_down else 1])
    axes.set_aspect("equal" if plot.is_true_scale else "auto")
    axes.set_title(_wrapped(plot.title, room[0]), fontsize="medium", parse_math=False)
    if plot.states_exaggeration:
        box = {"facecolor": colours.LABEL_GROUND, "linewidth": 0, "pad": 1}
        font: Any = {"ha": "right", "va": "top", "color": colours.ON_SPECTRUM, "size": "small"}
        axes.add_artist(_Exaggeration(0.995, 0.98, transform=axes.transAxes, bbox=box, **font))
    if bar := plot.colour_bar:
        levels = Normalize(*np.multiply(bar.levels, unit.scale(bar.quantity)))
        shades = ScalarMappable(levels, _colour_map(bar.colour_map))
        is_tall = room[1] > room[0]
        look = {"location": "bottom" if is_tall else "right", "aspect": max(7 * min(room), 8)}
        drawn = axes.figure.colorbar(shades, ax=axes, pad=0.02, **look)
        drawn.set_label(printable(unit.label(bar.name, bar.quantity)), parse_math=False)


class _Exaggeration(Text):
    """Worded as it is drawn, when the page has been laid out."""

    def draw(self, renderer: Any) -> None:
        axes: Any = self.axes
        self.set_text(describe_exaggeration(*axes.viewLim.size / axes.bbox.size))
        super().draw(renderer)


def key_handles(plots: Iterable[Plot]) -> dict[str, Any]:
    """A sample of each labelled layer, by its label; and a blank for each note."""
    given = list(plots)
    handles = {one.label: _sample(one) for plot in given for one in plot.layers if one.label}
    return handles | {note: Patch(visible=False) for plot in given for note in plot.notes}


def _sample(layer: PlotLayer) -> Any:
    colour = key_colour(layer)
    edge = colours.NEUTRAL if colour == colours.ON_SPECTRUM else getattr(layer, "edge", "")
    if isinstance(layer, Curve):
        return Line2D([], [], **_stroke(layer, edge))
    if isinstance(layer, Points):
        marker = _MARKERS[layer.symbol[0] if len(layer.symbol) else "o"]
        face = colour if len(layer.colour) else "none"
        return Line2D([], [], linestyle="", marker=marker, mfc=face, mec=edge or "none")
    return Patch(color=colour, alpha=0.4, linewidth=0)


def _scale(axis: PlotAxis, unit: Unit) -> float:
    return 1.0 if axis.is_log else unit.scale(axis.quantity)


def _wrapped(text: str, inches: float) -> str:
    return textwrap.fill(printable(text), max(int(_LETTERS_PER_INCH * inches), 12))


def _label(drawn: Any, axis: PlotAxis, shown: Range, unit: Unit, scale: float, room: float) -> None:
    if (ticks := axis.placed_ticks(shown, unit)) is not None:
        texts = [printable(text) for _, text in ticks]
        drawn.set_ticks([at * scale for at, _ in ticks], texts, parse_math=False)
    else:
        drawn.get_major_formatter().set_useOffset(False)
        drawn.get_major_formatter().set_powerlimits((-5, 9))  # Map coordinates stay whole.
        digits = len(f"{scale * max(map(abs, shown)):.0f}") if drawn.axis_name == "x" else 0
        per_inch = _TICKS_PER_INCH[drawn.axis_name] * (0.6 if digits > 5 else 1)
        count = int(np.clip(per_inch * room, 3, 10))
        steps = [1, 2, 5, 10]
        drawn.set_major_locator(
            MaxNLocator(
                count,
                steps=steps,
                integer=axis.has_whole_ticks,
                min_n_ticks=2 - axis.has_whole_ticks,
            )
        )
    if axis.is_shown:
        drawn.set_label_text(_wrapped(axis.label(unit), room), parse_math=False)
    else:
        drawn.set_tick_params(label1On=False, label2On=False)


def _colour_map(name: str) -> ListedColormap:
    return ListedColormap(colours.lookup_table(chosen_map(name)) / 255)


def _draw_image(axes: Any, image: Image, across: Range, scales: Range, common: Any) -> None:
    picture = image.picture
    (left, right), count = picture.edges(across), picture.pixels.shape[1]
    width = (right - left) / count
    first = int(np.clip((across[0] - left) / width - 1, 0, count - 1))
    stop = int(np.clip((across[1] - left) / width + 2, first + 1, count))
    ends = left + width * np.array([first, stop])
    axes.imshow(
        picture.pixels[:, first : stop : math.ceil((stop - first) / _MOST_COLUMNS)],
        _colour_map(image.colour_map),
        Normalize(*picture.levels),
        alpha=image.opacity if image.opacity < 1 else None,
        aspect="auto",
        origin="upper",
        interpolation="bilinear",
        extent=(*ends * scales[0], *np.multiply(picture.down[::-1], scales[1])),
        **common,
    )


def _draw_wiggles(
    axes: Any, image: Image, across: Range, inches: float, scales: Range, common: Any
) -> None:
    panel, level = image.picture.panel, image.picture.levels[1]
    lines, peaks, y = [], [], panel.down.values * scales[1]
    for place, swings in wiggle_traces(panel, level, across, PIXELS_PER_INCH * inches):
        lines.append(np.column_stack([(place + swings) * scales[0], y]))
        filled = np.pad(np.maximum(swings, 0), 1)
        peaks.append(np.column_stack([(place + filled) * scales[0], np.pad(y, 1, "edge")]))
    axes.add_collection(PolyCollection(peaks, facecolors="black", linewidths=0, **common))
    axes.add_collection(LineCollection(lines, colors="black", linewidths=0.3, **common))


def _stroke(curve: Curve, edge: str) -> dict[str, Any]:
    width = _POINTS * curve.width
    return {
        "color": curve.colour or "none",
        "linewidth": width,
        "linestyle": "--" if curve.is_dashed else "-",
        "path_effects": [withStroke(linewidth=width + 1.4, foreground=edge)] if edge else [],
    }


def _draw_curve(axes: Any, curve: Curve, x: Array, y: Array, common: Any) -> None:
    if curve.fill:
        axes.fill_between(x, y, color=curve.fill, linewidth=0, zorder=common["zorder"])
    axes.plot(x, y, **_stroke(curve, curve.edge), **common)


def _draw_area(axes: Any, area: Area, x: Array, y: Array, common: Any) -> None:
    if outlines := [Path(corners, closed=True) for corners in polygons(x, y)]:
        look = {"fc": area.colour, "ec": area.edge or "none", "lw": _POINTS * area.width}
        axes.add_patch(PathPatch(Path.make_compound_path(*outlines), **look, **common))


def _draw_points(axes: Any, points: Points, x: Array, y: Array, common: Any) -> None:
    faces, sizes, symbols = (
        np.broadcast_to(one, x.shape) for one in (points.colour, points.size, points.symbol)
    )
    for symbol in np.unique(symbols):
        some = symbols == symbol
        axes.scatter(
            x[some],
            y[some],
            (_POINTS * sizes[some] * (0.8 if symbol == "d" else 1)) ** 2,
            marker=_MARKERS[symbol],
            facecolors=[face or "none" for face in faces[some]],
            edgecolors=points.edge or "none",
            linewidths=_POINTS * points.width,
            **common,
        )


def _draw_labels(axes: Any, labels: Labels, x: Array, y: Array, common: Any) -> None:
    weight = "normal" if labels.ground else "bold"
    for across, down, text in zip(x, y, labels.texts, strict=True):
        if not np.isnan(across):
            look = {"color": labels.colour, "weight": weight, "parse_math": False}
            box = AnnotationBbox(
                TextArea(printable(text), textprops=look),
                (across, down),
                box_alignment=(labels.anchor[0], 1 - labels.anchor[1]),
                pad=0.1,
                bboxprops={"facecolor": labels.ground or "none", "linewidth": 0},
                annotation_clip=False,
                in_layout=False,
                **common,
            )
            axes.add_artist(box)


_MARKS: dict[type, Any] = {
    Curve: _draw_curve,
    Area: _draw_area,
    Points: _draw_points,
    Labels: _draw_labels,
}
