"""What is explored: the line's own inversion, or a geometry typed in."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QFrame,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from moveout.base import MoveoutError, Quantity, Unit
from moveout.methods.explorer import design
from moveout.methods.inversion.stretch import describe_span
from moveout_app.methods.explorer.exploration import Source
from moveout_app.methods.explorer.explorer import Explorer
from moveout_app.methods.inversion.settings import stretch_choice
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import AUTOMATIC, Combo, SpinBox
from moveout_app.shell.panes.forms import form
from moveout_app.shell.panes.pane import Pane

_LENGTH, _COUNT, _SHARE = Quantity.LENGTH, Quantity.NUMBER, Quantity.FRACTION


class _Field(SpinBox):
    """Shows an SI value in the explorer's unit, and hands back what is typed in SI."""

    def __init__(
        self,
        explorer: Explorer,
        read: Callable[[], float],
        write: Callable[[float], None],
        quantity: Quantity,
        limits: tuple[float, float],
        step: float,
    ) -> None:
        super().__init__(*limits, 0 if quantity is _COUNT else 2, step)
        self._explorer, self._read, self._write, self._quantity = explorer, read, write, quantity
        self.setFixedWidth(104)
        self.valueChanged.connect(self._commit)

    def show_value(self) -> None:
        self.display(self._read(), self._explorer.unit, self._quantity)

    def _commit(self, shown: float) -> None:
        scale = self._explorer.unit.scale(self._quantity)
        self._write(round(shown) if self._quantity is _COUNT else shown / scale)


class ExplorerSettingsPane(Pane):
    has_figure = False

    def __init__(self, context: Context, explorer: Explorer) -> None:
        super().__init__(context, "Explore")
        self.explorer = explorer
        self._fields: list[_Field] = []
        self.source = Combo((one.value for one in Source), "The operator that is decomposed.")
        self.source.activated.connect(self._change_source)
        self._typed = self._geometry(), self._test_data()
        self.stretch = stretch_choice(self.store)
        self._note = plain_label(wrap=True)
        self._note.setMargin(4)
        page, scroll = QWidget(), QScrollArea(widgetResizable=True)
        layout = QVBoxLayout(page)
        layout.setContentsMargins(4, 0, 4, 0)
        layout.setSpacing(4)
        for part in (self.source, self._solution(), *self._typed, self.stretch, self._note):
            layout.addWidget(part)
        layout.addStretch()
        scroll.setWidget(page)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setMinimumWidth(page.minimumSizeHint().width())
        self.column.addWidget(scroll)
        explorer.changed.connect(self.refresh)
        explorer.counted.connect(self._show_results)

    def refresh(self) -> None:
        explorer, settings = self.explorer, self.explorer.settings
        self.source.setCurrentText(explorer.source.value)
        self.unit.setCurrentIndex(list(Unit).index(settings.unit))
        self.damped.setChecked(settings.is_damped)
        depths = (round(depth / settings.unit.metres, 2) for depth in settings.design.depths)
        self.depths.setText(", ".join(f"{depth:.10g}" for depth in depths))
        self._show_results()
        for part in self._typed:
            part.setVisible(explorer.source is Source.TYPED)

    def _show_results(self) -> None:
        """What may change when the singular values arrive."""
        explorer = self.explorer
        for field in self._fields:
            field.show_value()
        self._note.setVisible(explorer.is_of_line)
        if not explorer.is_of_line:
            self.stretch.hide()
            return
        settings = self.store.state.work.inversion
        self.stretch.setVisible(bool(explorer.stretch or settings.examine_at))
        notes = [
            "The damping is that of your inversion. Its layers, cut-off and options are set on "
            "the Invert page. Truncating here does not change it."
        ]
        if explorer.stretch:
            notes.insert(
                0,
                "The line is too long to decompose whole. This is the stretch "
                f"{describe_span(explorer.stretch, explorer.unit)}, as if the picks ended there.",
            )
        if settings.focus:
            notes.append("Focusing is not linear: this is its first, smoothed, step.")
        self._note.setText("\n\n".join(notes))

    def _solution(self) -> QWidget:
        explorer = self.explorer
        damping = _Field(
            explorer, lambda: explorer.damping, explorer.set_damping, _SHARE, (0.01, 100), 1
        )
        kept = _Field(
            explorer, lambda: explorer.kept, lambda n: explorer.keep(int(n)), _COUNT, (0, 1e5), 1
        )
        self._fields += damping, kept
        self.damped = QCheckBox("Apply the damping")
        self.damped.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.damped.clicked.connect(lambda: explorer.update(is_damped=self.damped.isChecked()))
        return form(
            "",
            ("Damp at", damping, "A share of the largest singular value."),
            ("Vectors kept", kept, "The truncation: only the strongest are used."),
            ("", self.damped, "Without it, only the truncation holds the noise back."),
        )

    def _geometry(self) -> QWidget:
        self.unit = Combo(one.plural for one in Unit)
        self.unit.activated.connect(lambda index: self.explorer.update(unit=list(Unit)[index]))
        self.depths = QLineEdit()
        for control in (self.unit, self.depths):
            control.setFixedWidth(104)
        self.depths.editingFinished.connect(self._commit_depths)
        self.depths.returnPressed.connect(lambda: self.window().setFocus())
        self.example = QPushButton("Toldi's example")
        self.example.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.example.clicked.connect(
            lambda: self.explorer.update(design=design.Design(), unit=Unit.METRE)
        )
        layers = self._field("layers", _COUNT, (1, design.MOST_LAYERS), 1)
        midpoints = self._field("midpoints", _COUNT, (3, design.MOST_MIDPOINTS), 8)
        return form(
            "Geometry",
            ("Unit", self.unit, "The unit of the lengths and the velocity."),
            ("Cable", self._field("cable"), "The longest offset."),
            ("Near offset", self._field("near"), "Offsets evenly fill the cable from here."),
            ("Reflectors", self.depths, "Their depths, as in 600, 1100, 1650."),
            ("Model layers", layers, "Equal layers, down to the deepest reflector."),
            ("Line length", self._field("length"), "The line is periodic: it has no ends."),
            ("Midpoints", midpoints, "They see no wavelength under twice their spacing."),
            ("Shortest wave", self._field("shortest"), "The model's shortest lateral wavelength."),
            ("Velocity", self._field("velocity", Quantity.VELOCITY), "Of the uniform earth."),
            ("", self.example, "The example of section 4.5 of his thesis."),
        )

    def _test_data(self) -> QWidget:
        depth, width = self._field("anomaly_depth"), self._field("anomaly_width")
        for field in (depth, width):
            field.name_zero(AUTOMATIC)
        return form(
            "Test anomaly",
            ("Strength", self._field("strength", _SHARE, (-99, 99), 1), "Positive is slow."),
            ("Its depth", depth, "By default, 35% of the deepest reflector's."),
            ("Its width", width, "A standard deviation. By default, an eighth of the cable."),
            ("Pick noise", self._field("noise", _SHARE, (0, 99), 0.1), "Of the stacking slowness."),
        )

    def _field(
        self,
        name: str,
        quantity: Quantity = _LENGTH,
        limits: tuple[float, float] = (0, design.LONGEST / Unit.FOOT.metres),
        step: float = 100,
    ) -> _Field:
        explorer = self.explorer
        field = _Field(
            explorer,
            lambda: getattr(explorer.settings.design, name),
            lambda value: explorer.redesign(**{name: value}),
            quantity,
            limits,
            step,
        )
        self._fields.append(field)
        return field

    def _change_source(self, index: int) -> None:
        self.explorer.update(source=list(Source)[index], kept=None, spike=None, datum=None)

    def _commit_depths(self) -> None:
        if not self.depths.isModified():
            return
        self.depths.setModified(False)
        try:
            depths = design.parse_depths(self.depths.text())
        except MoveoutError as error:
            self.store.refused.emit(str(error))
            self.refresh()
        else:
            metres = self.explorer.settings.unit.metres
            self.explorer.redesign(depths=tuple(depth * metres for depth in depths))
