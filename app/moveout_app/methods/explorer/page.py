"""The SVD of G: why an inversion gives what it gives, and what a survey could resolve."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtGui import QActionGroup

from moveout.base import MoveoutError, Quantity, declarations
from moveout.methods.explorer import Design
from moveout_app.cli.calls import Call, call
from moveout_app.methods.explorer.exploration import Topic
from moveout_app.methods.explorer.explorer import Explorer, ExplorerPane
from moveout_app.methods.explorer.model_and_data import ModelAndDataPane
from moveout_app.methods.explorer.settings import ExplorerSettingsPane
from moveout_app.methods.explorer.values import ValuesPane
from moveout_app.shell.panes.context import Context
from moveout_app.shell.window.files import Files
from moveout_app.shell.window.workspace import Workspace

_TIPS = {
    Topic.VECTOR: "A pair of singular vectors. Click a singular value, or step with ← and →.",
    Topic.BUILD_UP: "The model from the strongest vectors. Drag in the Picard plot, or step.",
    Topic.POINT_SPREAD: "What the inversion makes of a spike. Click or drag in the model.",
    Topic.FAN: "What one pick sees: its row of G. Click or drag in the data.",
}


class ExploreWorkspace(Workspace):
    has_navigator = False

    def __init__(self, context: Context, files: Files) -> None:
        super().__init__(context, files)
        self.explorer = explorer = Explorer(context.store)
        self.exploration = ExplorerSettingsPane(context, explorer)
        self.singular_values = ValuesPane(context, explorer)
        self.model_and_data = ModelAndDataPane(context, explorer)
        row = (self.singular_values, 34), (self.model_and_data, 66)
        self.arrange([self.exploration], row)
        self.copies(_view_command, self.model_and_data)
        self.copies(_svd_command, self.singular_values)
        group = QActionGroup(self)
        self.topics = {topic: group.addAction(topic.value) for topic in Topic}
        for topic, action in self.topics.items():
            action.setCheckable(True)
            action.setToolTip(_TIPS[topic])
        group.triggered.connect(lambda action: explorer.update(topic=Topic(action.text())))
        self.tools += self.topics.values()
        explorer.changed.connect(self._check_topic)
        self._check_topic()

    def step(self, direction: int) -> None:
        explorer = self.explorer
        match explorer.settings.topic:
            case Topic.VECTOR:
                explorer.select(explorer.rank + direction)
            case Topic.BUILD_UP:
                explorer.keep(explorer.kept + direction)
            case _:
                self.model_and_data.step_along(direction)

    def _check_topic(self) -> None:
        self.topics[self.explorer.settings.topic].setChecked(True)


def _svd_command(pane: ExplorerPane, **flags: Any) -> Call:
    explorer, unit = pane.explorer, pane.explorer.unit
    flags = {"keep": None if explorer.settings.kept is None else explorer.kept} | flags
    if explorer.is_of_line:
        return call("svd", damping=None if explorer.settings.is_damped else 0, **flags)
    for name, one in declarations(Design).items():
        if (value := getattr(explorer.settings.design, name)) != one.default:
            if one.quantity in (Quantity.LENGTH, Quantity.VELOCITY):
                value = np.divide(value, unit.metres).tolist()
            flags[one.flag or name] = value
    made = call("svd", unit=unit, damping=explorer.applied_damping, **flags)
    return replace(made, on_line=False)


def _view_command(pane: ModelAndDataPane) -> Call:
    explorer, view = pane.explorer, pane.view
    if explorer.settings.topic is Topic.VECTOR:
        return _svd_command(pane, rank=explorer.rank + 1)
    if explorer.settings.topic is Topic.BUILD_UP:
        return _svd_command(pane, keep=explorer.kept)
    if not (view and view.point):
        raise MoveoutError("This is not drawn yet. Wait for it.")
    y, z = (one / explorer.unit.metres for one in view.point)
    if view.datum:
        return _svd_command(pane, fan=f"{view.horizons[view.datum[0]].name}={y:.10g}")
    return _svd_command(pane, spike=(y, z))
