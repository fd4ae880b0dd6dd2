"""Velocity from beam stacks, after Biondi, "Beam-stack and interval velocity"."""

from moveout.methods.tomography.candidates import Candidates, hyperbolas
from moveout.methods.tomography.files import write_tomography
from moveout.methods.tomography.fit import TomographyFit, next_iteration
from moveout.methods.tomography.misses import peaks_on_ground
from moveout.methods.tomography.plots import (
    coverage_plot,
    iteration_plots,
    reflector_image_plot,
    tomography_figure,
    veiled_model_plots,
    velocity_and_anomaly_plots,
)
from moveout.methods.tomography.result import Tomography, describe_strongest_anomaly, refit
from moveout.methods.tomography.session import (
    StartLike,
    TomographySession,
    initial_fit,
    starting_model,
)
from moveout.methods.tomography.settings import FOCUS_ASSUMPTION, Start, TomographySettings
