"""The SVD of G: why an inversion gives what it gives, and what a survey could resolve."""

from PySide6.QtGui import QActionGroup

from moveout_app.methods.explorer.exploration import Topic
from moveout_app.methods.explorer.explorer import Explorer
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
        self.arrange([self.exploration], row, main=[self.model_and_data])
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
