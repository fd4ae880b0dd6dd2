"""The migration's models, grid, operator and band, and how its images are shown."""

from PySide6.QtWidgets import QWidget

from moveout.base import Job, MoveoutError, Quantity
from moveout.methods.depth_model.settings import ModelSource
from moveout.methods.migration.gathers import GatherKind
from moveout.methods.migration.line import Migration
from moveout_app.methods.depth_model.choice import SourceChoice
from moveout_app.methods.migration.viewing import PlannedPane, Viewing
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import AUTOMATIC, Combo, Number, SpinBox, Switch
from moveout_app.shell.panes.forms import Folded, Row, form, scrolling
from moveout_app.shell.state.state import State

_SECOND = *ModelSource, None
_KINDS = {GatherKind.OFFSET: "By offset", GatherKind.SHOT: "By shot"}


class MigrationSettingsPane(PlannedPane):
    """A box that is left to the data shows the value that it took."""

    has_figure = False

    def __init__(self, context: Context, viewing: Viewing) -> None:
        super().__init__(context, "Settings", viewing)
        self._open: dict[str, tuple[Number, Quantity]] = {}
        self.source_choice = SourceChoice(self.store)
        self.second = Combo(one.title if one else "Kept model" for one in _SECOND)
        self.second.activated.connect(lambda index: viewing.set(second=_SECOND[index]))
        self.kind = Combo(_KINDS.values())
        self.kind.activated.connect(lambda index: viewing.set(kind=list(_KINDS)[index]))
        self.agc = SpinBox(0, 1e6, 1, 500)
        self.agc.name_zero("off")
        self.agc.valueChanged.connect(
            lambda shown: viewing.set(chosen_agc=shown * self.store.state.unit.metres)
        )
        groups = self._looks, self._grid, self._operator, self._band, self._tables
        self.column.addWidget(scrolling(*(group() for group in groups)))

    def draw(self, state: State) -> None:
        self.reveal()
        self.second.setCurrentIndex(_SECOND.index(self.viewing.second))
        self.agc.display(self.viewing.agc, state.unit, Quantity.LENGTH)
        if self.plan(state):
            super().draw(state)

    def draw_planned(self, state: State, plan: Job, migration: Migration) -> None:
        for name, (box, quantity) in self._open.items():
            value = state.unit.show(getattr(migration.operator.settings, name), quantity)
            if not box.value():
                box.show_automatic(value)

    def show_error(self, error: MoveoutError) -> None:
        """The other panes say what is wrong. This one stays in reach, to mend it."""

    def _automatic(self, name: str, quantity: Quantity, step: float) -> Number:
        box = Number(self.store, "imaging", name, quantity, (0, 1e6), step, 2, AUTOMATIC)
        self._open[name] = box, quantity
        return box

    def _length(self, label: str, name: str, step: float, tip: str) -> Row:
        return label, self._automatic(name, Quantity.LENGTH, step), tip

    def _angle(self, label: str, name: str, tip: str) -> Row:
        return label, Number(self.store, "imaging", name, Quantity.ANGLE, (1, 90), 5), tip

    def _looks(self) -> QWidget:
        return form(
            "Models and display",
            ("Model", self.source_choice, "The velocity model. The Velocity page shows it."),
            ("Second", self.second, "The model that Compare puts beside it."),
            ("Gathers", self.kind, "What each trace of an image gather is made from."),
            ("AGC", self.agc, "The window of a gain in depth, for display only."),
        )

    def _grid(self) -> QWidget:
        return form(
            "Image",
            self._length("Depth", "depth", 500, "By default, as deep as the record reaches."),
            self._length("Depth step", "depth_step", 5, "By default, what the band needs."),
            self._length("Trace step", "distance_step", 5, "By default, the CMP spacing."),
        )

    def _operator(self) -> QWidget:
        store = self.store
        return Folded(
            "Operator",
            self._length("Aperture", "aperture", 500, "To either side of each trace's midpoint."),
            self._angle("Dip limit", "dip_limit", "The steepest reflector that is imaged."),
            self._angle("Angle limit", "angle_limit", "The widest incidence: a stretch mute."),
            (
                "Taper",
                Number(store, "imaging", "taper", Quantity.FRACTION, (0, 100), 5),
                "The share of the three limits above over which the weight falls to zero.",
            ),
            (
                "",
                Switch(store, "imaging", "anti_alias", "Anti-aliasing"),
                "Leave out the frequencies that the receivers' spacing aliases on steep rays.",
            ),
            (
                "",
                Switch(store, "imaging", "mute_direct", "Mute the direct wave"),
                "And everything before it. Its speed is that at the top of the model.",
            ),
            (
                "Mute length",
                self._automatic("mute_length", Quantity.DELAY, 10),
                "How long after the direct wave the mute ends; by default one period.",
            ),
        )

    def _band(self) -> QWidget:
        corners = (
            ("Low cut", "low_cut", "Nothing passes below this."),
            ("Low pass", "low_pass", "All passes from here…"),
            ("High pass", "high_pass", "…up to here."),
            ("High cut", "high_cut", "Nothing passes above this."),
        )
        rows = (
            (label, self._automatic(name, Quantity.FREQUENCY, 2), tip)
            for label, name, tip in corners
        )
        return Folded("Trapezoid band-pass", *rows)

    def _tables(self) -> QWidget:
        memory = Number(self.store, "imaging", "table_megabytes", Quantity.NUMBER, (1, 65536), 64)
        return Folded(
            "Traveltime tables",
            self._length("Smoothing", "smoothing", 20, "Of the model, as the rays see it."),
            ("Memory, MB", memory, "For each thread. With less, tables lie further apart."),
        )
