"""Edits of many picks: choose one, see it on the section, and apply it as one step of undo."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QWidget

from moveout.base import Job, MoveoutError, Unit, declarations, with_labels
from moveout.base.plots import colours
from moveout.methods.editing import EDITS, EditedPicks, EditKind, EditSettings
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button, Combo
from moveout_app.shell.panes.forms import FormsPane, SettingsForm, form
from moveout_app.shell.state.state import State
from moveout_app.shell.workers.threads import Subscription

_KINDS: tuple[EditKind | None, ...] = (
    None, "despike", "smooth", "scale", "delete", "resample", "snap", "refine", "fit-dix",
)  # fmt: skip
_WARNING_STYLE = (
    f"QLabel {{ background: {colours.VERDICTS['fail']}; color: black; border-radius: 3px; "
    "padding: 4px }"
)
_NEXT_STEP = (
    "Choose an edit to see it on the section. It takes every pick, unless you drag a range there, "
    "or a lasso with Shift."
)


class _Option:
    """One of the edits' settings. They are a tool's, and so outside the project and undo."""

    def __init__(self, pane: "EditPane", name: str) -> None:
        self._pane, self.declared = pane, declarations(EditSettings)[name]

    @property
    def value(self) -> Any:
        return getattr(self._pane.settings, self.declared.name)

    @property
    def unit(self) -> Unit:
        return self._pane.store.state.unit

    def set(self, value: Any) -> None:
        self._pane.settings = replace(self._pane.settings, **{self.declared.name: value})
        self._pane.refresh()

    def follow(self, show: Callable[[], None]) -> None:
        self._pane.followers.append(show)


class EditPane(FormsPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Edit")
        self.settings = EditSettings()
        self.followers: list[Callable[[], None]] = []
        self._job: Job | None = None
        self._edited: EditedPicks | None = None
        # Not on the line's worker, where a long edit would hold up the section.
        self._previews = Subscription(context.workers.task, "Editing", self._receive, self._fail)
        self.choice = Combo(EDITS[kind].title if kind else "Choose…" for kind in _KINDS)
        self.choice.activated.connect(lambda _: self._choose(self.choice.currentIndex()))
        self.options = SettingsForm(_Option(self, name) for name in declarations(EditSettings))
        (self._options_box,) = self.options.groups.values()
        self._options_box.setTitle("")
        self.warning = plain_label(wrap=True)
        self.warning.setStyleSheet(_WARNING_STYLE)
        self.apply_button = Button("Apply", self._apply, "Make this edit, as one step of undo.")
        self.cancel_button = Button("Cancel", lambda: self._choose(0), "End the preview.")
        buttons = QWidget()
        row = QHBoxLayout(buttons)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.apply_button)
        row.addWidget(self.cancel_button)
        chooser = form("", ("Edit", self.choice, "What to do to the selected picks."))
        self.add_forms_and_summary(chooser, self._options_box, buttons, self.warning)
        self.warning.hide()

    @property
    def kind(self) -> EditKind | None:
        return _KINDS[self.choice.currentIndex()]

    def draw(self, state: State) -> None:
        self.reveal()
        self._show_options()
        if not self.kind:
            self._say(_NEXT_STEP)
            return
        own = {name: getattr(self.settings, name) for name in EDITS[self.kind].settings}
        job = state.session.preview_edit.job(self.kind, state.region, **own)
        if job != self._job:
            self._job = job
            self._say(EDITS[self.kind].help, "Working…")
            self._previews.request(job, job)  # As its own subject, no older result passes for it.

    def forget(self) -> None:
        self.settings = EditSettings()
        self.choice.setCurrentIndex(0)
        self._stop()

    def set_in_front(self, is_in_front: bool) -> None:
        super().set_in_front(is_in_front)
        if not is_in_front:
            self._choose(0)

    def hideEvent(self, event: QHideEvent) -> None:
        """With no Apply in sight, a preview would pass for the field itself."""
        if not event.spontaneous():
            self._choose(0)

    def _show_options(self) -> None:
        wanted = EDITS[self.kind].settings if self.kind else ()
        rows: QFormLayout = self._options_box.layout()
        for name, control in self.options.controls.items():
            rows.setRowVisible(control, name in wanted)
        self._options_box.setVisible(bool(wanted))
        self.cancel_button.setEnabled(bool(self.kind))
        for show in self.followers:
            show()

    def _choose(self, index: int) -> None:
        self.choice.setCurrentIndex(index)
        self._stop()
        if self.store.has_line:
            self.store.update(preview=None)
        self.refresh()

    def _stop(self) -> None:
        self._previews.reset()
        self._job = None

    def _say(
        self, *paragraphs: str, warnings: tuple[str, ...] = (), edited: EditedPicks | None = None
    ) -> None:
        """Apply is offered only with the account of the edit that it would make."""
        self._edited = edited
        self.summary.say(*paragraphs)
        self.warning.setText(with_labels("\n\n".join(warnings)))
        self.warning.setVisible(bool(warnings))
        self.apply_button.setEnabled(bool(edited and edited.picks != self.store.state.work.picks))

    def _receive(self, edited: EditedPicks, _job: Job) -> None:
        assert self.kind
        about = EDITS[self.kind].help
        self._say(about, edited.summary, *edited.notes, warnings=edited.warnings, edited=edited)
        self.store.update(preview=edited.picks)

    def _fail(self, error: MoveoutError) -> None:
        self._say(str(error))
        self.store.update(preview=None)

    def _apply(self) -> None:
        kind, edited = self.kind, self._edited
        if not (kind and edited):
            return
        self._choose(0)
        with self.store.editing(EDITS[kind].title) as line:
            line.picks = edited.picks
        self.store.said.emit(f"{EDITS[kind].title}: {edited.summary}")
