"""The inversion's settings, what they assume, and the result in a few words."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from moveout.base import Quantity, job
from moveout.methods.inversion import (
    SINGLE_STEP,
    AnyInversion,
    Inversion,
    IteratedInversion,
    describe_depth_errors,
    describe_depths,
    describe_stretch,
    describe_strongest,
    describe_unused_dips,
)
from moveout_app.shell.panes.context import Context
from moveout_app.shell.panes.fields import Setting, Tick, Track, declared_in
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
        store, linear = self.store, declared_in("inversion")["linear"]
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
        self.single_step = Tick(linear.label, linear.help)
        self.single_step.clicked.connect(self._choose_method)
        self.form = SettingsForm(
            settings_in(store, "inversion", but=["examine_at", "linear"]),
            folded=[SINGLE_STEP],
            titles={"Inversion": ""},
            after={"damping": own_rows, "focus": [("", self.single_step, linear.help)]},
        )
        self.stretch = stretch_choice(store)
        self.add_forms_and_summary(*self.form, self.stretch)
        self._is_long = False
        self._subscription = Subscription(
            context.workers.line, "Inverting", self._say, lambda _: self.summary.clear()
        )

    def draw(self, state: State) -> None:
        self.reveal()
        settings = state.work.inversion
        self.slider.show_notch(_NOTCHES_PER_DECADE * np.log10(settings.damping))
        self._list_horizons([one.name for one in state.work.horizons])
        self.single_step.setChecked(settings.is_linear)
        self.form.groups[SINGLE_STEP].setVisible(settings.is_linear)
        is_set = bool(settings.examine_at and state.work.horizons)
        self.stretch.setVisible(settings.is_linear and (self._is_long or is_set))

    def sum_up(self, inversion: AnyInversion | None) -> None:
        self._is_long = isinstance(inversion, Inversion) and inversion.is_long
        if inversion:
            self._subscription.request(job(_summary, inversion))
        else:
            self._subscription.reset()
            self.summary.clear()
        self.refresh()

    def _choose_method(self, is_linear: bool) -> None:
        work = self.store.state.work
        chosen = replace(work.inversion, linear=True) if is_linear else work.inversion.iterating()
        self.store.edit("Change the inversion's method", replace(work, inversion=chosen))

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

    def _say(self, lines: list[str], _subject: None) -> None:
        self.summary.say(*self.store.state.session.invert.job().notes, *lines)


def _summary(inversion: AnyInversion) -> list[str]:
    misfit = f"The misfit is {inversion.misfit:.0%} of the observed Δwₛ."
    if isinstance(inversion, IteratedInversion):
        return [
            *inversion.settings.assumptions,
            describe_strongest(inversion),
            f"{describe_depth_errors(inversion)} The bands reach two to each side.",
            misfit,
            describe_unused_dips(inversion),
        ]
    problem = inversion.problem
    cutoff = problem.unit.show(problem.cutoff, Quantity.LENGTH)
    return [
        *problem.options.assumptions,
        describe_strongest(inversion),
        describe_depths(inversion),
        f"{misfit} {problem.grid.layers} layers, cut off at {cutoff}.",
        *([describe_stretch(inversion)] if inversion.is_long else []),
        *(f"⚠ {warning}" for warning in inversion.warnings),
    ]
