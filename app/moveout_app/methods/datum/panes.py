"""The datum's settings, and the profiles of elevation and statics."""

from dataclasses import replace
from typing import Any

from moveout.base import Job, MoveoutError, job
from moveout.files import Survey
from moveout.methods.datum import with_datum
from moveout.methods.field_statics import FieldStatics, datum_plots
from moveout.session import Work
from moveout_app.render.view import PlotView
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Setting, declared_in
from moveout_app.shell.panes.forms import FormsPane, SettingsForm
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_GROUP = "processing.datum"


class _DatumSetting(Setting):
    """It is changed on a worker, since that may read gathers, and moves every pick."""

    def __init__(self, context: Context, name: str) -> None:
        super().__init__(context.store, _GROUP, name)
        self._tasks = context.tasks
        if self.declared.is_optional:  # The data fill it in, and the box shows what they gave.
            self.declared = replace(self.declared, is_optional=False, unset="")

    @property
    def value(self) -> Any:
        return super().value or 0

    def set(self, value: Any, gesture: object = None) -> bool:
        def make_job() -> Job:
            state = self.store.state
            return job(_changed, state.survey, state.work, self.declared.name, value)

        def adopt(works: tuple[Work, Work]) -> None:
            if works[0] == self.store.state.work:
                self.store.edit("Change datum", works[1])
            else:  # A pick that was made meanwhile must move too.
                self.set(value)

        def refuse(error: MoveoutError) -> None:
            self.store.refused.emit(str(error))
            self.store.changed.emit()

        self._tasks.start("Changing the datum", make_job, adopt, refuse)
        return True


def _changed(survey: Survey, work: Work, name: str, value: Any) -> tuple[Work, Work]:
    return work, with_datum(survey, work, **{name: value})


class DatumSettingsPane(FormsPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Datum")
        self.form = SettingsForm(_DatumSetting(context, name) for name in declared_in(_GROUP))
        self.add_forms_and_summary(*self.form)
        self._statics = self.subscribe(context.workers.line, "Field statics", self._receive)

    def draw(self, state: State) -> None:
        self.reveal()
        self._statics.request(state.session.field_statics.job())

    def _receive(self, statics: FieldStatics, _subject: None) -> None:
        unit = statics.survey.unit
        times = (
            f"Gathers, picks and horizons count time from {statics.floating.describe(unit)}, and "
            f"the stack from {statics.flat.describe(unit)}."
        )
        applied = f"Applied: {statics.describe()}." if statics else "No field statics are applied."
        self.summary.say(applied, times * bool(statics), *(f"⚠ {one}" for one in statics.warnings))


class ProfilesPane(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Elevations and field statics")
        views = (PlotView(self.links.cmp, runs_down=False, wheel="x") for _ in range(2))
        self.plots = [self.add_plot(view) for view in views]
        self.mark_cmp(*self.plots)
        self._statics = self.subscribe(context.workers.line, "Field statics", self._receive)

    def draw(self, state: State) -> None:
        self._statics.request(state.section.session.field_statics.job(), state.line)

    def _receive(self, statics: FieldStatics, _subject: object) -> None:
        self.caption.setText(self.store.state.titled(self.title))
        if not (statics or statics.topography.is_stated):
            self.show_empty(
                "The line has no elevations or statics to show. A geometry table can give them, "
                "under File ▸ Import options."
            )
            return
        for view, plot in zip(self.plots, datum_plots(statics), strict=True):
            view.draw(plot, statics.survey.unit)
