"""Velocity and density from the amplitudes of inverted shots, after Emanuel."""

from moveout.methods.amplitudes.estimates import AmplitudeAnalysis, LayerEstimate
from moveout.methods.amplitudes.measuring import PickingImage, pick_reflector
from moveout.methods.amplitudes.plots import (
    AMPLITUDE_PLOTS,
    amplitudes_figure,
    picking_picture,
    reflector_outline,
    reflectors_plot,
)
from moveout.methods.amplitudes.results import with_estimated_layer, write_amplitudes
from moveout.methods.amplitudes.session import (
    AmplitudesSession,
    amplitude_plan,
    model_layers,
    picking_image,
)
from moveout.methods.amplitudes.settings import AmplitudeSettings
