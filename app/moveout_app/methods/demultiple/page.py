"""The Multiples page, where the demultiple is tried on a CMP and then applied to the line."""

from dataclasses import replace

from moveout.base import job
from moveout.earth import Picks
from moveout.methods.conditioning import without_mutes
from moveout.methods.demultiple import (
    demultiple_warnings,
    trial_demultiple,
    with_present_picks,
    with_primaries,
    write_demultipled,
)
from moveout.methods.radon import Demultiple
from moveout_app.methods.demultiple.panes import DEMULTIPLE, FlatPane, RadonPane, SpectrumPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button
from moveout_app.shell.panes.forms import FormsPane, SettingsForm, settings_in
from moveout_app.shell.state.state import State
from moveout_app.shell.window.files import SEGY, Files
from moveout_app.shell.window.workspace import Workspace


class DemultipleSettingsPane(FormsPane):
    """The cut, the switch for the whole line, and in words what is applied and what it misses."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Demultiple")
        self.apply_button = Button("Remove multiples", self._apply)
        self.restore_button = Button("Put them back", self._restore)
        buttons = (
            ("", self.apply_button, "From every gather, on every page, with the present picks."),
            ("", self.restore_button, "Go back to the gathers with their multiples."),
        )
        settings = settings_in(self.store, DEMULTIPLE, "cut", "margin")
        self.add_forms_and_summary(*SettingsForm(settings, after={"margin": buttons}))
        self._warnings: list[str] = []
        self._subscription = self.subscribe_quietly(context.workers.gather, "Radon", self._receive)

    def forget(self) -> None:
        self._warnings = []

    def draw(self, state: State) -> None:
        line, applied = state.session, state.work.processing.demultiple
        present = with_present_picks(line)
        self.apply_button.setText("Use the present picks" if applied else "Remove multiples")
        self.apply_button.setEnabled(bool(present) and present != applied)
        self.restore_button.setEnabled(bool(applied))
        if trial := trial_demultiple(line):
            processing = replace(without_mutes(state.work.processing), demultiple=trial)
            self._subscription.request(job(demultiple_warnings, state.survey, processing))
        else:
            self._warnings = []
        self.reveal()
        warnings = (f"⚠ {text}" for text in self._warnings)
        self.summary.say(_describe_use(applied, present), *warnings)

    def _receive(self, warnings: list[str], _subject: None) -> None:
        self._warnings = warnings
        self.refresh()

    def _apply(self) -> None:
        self._use("Remove multiples", with_present_picks(self.store.state.session))

    def _restore(self) -> None:
        applied = self.store.state.work.processing.demultiple
        self._use("Put multiples back", with_primaries(applied, Picks()))

    def _use(self, text: str, settings: Demultiple) -> None:
        with self.store.editing(text) as line:
            line.set("processing", demultiple=settings)


def _describe_use(applied: Demultiple, present: Demultiple) -> str:
    if not applied:
        flat = " The file's gathers are flat already, so it needs no picks." * present.already_flat
        return f"This is a trial: every other page still has the multiples.{flat}"
    text = "Multiples are removed from every gather, on every page."
    if present != applied:
        text += " That goes by the picks as they were then, which have changed since."
    return text


class MultiplesWorkspace(Workspace):
    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.settings, self.radon = DemultipleSettingsPane(context), RadonPane(context)
        self.whole = FlatPane(context, "NMO gather", "whole")
        self.primaries = FlatPane(context, "Primaries", "primaries")
        self.multiples = FlatPane(context, "Multiples", "multiples")
        self.before, self.after = (SpectrumPane(context, is_after) for is_after in (False, True))
        parts = (self.primaries, 24), (self.multiples, 24), (self.before, -27), (self.after, -27)
        self.arrange(
            [self.settings], ((self.whole, 24), (self.radon, 28), *parts), main=[self.radon]
        )
        self.view("Gathers", "The primaries and the multiples", self.primaries, self.multiples)
        self.view("Spectra", "The velocity spectrum before and after", self.before, self.after)
        self.tools.append(None)
        self.tool(
            "Export primaries…", self._export, "Write the line without its multiples, as SEG-Y",
            when=lambda state: state.work.processing.demultiple,
        )  # fmt: skip

    def _export(self) -> None:
        state = self.store.state
        given = state.survey, state.work.processing, self.files.inputs
        self.files.write("primaries", SEGY, write_demultipled, *given)
