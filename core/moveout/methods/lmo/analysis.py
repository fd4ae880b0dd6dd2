"""All that LMO finds at one CMP: the Snell image, its foci, and any iteration or comparison."""

from dataclasses import dataclass, replace

from moveout.base import Drawable, Unit, counted, place_name
from moveout.base.plots import Figure
from moveout.earth import VelocityFunction
from moveout.methods.lmo.comparison import FociComparison
from moveout.methods.lmo.foci import FocusReading, interpret_all_foci, stacking_function
from moveout.methods.lmo.image import SnellImage
from moveout.methods.lmo.iteration import LmoRound
from moveout.methods.lmo.plots import comparison_plot, round_plot, snell_picture, snell_plot
from moveout.methods.lmo.settings import Focus, SnellDisplay


@dataclass(frozen=True, eq=False)
class LmoAnalysis(Drawable):
    """A CMP's Snell `image`, and its `foci` by p₀.

    `rounds` are those of the iteration, if any. `comparison` is None unless p₀ are compared.
    """

    cmp: int
    image: SnellImage
    foci: dict[float, list[Focus]]
    rounds: tuple[LmoRound, ...]
    comparison: FociComparison | None

    @property
    def readings(self) -> list[FocusReading]:
        """Each focus with its velocities in m/s, its time and its depth, by p₀ and then by τ."""
        foci = (focus for own in self.foci.values() for focus in own)
        return interpret_all_foci(foci, self.image.plan.dip)

    @property
    def function(self) -> VelocityFunction:
        """The stacking velocities of the last round, or else of the image's foci."""
        if self.rounds:
            return self.rounds[-1].trial
        return stacking_function(self.foci[self.image.plan.p0])

    def figure(self, unit: Unit, display: SnellDisplay = SnellDisplay.ENVELOPE) -> Figure:
        """The image, and beside it the last round and the comparison."""
        plan, picture = self.image.plan, snell_picture(self.image, display)
        plots = [snell_plot(picture, plan, unit, self.foci[plan.p0], plan.function)]
        if self.rounds:
            last = self.rounds[-1]
            plots.append(round_plot(snell_picture(last.image, display), last, unit))
        if self.comparison:
            drawn = comparison_plot(self.comparison, unit).within(picture.across, picture.down)
            plots.append(replace(drawn, title="Foci at each p₀"))
        return Figure("", unit, [plots], size=(6 * len(plots), 8))

    def _description(self, unit: Unit) -> Figure:
        return self.figure(unit)

    def __repr__(self) -> str:
        counts = (f"{len(own)} at p₀ {p0:.3g} s/m" for p0, own in sorted(self.foci.items()))
        rounds = f", after {counted(len(self.rounds) - 1, 'round')}" * bool(self.rounds)
        return f"LmoAnalysis({place_name(self.cmp)}, foci: {', '.join(counts)}{rounds})"
