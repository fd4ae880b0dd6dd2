"""The Browse page, where traces are looked at, filtered and killed."""

from functools import partial

from moveout.base import job
from moveout.methods.conditioning import DEFAULT_RATIO, KilledTraces, describe_kills, write_kills
from moveout_app.methods.conditioning.browser import AmplitudeSpectrumPane, BrowserPane
from moveout_app.methods.conditioning.killing import import_kills, kill_by_amplitude, set_killed
from moveout_app.methods.datum.panes import DatumSettingsPane, ProfilesPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button, SpinBox
from moveout_app.shell.panes.forms import FormsPane, SettingsForm, form, settings_in
from moveout_app.shell.state.state import State
from moveout_app.shell.window.files import CSV, Files
from moveout_app.shell.window.workspace import Workspace


class ConditioningPane(FormsPane):
    """The filters, the ways to kill traces, and in words which are killed."""

    needs_cmps = False

    def __init__(self, context: Context, browser: BrowserPane) -> None:
        super().__init__(context, "Conditioning")
        store = self.store
        filters = settings_in(
            store, "processing", "low_cut", "high_cut", "decon_length", "decon_gap"
        )
        self.ratio = SpinBox(1.5, 1000, 1)
        self.ratio.setValue(DEFAULT_RATIO)
        self.test_button = Button(
            "Kill by amplitude", lambda: kill_by_amplitude(context, self.ratio.value())
        )
        self.gather_button = Button("Kill or restore this gather", browser.kill_gather)
        self.restore_button = Button(
            "Restore all", lambda: set_killed(store, "Restore all traces", KilledTraces())
        )
        kills = form(
            "Kills",
            ("Ratio", self.ratio, "A trace fails if this many times louder or weaker than others."),
            ("", self.test_button, "Test the whole line, and kill the traces that fail."),
            ("", self.gather_button, "Every trace of the shot, receiver or offset in view."),
            ("", self.restore_button, "Bring back every killed trace."),
        )
        self.add_forms_and_summary(*SettingsForm(filters, titles={"Processing": "Filters"}), kills)
        self._subscription = self.subscribe_quietly(context.workers.line, "Kills", self._receive)

    def draw(self, state: State) -> None:
        self.reveal()
        killed = state.work.processing.killed
        self.test_button.setEnabled(not state.survey.problem)
        self.restore_button.setEnabled(bool(killed))
        if killed:
            self._subscription.request(job(describe_kills, state.survey, killed))
        else:
            self._subscription.reset()
            self.summary.say("No trace is killed. To kill some by hand, tick Kill and click them.")

    def _receive(self, described: str, _subject: None) -> None:
        self.summary.say(f"Killed for every method: {described}.")


class BrowseWorkspace(Workspace):
    has_navigator = False

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.browser = BrowserPane(context)
        self.conditioning = ConditioningPane(context, self.browser)
        self.frequencies = AmplitudeSpectrumPane(context, self.browser)
        self.datum, self.profiles = DatumSettingsPane(context), ProfilesPane(context)
        row = (self.browser, 68), (self.frequencies, 32), (self.profiles, -100)
        self.arrange([self.conditioning, self.datum], row)
        traces = self.browser, self.frequencies, self.conditioning
        self.view("Traces", "The traces, by shot, receiver or offset", *traces)
        tip = "Elevations and field statics along the line, and the datum"
        self.datum_view = self.view("Datum", tip, self.profiles, self.datum)
        self.tools.append(None)
        self.toggle("Spectrum", self.frequencies)
        self.tools.append(None)
        importing = partial(import_kills, self.store, files)
        self.tool("Import kills…", importing, "Read the traces to kill from a table")
        self.tool(
            "Export kills…", self._export_kills, "Write the killed traces as CSV",
            when=lambda state: state.work.processing.killed,
        )  # fmt: skip

    def step(self, direction: int) -> None:
        self.browser.step(direction)

    def _export_kills(self) -> None:
        state = self.store.state
        given = state.survey, state.work.processing.killed, self.files.inputs
        self.files.write("kills", CSV, write_kills, *given)
