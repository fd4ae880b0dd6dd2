"""The difference of two velocity fields, and stacks on one grey scale."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Panel, Unit
from moveout.base.plots import (
    Figure,
    Plot,
    amplitude_picture,
    colours,
    picture_plot,
    section_plots_alike,
)

if TYPE_CHECKING:
    from moveout.methods.comparison.difference import FieldComparison
    from moveout.methods.comparison.percentages import PercentageStacks

_LEAST_SCALE = 0.01
"""A smaller difference is not stretched over the whole colour bar, where it would look large."""
_ON_PAPER = (95, 97, 99), (101, 103, 105)


def difference_plot(difference: Panel) -> Plot:
    """Red where the first field is the slower, and blue where it is the faster."""
    picture = amplitude_picture(difference)
    level = max(picture.levels[1] if np.nan_to_num(difference.values).any() else 0, _LEAST_SCALE)
    return picture_plot(replace(picture, levels=(-level, level)), colours.CHANGE)


def comparison_figure(comparison: "FieldComparison", unit: Unit) -> Figure:
    first, second = comparison.names
    stacks = section_plots_alike(
        {f"First: {first}": comparison.stacks[0], f"Second: {second}": comparison.stacks[1]}
    )
    difference = replace(
        difference_plot(comparison.difference), title="The first against the second"
    )
    return Figure("", unit, [stacks, [difference, difference]])


def percentages_figure(stacks: "PercentageStacks", unit: Unit) -> Figure:
    shown = {f"{one}%": stacks.section(one) for row in _ON_PAPER for one in row}
    plots, columns = section_plots_alike(shown), len(_ON_PAPER[0])
    return Figure("", unit, [plots[:columns], plots[columns:]])
