"""The figures of `correct` and `statics`."""

from collections.abc import Mapping
from pathlib import Path

from moveout import Panel, Survey
from moveout.data.arrays import Array
from moveout.data.statics import KINDS
from moveout.data.units import Quantity
from moveout.processing.statics import ResidualStatics
from moveout_app.cli.canvas import centred_limits, page, show_panel

_CLIP = 0.99


def draw_versions(path: Path, survey: Survey, stacks: Mapping[str, Panel]) -> None:
    """Side by side on one grey scale, as in figure 17 of Toldi's near-surface paper."""
    limits = centred_limits(next(iter(stacks.values())), _CLIP)
    with page(path, survey.name, 15, 6.5) as figure:
        row = figure.subplots(1, len(stacks), sharex=True, sharey=True)
        for axes, (name, section) in zip(row, stacks.items(), strict=True):
            show_panel(axes, section, survey.unit, "gray_r", limits)
            axes.set_title(name)


def draw_statics(
    path: Path, survey: Survey, found: ResidualStatics, vertical: tuple[Array, Array] | None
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
    with page(path, f"{survey.name}: statics from {start:.3g} to {stop:.3g} s", 10, 8) as figure:
        rows = figure.subplots(len(parts), sharex=True)
        for axes, (title, statics) in zip(rows, parts.items(), strict=True):
            for kind, (y, delays) in zip(KINDS, statics.columns, strict=True):
                axes.plot(y * length, delays * delay, linewidth=1, label=f"{kind.title()}s")
            axes.set(title=title, ylabel=unit.label("Delay", Quantity.DELAY))
        if vertical:
            y, delays = vertical
            rows[-1].plot(y * length, delays * delay, "k", label="The model, one way, vertically")
        rows[-1].set_xlabel(unit.label("Distance", Quantity.LENGTH))
        figure.legend(handles=rows[-1].lines, loc="outside lower center", ncols=3, frameon=False)
