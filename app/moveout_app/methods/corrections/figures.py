"""The figures of `correct` and `statics`."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from moveout import Panel, Survey
from moveout.base import Array, Quantity, cmp_axis
from moveout.base.plots import CLIP, levelled_panel
from moveout.earth import STATIC_KINDS
from moveout.methods.corrections import Repicked
from moveout.methods.statics import ResidualStatics
from moveout_app.render.canvas import Target, centred_limits, page, show_row


def draw_versions(target: Target, survey: Survey, stacks: Mapping[str, Panel]) -> None:
    """Side by side on one grey scale, as in figure 17 of Toldi's near-surface paper."""
    stacks = dict(zip(stacks, _levelled_alike([*stacks.values()]), strict=True))
    limits = centred_limits(next(iter(stacks.values())), CLIP)
    with page(target, survey.name, 15, 6.5) as figure:
        show_row(figure, stacks, survey.unit, "gray_r", limits)


def _levelled_alike(panels: list[Panel]) -> list[Panel]:
    places = np.concatenate([one.across.values for one in panels])
    values = np.concatenate([one.values for one in panels])
    whole = levelled_panel(replace(panels[0], values=values, across=cmp_axis(places)))
    parts = zip(panels, np.split(whole.values, len(panels)), strict=True)
    return [replace(one, values=part, name=whole.name) for one, part in parts]


def draw_repicked(target: Target, survey: Survey, versions: Mapping[str, Repicked]) -> None:
    """A horizon's velocity analysis on each version of the line, with its picks."""
    scale = survey.unit.scale(Quantity.SLOWNESS)
    panels = {f"{name}: σ {one.scatter:.2%}": one.analysis for name, one in versions.items()}
    with page(target, survey.name, 15, 5) as figure:
        row = show_row(figure, panels, survey.unit, "viridis", (0, 1))
        for axes, one in zip(row, versions.values(), strict=True):
            picks = np.where(one.judged, one.horizon.slowness * scale, np.nan)
            axes.plot(one.horizon.cmps, picks, color="black", linewidth=0.8)


def draw_statics(
    target: Target, survey: Survey, found: ResidualStatics, vertical: tuple[Array, Array] | None
) -> None:
    """As in that paper's figures 11 and 12. `vertical` is a model's delay by distance."""
    unit, (start, stop) = survey.unit, found.gate
    length, delay = unit.scale(Quantity.LENGTH), unit.scale(Quantity.DELAY)
    cable = unit.show(found.cable, Quantity.LENGTH)
    parts = {
        "All wavelengths": found.total,
        f"Wavelengths under {cable}": found.short,
        f"Wavelengths over {cable}": found.long,
    }
    with page(target, f"{survey.name}: statics from {start:.3g} to {stop:.3g} s", 10, 8) as figure:
        rows = figure.subplots(len(parts), sharex=True)
        for axes, (title, statics) in zip(rows, parts.items(), strict=True):
            for kind, (y, delays) in zip(STATIC_KINDS, statics.columns, strict=True):
                axes.plot(y * length, delays * delay, linewidth=1, label=f"{kind.title()}s")
            axes.set(title=title, ylabel=unit.label("Delay", Quantity.DELAY))
        if vertical:
            y, delays = vertical
            rows[-1].plot(y * length, delays * delay, "k", label="The model, one way, vertically")
        rows[-1].set_xlabel(unit.label("Distance", Quantity.LENGTH))
        figure.legend(handles=rows[-1].lines, loc="outside lower center", ncols=3, frameon=False)
