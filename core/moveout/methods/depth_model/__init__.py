"""The velocity in depth that migration and rays use."""

from moveout.methods.depth_model.settings import ModelSettings, ModelSource
