"""What a user may tell the reader about a model file."""

from dataclasses import dataclass
from typing import Literal

from moveout.base import LENGTH, MAX_TRACE_SAMPLES, Settings, setting

VelocityUnit = Literal["m/s", "km/s", "ft/s", "kft/s"]

_AS_IN_FILE = "from the file"


@dataclass(frozen=True)
class ModelOptions(Settings, title="Model file"):
    """Overrides for what a model in SEG-Y, SU or bare floats says or leaves open."""

    # fmt: off
    depths: int | None = setting(
        None, "Depths in a column", "The number of depths in a column of a grid of bare floats.",
        unset=_AS_IN_FILE, within=(2, MAX_TRACE_SAMPLES), flag="model-depths",
    )
    depth_step: float | None = setting(
        None, "Depth step", "The distance between the model's depths.", LENGTH, _AS_IN_FILE,
        within=(1e-3, 1e4), flag="model-depth-step",
    )
    column_step: float | None = setting(
        None, "Column step", "The distance between the model's columns.", LENGTH, _AS_IN_FILE,
        within=(1e-3, 1e6), flag="model-column-step",
    )
    first_depth: float | None = setting(
        None, "First depth", "The depth of the model's first sample.", LENGTH, _AS_IN_FILE,
        within=(-1e5, 1e5), flag="model-first-depth",
    )
    first_column: float | None = setting(
        None, "First column", "The distance from the first CMP to the model's first column.",
        LENGTH, _AS_IN_FILE, within=(-1e7, 1e7), flag="model-first-column",
    )
    velocity_unit: VelocityUnit | None = setting(
        None, "Velocity unit", "The unit of the model's values.", unset=_AS_IN_FILE,
        flag="model-unit",
    )
    domain: Literal["depth", "time"] | None = setting(
        None, "Domain", "Whether the interval velocities are in depth or in two-way time.",
        unset=_AS_IN_FILE, flag="model-domain",
    )
    floats: Literal["ibm", "ieee"] | None = setting(
        None, "Floats", "The kind of floats in a SEG-Y model.", unset=_AS_IN_FILE,
        choices={"ibm": "IBM", "ieee": "IEEE"}, flag="model-floats",
    )
    # fmt: on
