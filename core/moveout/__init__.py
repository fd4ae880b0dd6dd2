"""Seismic velocity analysis, in metres and seconds. The public API is `__all__` and no more."""

from moveout.data.errors import Cancelled, MoveoutError, NeedsInput
from moveout.data.gather import Gather
from moveout.data.horizon import Horizon
from moveout.data.inversion_settings import InversionSettings
from moveout.data.mute import Mute
from moveout.data.panel import Panel
from moveout.data.sampling import Sampling
from moveout.data.settings import Processing, Scan
from moveout.data.statics import Statics
from moveout.data.units import Unit
from moveout.data.velocity import Pick, Picks, VelocityFunction
from moveout.data.work import Work
from moveout.inversion.corrections import correct, write_corrected
from moveout.inversion.design import Design, DesignSystem
from moveout.inversion.l_curve import l_curve
from moveout.inversion.model_files import read_model, write_model
from moveout.inversion.recovery import checkerboard, spike
from moveout.inversion.result import Inversion, invert
from moveout.inversion.transfer import transfer
from moveout.io.cluster import scheduler
from moveout.io.horizon_files import read_horizons, write_horizons
from moveout.io.options import HeaderBytes, ImportOptions, Spread
from moveout.io.project import Project, load_project, save_project
from moveout.io.statics_files import read_statics, write_statics
from moveout.io.survey import Survey, open_survey
from moveout.io.velocity_files import read_velocities, write_velocities
from moveout.picking.automatic import auto_pick
from moveout.picking.defaults import suggest_work
from moveout.picking.horizons import follow_horizons, horizon_spectrum
from moveout.processing.export import write_nmo_gathers, write_section
from moveout.processing.nmo import nmo
from moveout.processing.prepare import prepare
from moveout.processing.stack import stack, velocity_section
from moveout.processing.statics import residual_statics
from moveout.spectra.hyperbolic import semblance

__all__ = [
    "Cancelled", "Design", "DesignSystem", "Gather", "HeaderBytes", "Horizon", "ImportOptions",
    "Inversion", "InversionSettings", "MoveoutError", "Mute", "NeedsInput", "Panel", "Pick",
    "Picks", "Processing", "Project", "Sampling", "Scan", "Spread", "Statics", "Survey", "Unit",
    "VelocityFunction", "Work", "auto_pick", "checkerboard", "correct", "follow_horizons",
    "horizon_spectrum", "invert", "l_curve", "load_project", "nmo", "open_survey", "prepare",
    "read_horizons", "read_model", "read_statics", "read_velocities", "residual_statics",
    "save_project", "scheduler",
    "semblance", "spike", "stack", "suggest_work", "transfer", "velocity_section",
    "write_corrected", "write_horizons", "write_model", "write_nmo_gathers", "write_section",
    "write_statics", "write_velocities",
]  # fmt: skip
