"""The explorer as a figure: the singular values beside one exhibit."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Quantity, Unit
from moveout.methods.explorer import DISTANCE, Exhibit, Graph, Spectrum
from moveout_app.render.canvas import centred_limits, page, show_panel
from moveout_app.render.printable import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import SubFigure


def draw_svd(
    path: Path, title: str, unit: Unit, spectrum: Spectrum, exhibit: Exhibit, kept: int | None
) -> None:
    with page(path, title, 14, 8) as figure:
        grid = figure.add_gridspec(1, 2, width_ratios=(1, 2))
        left, right = figure.add_subfigure(grid[0]), figure.add_subfigure(grid[1])
        _draw_spectrum(left, spectrum, unit, kept)
        _draw_exhibit(right, exhibit, unit)


def _draw_spectrum(figure: "SubFigure", spectrum: Spectrum, unit: Unit, kept: int | None) -> None:
    by_wavenumber, by_rank, picard = figure.subplots(3)
    ranks, per_length = np.arange(spectrum.values.size) + 1, unit.scale(Quantity.WAVENUMBER)
    by_wavenumber.plot(spectrum.wavenumbers * per_length, spectrum.factors, "_", color="C2", ms=5)
    by_wavenumber.plot(spectrum.wavenumbers * per_length, spectrum.values, ".", ms=4)
    by_wavenumber.set_xlabel(unit.label("Wavenumber", Quantity.WAVENUMBER))
    by_rank.plot(ranks, spectrum.values, ".", ms=4)
    by_rank.plot(ranks, spectrum.factors, "C2", label="Filter factor")
    for axes, label in ((by_wavenumber, None), (by_rank, "Damping")):
        axes.axhline(spectrum.damping, color="C3", linestyle="--", label=label)
        axes.set_ylabel("Singular value / largest")
    slowness = unit.scale(Quantity.SLOWNESS)
    picard.plot(ranks, spectrum.coefficients * slowness, ".", ms=4)
    if spectrum.coefficients.any():
        picard.set_yscale("log")
        picard.yaxis.set_major_formatter("{x:g}")  # The default needs mathtext, which is off.
        picard.minorticks_off()
    if spectrum.noise:
        picard.axhline(spectrum.noise * slowness, color="C8", linestyle="--", label="Noise")
    picard.set_ylabel(unit.label("Data coefficient", Quantity.SLOWNESS))
    for axes in (by_rank, picard):
        axes.set_xlabel("Rank")
        if kept is not None and kept < ranks.size:
            axes.axvspan(kept + 0.5, ranks.size + 0.5, color="grey", alpha=0.25)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)


def _draw_exhibit(figure: "SubFigure", exhibit: Exhibit, unit: Unit) -> None:
    figure.suptitle(printable(exhibit.title), fontsize="medium")
    length, tracks = unit.scale(Quantity.LENGTH), exhibit.tracks
    grid = figure.add_gridspec(1 + len(tracks), 2, width_ratios=(5, 2))
    grid.set_height_ratios([len(tracks)] + [1] * len(tracks))
    model = figure.add_subplot(grid[0, 0])
    show_panel(model, exhibit.model, unit, "RdBu_r", centred_limits(exhibit.model, exhibit.clip))
    model.set_ylim(exhibit.cut.curve.y[-1] * length, 0)
    model.axvline(exhibit.cut_at * length, color="C9", linewidth=1)
    if exhibit.point:
        model.plot(*np.multiply(exhibit.point, length), "P", color="white", mec="black")
    _draw_graph(figure.add_subplot(grid[0, 1], sharey=model), exhibit.cut, unit)
    _draw_graph(figure.add_subplot(grid[1:, 1]), exhibit.detail, unit)
    scale = unit.scale(exhibit.data_label[1])
    lanes: list[Axes] = []
    for row, track in enumerate(tracks, 1):
        y = track.y * length
        model.plot(y, track.depths * length, "k--", linewidth=0.7)
        lane = figure.add_subplot(grid[row, 0], sharex=model, sharey=lanes[0] if lanes else None)
        if exhibit.observed is not None:
            lane.plot(y, exhibit.observed[track.rows] * scale, ".", color="grey", ms=3)
        lane.plot(y, exhibit.data[track.rows] * scale)
        lane.text(0.01, 0.95, printable(track.name), transform=lane.transAxes, va="top")
        lane.tick_params(labelbottom=row == len(tracks))
        lanes.append(lane)
    lanes[0].set_title(unit.label(*exhibit.data_label), loc="left", fontsize="medium")
    lanes[-1].set_xlabel(unit.label(*DISTANCE))


def _draw_graph(axes: "Axes", graph: Graph, unit: Unit) -> None:
    for curve in filter(None, (graph.curve, graph.piece)):
        x, y = curve.x * unit.scale(graph.across[1]), curve.y * unit.scale(graph.up[1])
        axes.plot(x, y, label=printable(curve.name))
    axes.set(xlabel=unit.label(*graph.across), ylabel=unit.label(*graph.up))
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small")
