"""The control that chooses where a velocity model comes from."""

from moveout_app.shell.panes.fields import Choice, Setting
from moveout_app.shell.state.store import Store


class SourceChoice(Choice):
    """The source that all the Image pages use."""

    def __init__(self, store: Store) -> None:
        super().__init__(Setting(store, "layers", "source"))
        self.setAccessibleName("Velocity model")
        self.setToolTip("Where the velocity model comes from. The Velocity page shows it.")
