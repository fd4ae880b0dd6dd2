"""What the tomography's panes share."""

from moveout.base import Array, Unit
from moveout.base.plots import Picture, colours
from moveout_app.methods.tomography.jobs import Evidence, Outcome, Section
from moveout_app.methods.tomography.run import TomographyRun
from moveout_app.render.model_view import DepthView, Veil
from moveout_app.render.span import Span
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

FORMS = "Velocity", "Anomaly"


class RunPane(Pane):
    """A view of the run's latest outcome."""

    next_step = "Press Run, and this appears."

    def __init__(self, context: Context, title: str, run: TomographyRun) -> None:
        super().__init__(context, title)
        self.run = run
        run.changed.connect(self.refresh)

    def show_outcome(self, outcome: Outcome, state: State) -> None:
        raise NotImplementedError

    def draw(self, state: State) -> None:
        if self.run.outcome:
            self.mark_outdated(self.run.is_outdated)
            self.show_outcome(self.run.outcome, state)
        else:
            self.show_empty("Stacking the beams…" if self.run.is_running else self.next_step)


class EvidencePane(RunPane):
    """A view that needs the rays, which a project does not store."""

    def show_evidence(self, evidence: Evidence, unit: Unit) -> None:
        raise NotImplementedError

    def show_outcome(self, outcome: Outcome, state: State) -> None:
        if outcome.evidence:
            self.reveal()
            self.show_evidence(outcome.evidence, state.unit)
        else:
            self.show_empty("Press Continue to trace the rays of the kept model.")


class VeiledView(DepthView):
    def __init__(self, distance: Span, depth: Span) -> None:
        super().__init__(distance, depth)
        self.veil = Veil(self.plot)

    def show_picture(
        self, picture: Picture, unit: Unit, colour_map: str, veiled: Array | None = None
    ) -> None:
        if veiled is not None and picture is not self.image.picture:
            self.veil.cover(veiled, picture)
        self.draw(picture, unit, colour_map)

    def show_section(self, section: Section, form: str, unit: Unit) -> None:
        if form == FORMS[0]:
            self.show_picture(section.velocity, unit, colours.VELOCITY, section.veiled)
        else:
            self.show_picture(section.anomaly, unit, colours.SIGNED, section.veiled)

    def fit_to_picture(self) -> None:
        if picture := self.image.picture:
            self.plot.across.set_extent(*picture.across)
            self.plot.down.set_extent(0, picture.down[1])
