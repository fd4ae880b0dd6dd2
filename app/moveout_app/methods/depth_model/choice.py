"""The control that chooses where a velocity model comes from."""

from moveout.methods.depth_model.settings import ModelSource
from moveout_app.shell.panes.fields import Choice
from moveout_app.shell.state.store import Store

_TITLES = {source: source.title for source in ModelSource}


class SourceChoice(Choice):
    """The source that all the Image pages use."""

    def __init__(self, store: Store) -> None:
        super().__init__(store, "layers", "source", _TITLES)
        self.setAccessibleName("Velocity model")
        self.setToolTip("Where the velocity model comes from. The Velocity page shows it.")
