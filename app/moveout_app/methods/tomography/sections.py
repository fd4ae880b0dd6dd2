"""The tomographic model, its rays' coverage, its image, and the Δw_in model beside it."""

from PySide6.QtWidgets import QHBoxLayout

from moveout.base import Unit
from moveout.base.plots import colours
from moveout_app.methods.tomography import jobs as recipes
from moveout_app.methods.tomography.base import FORMS, EvidencePane, RunPane, VeiledView
from moveout_app.methods.tomography.jobs import Evidence, Outcome, Section
from moveout_app.methods.tomography.run import TomographyRun
from moveout_app.render.span import Span
from moveout_app.render.text import plain_label
from moveout_app.render.view import Gesture, Pointer
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Combo, Tick
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

Spans = tuple[Span, Span]


def _linked_view(pane: Pane, spans: Spans) -> VeiledView:
    """A view whose value is read out under the pointer, and in which a click goes to that CMP."""
    view = VeiledView(*spans)

    def go_to(pointer: Pointer) -> Gesture:
        return Gesture(click=lambda: pane.store.go_to_distance(pointer.x))

    def read_out(pointer: Pointer | None) -> None:
        if pointer and view.image.picture:
            panel = view.image.picture.panel
            value = panel.values[panel.across.nearest(pointer.x), panel.down.nearest(pointer.y)]
            shown = view.plot.unit.show(value, panel.quantity)
            pane.links.readout.emit(f"{view.plot.describe(pointer)}    {panel.name} {shown}")

    pane.watch(view.plot).on_press = go_to
    view.plot.hovered.connect(read_out)
    return view


def _form_choice(pane: Pane, first: str) -> Combo:
    form = Combo(FORMS)
    form.setCurrentText(first)
    form.setToolTip("Total velocity, or the slowness's excess over the background's in per cent.")
    form.activated.connect(pane.refresh)
    pane.controls.addWidget(form)
    return form


class TomographyPane(RunPane):
    next_step = "Press Run to fit a smooth velocity to the line's beam stacks. It needs no picks."

    def __init__(self, context: Context, run: TomographyRun, spans: Spans) -> None:
        super().__init__(context, "Tomographic model", run)
        self.view = _linked_view(self, spans)
        self.column.addWidget(self.view)
        self._marker = self.view.plot.marker()
        self.veil_switch = Tick(
            "Veil the unresolved",
            "Grey where no ray passes, so that the model is only the prior.",
            True,
        )
        self.veil_switch.toggled.connect(self.view.veil.item.setVisible)
        self.controls.addWidget(self.veil_switch)
        self.form = _form_choice(self, FORMS[0])

    def show_outcome(self, outcome: Outcome, state: State) -> None:
        self.reveal()
        self.view.show_section(outcome.section, self.form.currentText(), state.unit)
        self.view.fit_to_picture()
        self.veil_switch.setEnabled(outcome.evidence is not None)
        self._marker.setPos(state.position)
        self.caption.setText(f"{self.title}, kept" if self.run.is_kept else self.title)


class CoveragePane(EvidencePane):
    def __init__(self, context: Context, run: TomographyRun, spans: Spans) -> None:
        super().__init__(context, "Ray coverage", run)
        self.view = _linked_view(self, spans)
        self.column.addWidget(self.view)

    def show_evidence(self, evidence: Evidence, unit: Unit) -> None:
        self.view.show_picture(evidence.coverage, unit, colours.COHERENCE)
        self.view.fit_to_picture()


class ImagePane(EvidencePane):
    def __init__(self, context: Context, run: TomographyRun, spans: Spans) -> None:
        super().__init__(context, "Reflectors imaged by the beams", run)
        self.view = _linked_view(self, spans)
        self.column.addWidget(self.view)

    def show_evidence(self, evidence: Evidence, unit: Unit) -> None:
        self.view.show_picture(evidence.image, unit, colours.GREYS)
        self.view.fit_to_picture()


class TwoMethodsPane(RunPane):
    next_step = "Press Run. The result appears here, beside the Δw_in model."

    def __init__(self, context: Context, run: TomographyRun, spans: Spans) -> None:
        super().__init__(context, "Tomography beside the Δw_in model", run)
        self.views, row = [_linked_view(self, spans) for _ in range(2)], QHBoxLayout()
        headings = "Tomography, grey where no ray passes", "Δw_in, grey where unresolved"
        for view, text in zip(self.views, headings, strict=True):
            heading = plain_label(text)
            heading.setContentsMargins(8, 3, 8, 3)
            view.column.insertWidget(0, heading)
            row.addWidget(view, 1)
        self.column.addLayout(row)
        self.form = _form_choice(self, FORMS[1])
        self._sections: tuple[Section, ...] = ()
        self._subscription = self.subscribe(context.workers.line, "Inverting", self._receive)

    def forget(self) -> None:
        self._sections = ()

    def show_outcome(self, outcome: Outcome, state: State) -> None:
        if not state.work.horizons:
            self.show_empty("There is no Δw_in model. Follow some reflectors in Horizons first.")
            return
        self.show_waiting("Inverting…")
        self._subscription.request(recipes.comparison(state, outcome.section))
        for view, section in zip(self.views, self._sections, strict=False):
            view.show_section(section, self.form.currentText(), state.unit)
        self.views[0].fit_to_picture()

    def _receive(self, sections: tuple[Section, ...], _subject: None) -> None:
        self._sections = sections
        self.refresh()
