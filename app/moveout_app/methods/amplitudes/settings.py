"""The amplitudes' settings, and every reflector's result in words."""

from moveout.base import MoveoutError
from moveout_app.methods.amplitudes.base import AmplitudePane, ChosenReflector
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.forms import FormsPane, SettingsForm, settings_in
from moveout_app.shell.state.state import State

_GESTURES = (
    "Click a reflection on the image to follow it, starting with the shallowest. Drag its curve or "
    "a point to move it, and right-click to delete it. Shift-click adds a point."
)


class AmplitudeSettingsPane(AmplitudePane, FormsPane):
    """Its controls are the way out of most errors, so it tells those below them."""

    has_command = False

    def __init__(self, context: Context, selection: ChosenReflector) -> None:
        super().__init__(context, selection, "Settings")
        self.add_forms_and_summary(*SettingsForm(settings_in(self.store, "amplitudes")))

    def draw(self, state: State) -> None:
        self.reveal()
        if state.work.amplitudes.reflectors:
            super().draw(state)
        else:
            self.show_lack(_GESTURES)

    def draw_shot(self, state: State) -> None:
        self.measure()
        if not (analysis := self.analysis):
            return
        layers = (f"{k}. {one.describe(state.unit)}" for k, one in enumerate(analysis.estimates, 1))
        self.summary.say(*layers, analysis.wavelet.describe(), *analysis.wavelet.warnings)

    def show_lack(self, next_step: str) -> None:
        self.forget()
        self.show_empty(next_step)
        self.reveal()
        self.summary.say(next_step)

    def show_error(self, error: MoveoutError) -> None:
        self.analysis = None
        self.reveal()
        self.summary.say(str(error))
