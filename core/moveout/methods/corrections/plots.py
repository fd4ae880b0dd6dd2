"""The line uncorrected, and after static and dynamic corrections, side by side."""

from dataclasses import replace
from typing import TYPE_CHECKING

from moveout.base.plots import (
    CLIP,
    Curve,
    Plot,
    colours,
    picture_plot,
    section_plots_alike,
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
