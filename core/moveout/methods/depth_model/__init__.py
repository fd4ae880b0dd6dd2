"""The velocity in depth that migration and rays use."""

from moveout.methods.depth_model.best import (
    Model,
    best_model,
    chosen_model,
    contenders,
    in_best_model,
    model_in_prose,
)
from moveout.methods.depth_model.ground import dix_model, ground_elevation
from moveout.methods.depth_model.plots import (
    depth_model_plot,
    describe_model_source,
    velocity_profile_plot,
)
from moveout.methods.depth_model.session import (
    DepthModelSession,
    Velocity,
    describe_stray_picks,
    earth_model,
    line_statics,
    model_named,
    picks_in_file,
    why_no_model,
)
from moveout.methods.depth_model.settings import BACKGROUND, ModelSettings, ModelSource
from moveout.methods.depth_model.version import TOMOGRAPHY_INPUTS, ModelVersion, relative_anomaly
