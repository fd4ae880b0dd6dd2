"""The inversion's settings, what they assume, and the result in a few words."""

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from moveout.base import Quantity
from moveout.methods.inversion import (
    Inversion,
    describe_depths,
    describe_stretch,
    describe_strongest,
)
from moveout_app.methods.inversion.model import ready_to_show
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Setting, Track
from moveout_app.shell.panes.forms import FormsPane, Row, SettingsForm, settings_in
from moveout_app.shell.state.state import State
from moveout_app.shell.state.store import Store
from moveout_app.shell.workers.threads import Subscription

_NOTCHES_PER_DECADE = 40


def stretch_choice(store: Store) -> QWidget:
    """Hidden, until a line turns out too long to decompose whole."""
    place = settings_in(store, "inversion", "examine_at")
    (choice,) = SettingsForm(place, titles={place[0].declared.section: ""})
    choice.hide()
    return choice


class InversionSettingsPane(FormsPane):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Settings")
        store = self.store
        self._damping = Setting(store, "inversion", "damping")
        self._omitted = Setting(store, "inversion", "omitted")
        self.slider = Track(-3 * _NOTCHES_PER_DECADE, 0)
        self.slider.valueChanged.connect(self._slide)
        self.used = QListWidget()
        self.used.setFlow(QListWidget.Flow.LeftToRight)
        self.used.setWrapping(True)
        self.used.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.used.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.used.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.used.setFixedHeight(2 * self.fontMetrics().height() + 14)
        self.used.itemChanged.connect(self._switch_horizon)
        own_rows: list[Row] = [
            ("", self.slider, "Less damping fits the picks better, and their noise too."),
            ("", self.used, "The horizons to invert. Switch one off to see what it adds."),
        ]
        self.form = SettingsForm(
            settings_in(store, "inversion", but=["examine_at"]),
            folded=["Model and assumptions"],
            titles={"Inversion": ""},
            after={"damping": own_rows},
        )
        self.stretch = stretch_choice(store)
        self.add_forms_and_summary(*self.form, self.stretch)
        self._subscription = Subscription(
            context.workers.line, "Inverting", self._sum_up, lambda _: self.summary.clear()
        )

    def forget(self) -> None:
        self._subscription.reset()
        self.stretch.hide()
        self.summary.clear()

    def draw(self, state: State) -> None:
        self.reveal()
        self.slider.show_notch(_NOTCHES_PER_DECADE * np.log10(self._damping.value))
        self._list_horizons([one.name for one in state.work.horizons])
        if state.work.horizons:
            self._subscription.request(ready_to_show(state))
            if state.work.inversion.examine_at:
                self.stretch.show()
        else:
            self.forget()

    def _list_horizons(self, names: list[str]) -> None:
        with QSignalBlocker(self.used):
            if names != [self.used.item(row).text() for row in range(self.used.count())]:
                self.used.clear()
                self.used.addItems(names)
            for row, name in enumerate(names):
                is_off = name in self._omitted.value
                self.used.item(row).setCheckState(
                    Qt.CheckState.Unchecked if is_off else Qt.CheckState.Checked
                )

    def _switch_horizon(self, item: QListWidgetItem) -> None:
        self._omitted.set(tuple({*self._omitted.value} ^ {item.text()}))

    def _slide(self, notch: int) -> None:
        self._damping.set(float(f"{10 ** (notch / _NOTCHES_PER_DECADE):.3g}"), self.slider.gesture)

    def _sum_up(self, inversion: Inversion, _subject: None) -> None:
        unit, problem = self.store.state.unit, inversion.problem
        cutoff = unit.show(problem.cutoff, Quantity.LENGTH)
        lines = (
            *self.store.state.session.invert.job().notes,
            *problem.options.assumptions,
            describe_strongest(inversion),
            describe_depths(inversion),
            f"The misfit is {inversion.misfit:.0%} of the observed Δw_s. "
            f"{problem.grid.layers} layers, cut off at {cutoff}.",
            *([describe_stretch(inversion)] if inversion.is_long else []),
            *(f"⚠ {warning}" for warning in inversion.warnings),
        )
        self.stretch.setVisible(
            inversion.is_long or bool(self.store.state.work.inversion.examine_at)
        )
        self.summary.say(*lines)
