"""The velocity model in depth that the user chose or drew."""

from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path
from typing import Self

import numpy as np

from moveout.base import Panel, Settings, require, setting
from moveout.earth import MAX_VELOCITY, Knot, Layer, layer_tops, require_layers, resampled
from moveout.files import ModelOptions

BACKGROUND = "background"
"""The word for a model without its changes along the line."""
_FIRST_CONTRAST = 1.1


class ModelSource(Enum):
    """Where a velocity model in depth comes from."""

    BEST = "best"
    PICKS = "picks"
    ANOMALY = "anomaly"
    TOMOGRAPHY = "tomography"
    FILE = "file"
    LAYERS = "layers"
    CATALOGUE = "catalogue"

    @property
    def title(self) -> str:
        return "Δwᵢₙ model" if self is ModelSource.ANOMALY else self.value.capitalize()


@dataclass(frozen=True)
class ModelSettings(Settings, title="Velocity model in depth"):
    """Where the velocity model in depth comes from."""

    # fmt: off
    source: ModelSource = setting(
        ModelSource.BEST, "Model", "Where the velocity model comes from.",
        choices={source: source.title for source in ModelSource},
    )
    file: str = setting("", "File", "The model file's path, if that is the source.")
    layers: tuple[Layer, ...] = setting((), "Layers", "The layers drawn, from the top down.")
    version: str = setting("", "Version", "The model's name, if the catalogue is the source.")
    file_options: ModelOptions = setting(
        ModelOptions(), "File options", "What the model file leaves open, or gets wrong."
    )
    constrained_dix: bool = setting(
        True, "Constrained Dix",
        "Make a model from picks by constrained Dix, which allows for their scatter.",
    )
    # fmt: on

    def __post_init__(self) -> None:
        super().__post_init__()
        require("\0" not in self.file, "A model file's name cannot hold a null character.")
        require_layers(self.layers)

    @property
    def inputs(self) -> tuple[Path, ...]:
        """The model file, if one is named, even while another source is chosen."""
        return (Path(self.file),) if self.file else ()

    @property
    def chosen(self) -> ModelSource | str:
        """The source, or for the catalogue the name of the version."""
        return self.version if self.source is ModelSource.CATALOGUE else self.source

    def choosing(self, model: ModelSource | str) -> Self:
        """With this source, or the version of this name, as the model."""
        if isinstance(model, str):
            return replace(self, source=ModelSource.CATALOGUE, version=model)
        return replace(self, source=model)

    def changing(self, index: int, layer: Layer) -> Self:
        """With this layer in place of another. One that has lost its top joins the layer above."""
        kept = (layer,) if layer.top or not index else ()
        return replace(self, layers=(*self.layers[:index], *kept, *self.layers[index + 1 :]))

    def index_at(self, y: float, z: float) -> int:
        """The layer that holds this point."""
        return int((layer_tops(self.layers, y) <= z).sum()) - 1

    def starting(self, knot: Knot, model: Panel) -> tuple[Self, int]:
        """With a new interface through `knot`, and the index of the layer under it.

        The first two layers take their velocities from `model`. A later one is a little faster
        than the layer that it splits, so that it shows.
        """
        if not self.layers:
            depth = max(knot.z, model.down.sampling.step)
            above, below = (_mean_velocity(model, knot.y, top, depth) for top in (0, depth))
            return replace(self, layers=(Layer(above), Layer(below, top=(knot,)))), 1
        index = self.index_at(knot.y, knot.z) + 1
        split = self.layers[index - 1]
        new = replace(
            split, velocity=min(_FIRST_CONTRAST * split.velocity, MAX_VELOCITY), top=(knot,)
        )
        return replace(self, layers=(*self.layers[:index], new, *self.layers[index:])), index


def _mean_velocity(model: Panel, y: float, top: float, thickness: float) -> float:
    column = resampled(model, y, top + np.linspace(0, thickness, 100)).values
    return float(1 / np.mean(1 / column))
