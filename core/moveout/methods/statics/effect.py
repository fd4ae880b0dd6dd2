"""What removing a set of statics does to the stack."""

from dataclasses import dataclass, replace

from moveout.base import Drawable, Panel, Progress, Unit, part
from moveout.base.plots import CLIP, Figure, Plot, section_plots_alike
from moveout.earth import Picks, Statics
from moveout.files import Survey
from moveout.methods.conditioning import Processing
from moveout.methods.stacking import stack
from moveout.methods.statics.gated_line import GatedLine, TimeGate, describe_gain, describe_skips


@dataclass(frozen=True, eq=False)
class StaticsEffect(Drawable):
    """The stack `[cmp, time]` `before` and `after` the `statics` are removed, with the same picks.

    `gain` is the ratio of its power in the `gate`, and `skipped` the points that seem to have
    skipped a cycle; both are measured as for `ResidualStatics`.
    """

    statics: Statics
    before: Panel
    after: Panel
    gate: tuple[float, float]
    gain: float
    skipped: Statics

    @property
    def summary(self) -> str:
        return f"The statics are {describe_gain(self.statics, self.gate, self.gain)}"

    @property
    def warnings(self) -> tuple[str, ...]:
        harm = "These statics weaken the stack. Check that they are this line's, and are delays."
        return (harm,) * (round(self.gain, 2) < 1) + describe_skips(self.skipped)

    def __repr__(self) -> str:
        return f"<StaticsEffect: stack power {self.gain - 1:+.0%}>"

    def _description(self, unit: Unit) -> Figure:
        return Figure("", unit, [effect_plots(self)])


def effect_plots(
    effect: StaticsEffect, is_levelled: bool = True, clip: float = CLIP
) -> tuple[Plot, ...]:
    """The two stacks, with one gain and one grey scale."""
    after = f"After: power {effect.gain - 1:+.0%}"
    stacks = {"Before residual statics": effect.before, after: effect.after}
    return section_plots_alike(stacks, is_levelled, clip)


def statics_effect(
    survey: Survey,
    picks: Picks,
    processing: Processing,
    statics: Statics,
    gate: TimeGate,
    progress: Progress,
) -> StaticsEffect:
    """Stack the line with and without `statics`, whatever statics `processing` holds."""
    line = GatedLine(survey, picks, processing, gate)
    recorded = line.power_as_recorded(part(progress, 0, 0.2))
    power, correlations = line.measure(statics, line.skip_reach, part(progress, 0.2, 0.5))
    before, after = (
        stack(survey, picks, replace(processing, statics=one), progress=part(progress, *share))
        for one, share in ((Statics(), (0.5, 0.75)), (statics, (0.75, 1)))
    )
    return StaticsEffect(
        statics, before, after, line.gate, power / recorded, line.skipped(correlations)
    )
