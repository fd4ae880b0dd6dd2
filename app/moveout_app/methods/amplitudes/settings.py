"""The amplitudes' settings, and every reflector's result in words."""

from moveout.base import Job, MoveoutError, Quantity
from moveout.methods.amplitudes.results import describe, describe_wavelet, wavelet_doubts
from moveout.methods.amplitudes.settings import MOST_SHOTS
from moveout_app.methods.amplitudes.base import AmplitudePane, Selection
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import AUTOMATIC, Number
from moveout_app.shell.panes.forms import Summary, form
from moveout_app.shell.state.state import State

_GESTURES = (
    "Click a reflection on the image to follow it, starting with the shallowest. Drag its curve or "
    "a point to move it, and right-click to delete it. Shift-click adds a point."
)


class AmplitudeSettingsPane(AmplitudePane):
    """Its controls are the way out of most errors, so it tells those below them."""

    has_figure = False

    def __init__(self, context: Context, selection: Selection) -> None:
        super().__init__(context, selection, "Settings")

        def density(name: str, zero: str) -> Number:
            return Number(self.store, "amplitudes", name, Quantity.DENSITY, (0, 25), 0.1, 3, zero)

        shots = Number(self.store, "amplitudes", "shots", Quantity.NUMBER, (1, MOST_SHOTS), 2)
        known = Number(
            self.store,
            "amplitudes",
            "known_velocity",
            Quantity.VELOCITY,
            (0, 1e5),
            100,
            0,
            "unknown",
        )
        general = form(
            "Fit",
            ("Shots pooled", shots, "How many shots, round the one shown, give points to the fit."),
            (
                "Top density",
                density("density", AUTOMATIC),
                "Above the first reflector. By default the drawn top layer's, or 1.",
            ),
        )
        wavelet = form(
            "Below the first reflector",
            (
                "Known velocity",
                known,
                "It sets the wavelet's scale and phase, which else come from the direct arrival.",
            ),
            (
                "Known density",
                density("known_density", "unknown"),
                "With the known velocity, it sets the scale far better.",
            ),
        )
        self.summary = Summary()
        self.column.setContentsMargins(4, 0, 4, 4)
        self.column.setSpacing(4)
        for widget in (general, wavelet, self.summary):
            self.column.addWidget(widget)

    def draw(self, state: State) -> None:
        self.reveal()
        if state.work.amplitudes.reflectors:
            super().draw(state)
        else:
            self.show_lack(_GESTURES)

    def draw_shot(self, state: State, planned: Job) -> None:
        self.measure()
        if not (analysis := self.analysis):
            return
        layers = (
            f"{k}. {describe(one, state.unit)}" for k, one in enumerate(analysis.estimates, 1)
        )
        self.summary.say(
            *layers, describe_wavelet(analysis.wavelet), *wavelet_doubts(analysis.wavelet)
        )

    def show_lack(self, next_step: str) -> None:
        self.forget()
        self.show_empty(next_step)
        self.reveal()
        self.summary.say(next_step)

    def show_error(self, error: MoveoutError) -> None:
        self.analysis = None
        self.reveal()
        self.summary.say(str(error))
