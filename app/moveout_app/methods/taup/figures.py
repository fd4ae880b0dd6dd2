"""The figure of `taup`: the gather, its slant stack, and the two parts."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Gather, Quantity, Sampling, Unit
from moveout.base.plots import CLIP, Picture, pictures
from moveout.methods.converted import ConvertedSettings, angle_ticks
from moveout.methods.dip_filter import DipFilter, Parts, muted_areas
from moveout.methods.taup import levelled_like, over_record
from moveout_app.render.canvas import page

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_taup(
    path: Path,
    title: str,
    unit: Unit,
    gather: Gather,
    slopes: Sampling,
    parts: Parts | None,
    settings: DipFilter,
    layers: ConvertedSettings,
) -> None:
    levelled = pictures.levelled(gather)
    whole = pictures.gather_picture(levelled, CLIP)
    stack = pictures.amplitude_picture(over_record(levelled, slopes), CLIP)
    widths = [1, 1.5, 1, 1] if parts else [1, 1.5]
    if parts:
        title = f"{title}: {parts.describe(settings)}"
    with page(path, title, 3.4 * sum(widths), 7.5) as figure:
        left, middle, *rest = figure.subplots(1, len(widths), width_ratios=widths)
        _show(left, whole, whole, unit, "Gather, levelled")
        _show(middle, stack, stack, unit, "")
        for axes, name, part in zip(rest, ("Kept", "Removed"), parts or (), strict=False):
            picture = pictures.gather_picture(levelled_like(part, gather), CLIP)
            _show(axes, picture, whole, unit, name)
        _mark(middle, stack, settings, layers, unit.scale(Quantity.SLOWNESS))


def _show(axes: "Axes", picture: Picture, scaled_as: Picture, unit: Unit, title: str) -> None:
    across, down = picture.panel.across, picture.panel.down
    left, right = np.multiply(picture.across, unit.scale(across.quantity))
    image = axes.imshow(
        picture.pixels, "gray_r", aspect="auto", extent=(left, right, *picture.down[::-1])
    )
    image.set_clim(*scaled_as.levels)
    axes.set(
        title=title,
        xlabel=unit.label(across.name, across.quantity),
        ylabel=unit.label(down.name, down.quantity),
        autoscale_on=False,
    )


def _mark(
    axes: "Axes", stack: Picture, settings: DipFilter, layers: ConvertedSettings, scale: float
) -> None:
    for area in muted_areas(settings, max(map(abs, stack.across)), stack.down):
        axes.fill(area[:, 0] * scale, area[:, 1], color="C2", alpha=0.25, linewidth=0)
    if not layers.water_velocity:
        return
    ticks = angle_ticks(layers.water_velocity, stack.across, float(np.ptp(stack.across)) / 12)
    angles = axes.secondary_xaxis("top")
    angles.set_ticks([slope * scale for slope in ticks.values()], [str(one) for one in ticks])
    angles.set_xlabel("Angle at the surface (°)")
    if layers.p_velocity > layers.water_velocity:
        critical = np.array([-1, 1]) * scale / layers.p_velocity
        axes.vlines(critical, *stack.down, "C1", "dashed", label="Critical p")
        axes.legend(loc="lower right")
