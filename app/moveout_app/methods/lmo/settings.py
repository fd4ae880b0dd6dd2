"""How the Snell image is made."""

from moveout.methods.lmo import LmoMethod
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Number, Setting
from moveout_app.shell.panes.forms import SettingsForm, form, scrolling, settings_in
from moveout_app.shell.panes.pane import Pane
from moveout_app.shell.state.state import State

_HINT = (
    "Click a focus to pick it. The grid reads RMS velocity, and the number between two foci is "
    "their interval velocity. Rings mark where the hyperbolic picks should focus."
)


class LmoSettingsPane(Pane):
    has_figure = False

    def __init__(self, context: Context) -> None:
        super().__init__(context, "Settings")
        self.form = SettingsForm(settings_in(self.store, "lmo", but=["p0"]), folded=["Angles"])
        merged = Number(Setting(self.store, "processing", "supergather"))
        gather = form(
            "Gather",
            ("Supergather", merged, "CMPs merged, here and on every page. It fills in offsets."),
        )
        imaging, *others = self.form
        self.column.addWidget(scrolling(imaging, gather, *others, plain_label(_HINT, wrap=True)))

    def draw(self, state: State) -> None:
        self.reveal()
        lmo = state.work.lmo
        has_range = lmo.method is LmoMethod.FIFTEEN_RANGE
        is_used = {
            "vmin": has_range,
            "vmax": has_range,
            "aperture": lmo.limit_angles,
            "filter_stepouts": lmo.method.is_fifteen and not has_range,
            "stepout_frequency": has_range or (lmo.method.is_fifteen and lmo.filter_stepouts),
        }
        for name in is_used:
            self.form[name].setEnabled(is_used[name])
