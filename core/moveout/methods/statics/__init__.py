"""Residual statics of shots and receivers."""

from moveout.methods.statics.effect import StaticsEffect, effect_plots
from moveout.methods.statics.gated_line import TimeGate
from moveout.methods.statics.plots import (
    DelayProfile,
    statics_figure,
    statics_plot,
    wavelength_plots,
)
from moveout.methods.statics.residual import ResidualStatics, residual_statics
from moveout.methods.statics.session import StaticsSession
