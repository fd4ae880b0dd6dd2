"""Hyperbolic velocity spectra, and trial stacks."""

from moveout.methods.semblance.eta import EtaFit, EtaScan, fit_eta
from moveout.methods.semblance.events import (
    DIRECT_WAVE_WINDOWS,
    SIGNIFICANT_EVIDENCE,
    Events,
    find_events,
    log_spaced,
)
from moveout.methods.semblance.hyperbolic import WINDOW_SAMPLES, residual_spectrum, semblance
from moveout.methods.semblance.measures import MEASURES
from moveout.methods.semblance.plots import eta_plot, is_strips, places_on, spectrum_plot
from moveout.methods.semblance.session import (
    SemblanceSession,
    SpectrumKind,
    implied_overlay,
    picked_velocities,
)
from moveout.methods.semblance.settings import Scan
from moveout.methods.semblance.sums import sum_windows
from moveout.methods.semblance.trial_stacks import strip_centre
