"""What is explored: the line's own inversion, or a geometry typed in."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtWidgets import QLineEdit

from moveout.base import Declaration, MoveoutError, Unit, declarations
from moveout.methods.explorer import Design, parse_depths
from moveout.methods.inversion import InversionSettings, describe_span
from moveout_app.methods.explorer.exploration import Source
from moveout_app.methods.explorer.explorer import Explorer
from moveout_app.methods.inversion.settings import stretch_choice
from moveout_app.render.text import plain_label
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Button, Combo, Tick
from moveout_app.shell.panes.forms import FormsPane, Row, SettingsForm

_DAMPING = replace(declarations(InversionSettings)["damping"], label="Damp at", section="")
_KEPT = Declaration(
    0, "Vectors kept", "The truncation: only the strongest are used.", form_max=1e5, name="kept",
    kind=int,
)  # fmt: skip


@dataclass
class _Field:
    """One of the explorer's own values, which are outside the state and in a unit of their own."""

    explorer: Explorer
    declared: Declaration
    read: Callable[[], Any]
    set: Callable[[Any], object]
    show: Callable[[], None] = lambda: None

    @property
    def value(self) -> Any:
        return self.read()

    @property
    def unit(self) -> Unit:
        return self.explorer.unit

    def follow(self, show: Callable[[], None]) -> None:
        self.show = show


class ExplorerSettingsPane(FormsPane):
    def __init__(self, context: Context, explorer: Explorer) -> None:
        super().__init__(context, "Explore")
        self.explorer = explorer
        self._fields: list[_Field] = []
        self.source = Combo((one.value for one in Source), "The operator that is decomposed.")
        self.source.activated.connect(self._change_source)
        self._typed = self._geometry()
        self.stretch = stretch_choice(self.store)
        self._note = plain_label(wrap=True)
        self._note.setMargin(4)
        parts = self.source, *self._solution(), *self._typed, self.stretch, self._note
        self.add_forms(*parts)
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
            field.show()
        self._note.setVisible(explorer.is_of_line)
        if not explorer.is_of_line:
            self.stretch.hide()
            return
        settings = self.store.state.work.inversion
        self.stretch.setVisible(bool(explorer.stretch or settings.examine_at))
        notes = [
            "The damping is that of your inversion. Its layers, cut-off and options are set on "
            "the Invert page. Truncating here does not change it."
            if settings.is_linear
            else "This is the last iteration, along its bent rays. The damping is that of your "
            "inversion. There it acts on the anomaly alone, and here on the horizons too. "
            "Truncating here does not change the inversion."
        ]
        if explorer.stretch:
            notes.insert(
                0,
                "The line is too long to decompose whole. This is the stretch "
                f"{describe_span(explorer.stretch, explorer.unit)}, as if the picks ended there.",
            )
        notes += explorer.system().notes
        self._note.setText("\n\n".join(notes))

    def _solution(self) -> SettingsForm:
        explorer = self.explorer
        fields = (
            _Field(explorer, _DAMPING, lambda: explorer.damping, explorer.set_damping),
            _Field(explorer, _KEPT, lambda: explorer.kept, explorer.keep),
        )
        self._fields += fields
        self.damped = Tick("Apply the damping")
        self.damped.clicked.connect(lambda: explorer.update(is_damped=self.damped.isChecked()))
        damped = "", self.damped, "Without it, only the truncation holds the noise back."
        return SettingsForm(fields, after={"kept": [damped]})

    def _geometry(self) -> SettingsForm:
        explorer = self.explorer
        self.unit = Combo(one.plural for one in Unit)
        self.unit.activated.connect(lambda index: explorer.update(unit=list(Unit)[index]))
        self.depths = QLineEdit()
        self.depths.editingFinished.connect(self._commit_depths)
        self.depths.returnPressed.connect(lambda: self.window().setFocus())
        self.example = Button(
            "Toldi's example", lambda: explorer.update(design=Design(), unit=Unit.METRE)
        )
        fields = [self._field(one) for one in declarations(Design).values()]
        self._fields += fields
        own_rows: dict[str, list[Row]] = {
            "depths": [("Reflectors", self.depths, "Their depths, as in 600, 1100, 1650.")],
            "velocity": [
                ("Unit", self.unit, "The unit of the lengths and the velocity."),
                ("", self.example, "The example of section 4.5 of his thesis."),
            ],
        }
        return SettingsForm(fields, after=own_rows)

    def _field(self, declared: Declaration) -> _Field:
        explorer = self.explorer
        return _Field(
            explorer,
            declared,
            lambda: getattr(explorer.settings.design, declared.name),
            lambda value: explorer.redesign(**{declared.name: value}),
        )

    def _change_source(self, index: int) -> None:
        self.explorer.update(source=list(Source)[index], kept=None, spike=None, datum=None)

    def _commit_depths(self) -> None:
        if not self.depths.isModified():
            return
        self.depths.setModified(False)
        try:
            depths = parse_depths(self.depths.text())
        except MoveoutError as error:
            self.store.refused.emit(str(error))
            self.refresh()
        else:
            metres = self.explorer.settings.unit.metres
            self.explorer.redesign(depths=tuple(depth * metres for depth in depths))
