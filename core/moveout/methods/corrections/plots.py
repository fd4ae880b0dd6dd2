"""The line uncorrected, and after static and dynamic corrections, side by side."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from moveout.base import Panel, cmp_axis
from moveout.base.plots import (
    CLIP,
    Curve,
    Plot,
    amplitude_picture,
    colours,
    levelled_panel,
    picture_plot,
    signed_picture,
    where,
)

if TYPE_CHECKING:
    from moveout.methods.corrections.comparison import AnalysisComparison, SectionComparison


def compared_section_plots(
    sections: "SectionComparison", is_levelled: bool = True, clip: float = CLIP
) -> tuple[Plot, ...]:
    """The uncorrected, static and dynamic sections."""
    return section_plots_alike(sections.by_title, is_levelled, clip)


def section_plots_alike(
    by_title: Mapping[str, Panel], is_levelled: bool, clip: float
) -> tuple[Plot, ...]:
    """Sections with one gain and one grey scale, so that a stronger event looks stronger."""
    panels = _levelled_alike([*by_title.values()]) if is_levelled else [*by_title.values()]
    pictures = [amplitude_picture(panel, clip) for panel in panels]
    return tuple(
        picture_plot(
            replace(picture, levels=pictures[0].levels),
            colours.GREYS,
            title=title,
            has_bar=picture is pictures[-1],
        )
        for title, picture in zip(by_title, pictures, strict=True)
    )


def compared_analysis_plots(analyses: "AnalysisComparison") -> tuple[Plot, ...]:
    """Three velocity analyses of a horizon, each under the picks that are judged."""
    return tuple(
        picture_plot(
            replace(signed_picture(one.analysis), levels=(0, 1)),
            colours.COHERENCE,
            Curve(one.horizon.cmps, where(one.judged, one.horizon.slowness), colours.OUTLINE, 1.2),
            title=f"{title}: σ {one.scatter:.2%}, noise {one.noise:.2%}",
            has_bar=one is analyses.dynamic,
        )
        for title, one in analyses.by_title.items()
    )


def _levelled_alike(panels: list[Panel]) -> list[Panel]:
    places = np.concatenate([one.across.values for one in panels])
    values = np.concatenate([one.values for one in panels])
    whole = levelled_panel(replace(panels[0], values=values, across=cmp_axis(places)))
    parts = np.split(whole.values, len(panels))
    return [replace(panels[0], values=part, name=whole.name) for part in parts]
