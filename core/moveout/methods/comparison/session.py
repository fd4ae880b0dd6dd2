"""A session's comparisons of velocity fields."""

from moveout.base import Job, MoveoutError, job, refusal, together
from moveout.earth import OWN_PICKS, Picks, field_title, picks_named
from moveout.methods.comparison.difference import FieldComparison, velocity_difference
from moveout.methods.comparison.percentages import PercentageStacks, percentage_stacks
from moveout.methods.field import FieldSession
from moveout.methods.part import result
from moveout.methods.picking import stacking_picks


class ComparisonSession(FieldSession):
    @result
    def compare(
        self, other: str | Picks, first: str | Picks = OWN_PICKS, interval: bool = False
    ) -> Job[FieldComparison]:
        """The `difference` of the line's velocities from an `other` field's, and both `stacks`.

        A field is a name in the catalogue, or picks. `first` takes the place of the line's own.
        The difference is a fraction, of stacking velocities or else of Dix's `interval` ones.

        >>> line.picks = {40: [(0.4, 2000), (0.7, 2100)]}
        >>> line.keep("by hand", "picks")
        >>> picks = line.auto_pick()
        >>> line.compare("by hand").plot()
        """
        try:
            lines = [with_field(self, one) for one in (first, other)]
        except MoveoutError as error:
            return refusal(str(error))
        stacks = together(*(line.stack.job() for line in lines))
        names = field_title(first), field_title(other)
        sections = (line.velocity_section.job(interval) for line in lines)
        return job(FieldComparison, names, job(velocity_difference, *sections), stacks)

    @result
    def percentage_stacks(self) -> Job[PercentageStacks]:
        """The line stacked at 95, 96 … 105 % of its velocities: `values[percentage, cmp, time]`.

        >>> line.percentage_stacks().section(102).plot()
        """
        processing = self.work.processing.for_products
        return job(percentage_stacks, self.survey, stacking_picks(self), processing)


def with_field(line: ComparisonSession, field: str | Picks) -> ComparisonSession:
    """A copy of the session whose picks are these, or those of this name in the catalogue."""
    other = line.copy()
    other.picks = picks_named(line.work, field)
    return other
