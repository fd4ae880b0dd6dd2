"""The wells that the inversion is tied to, and its misties at them."""

from moveout.earth import Well
from moveout.methods.depth_conversion import find_misties
from moveout.methods.inversion import AnyInversion, IteratedInversion
from moveout.methods.wells import boreholes_of
from moveout_app.cli.calls import Call, call
from moveout_app.methods.inversion.model import InversionPane
from moveout_app.methods.wells.tables import WellTables
from moveout_app.shell.panes.context import Context
from moveout_app.shell.state.state import State
from moveout_app.shell.window.files import Files


class TiesPane(InversionPane):
    has_figure = False

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, "Wells")
        self.tables = WellTables(self, files)
        self._wells: tuple[Well, ...] = ()

    def command(self) -> Call:
        return call("wells", velocity="anomaly")

    def draw(self, state: State) -> None:
        if not self.tables.follow(state):
            self.forget()
        elif not state.work.horizons:
            self.forget()
            self.tables.show_misties((), "The misties appear once there are horizons.")
        elif self._iterations.follow(state):
            self.tables.summary.setText("Inverting…")
        elif self.inversion and state.work.wells != self._wells:  # One that is not inverted.
            self.show_inversion(self.inversion)

    def show_inversion(self, inversion: AnyInversion) -> None:
        self._wells = self.store.state.work.wells
        if isinstance(inversion, IteratedInversion):
            holes = boreholes_of(self.store.state.session)
            self.tables.show_misties(find_misties(holes, inversion.earth, inversion.horizons))
        else:
            self.tables.show_misties((), "Toldi's single step uses no wells, and finds no depths.")
