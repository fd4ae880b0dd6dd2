from .base import Cancelled, Gather, MoveoutError, NeedsInput, Panel, Sampling, Unit
from .earth import Horizon, Mute, Pick, Picks, Statics, VelocityFunction, depth_panel, nmo
from .files import (
    HeaderBytes,
    ImportOptions,
    Spread,
    Survey,
    open_survey,
    read_depth_model,
    read_horizons,
    read_statics,
    read_velocities,
    write_depth_section,
    write_horizons,
    write_statics,
    write_velocities,
)
from .methods.amplitudes.line import invert_amplitudes
from .methods.amplitudes.settings import AmplitudeSettings
from .methods.beam.stack import beam_stack
from .methods.conditioning.settings import Processing
from .methods.conditioning.steps import prepare
from .methods.converted.search import search_converted
from .methods.converted.settings import ConvertedSettings
from .methods.corrections.delays import correct, write_corrected
from .methods.dip_filter.separation import dip_filter
from .methods.dip_filter.settings import DipFilter
from .methods.dip_filter.transform import inverse_slant_stack, slant_stack
from .methods.explorer.design import Design, DesignSystem
from .methods.horizons.following import follow_horizons, horizon_spectrum
from .methods.inversion.appraisal.recovery import checkerboard, spike
from .methods.inversion.files import read_anomaly, write_anomaly
from .methods.inversion.result import Inversion, invert
from .methods.inversion.settings import InversionSettings
from .methods.inversion.transfer_function import transfer
from .methods.lmo.foci.readings import interpret_foci
from .methods.lmo.foci.search import auto_foci
from .methods.lmo.imaging.image import snell_image
from .methods.lmo.settings import LmoSettings
from .methods.migration.line import migrate
from .methods.migration.settings import ImagingSettings
from .methods.picking.automatic import auto_pick
from .methods.picking.defaults import suggest_work
from .methods.semblance.hyperbolic import semblance
from .methods.semblance.settings import Scan
from .methods.stacking.export import write_nmo_gathers, write_section
from .methods.stacking.sections import stack, velocity_section
from .methods.statics.residual import residual_statics
from .methods.tomography.result import tomography
from .methods.tomography.settings import TomographySettings
from .session.cluster import scheduler
from .session.project import Project, load_project, save_project
from .session.work import Work

__all__ = [
    "AmplitudeSettings", "Cancelled", "ConvertedSettings", "Design", "DesignSystem", "DipFilter",
    "Gather", "HeaderBytes", "Horizon", "ImagingSettings", "ImportOptions", "Inversion",
    "InversionSettings", "LmoSettings", "MoveoutError", "Mute", "NeedsInput", "Panel", "Pick",
    "Picks", "Processing", "Project", "Sampling", "Scan", "Spread", "Statics", "Survey",
    "TomographySettings", "Unit", "VelocityFunction", "Work", "auto_foci", "auto_pick",
    "beam_stack", "checkerboard", "correct", "depth_panel", "dip_filter", "follow_horizons",
    "horizon_spectrum", "interpret_foci", "inverse_slant_stack", "invert", "invert_amplitudes",
    "load_project", "migrate", "nmo", "open_survey", "prepare", "read_anomaly", "read_depth_model",
    "read_horizons", "read_statics", "read_velocities", "residual_statics", "save_project",
    "scheduler", "search_converted", "semblance", "slant_stack", "snell_image", "spike", "stack",
    "suggest_work", "tomography", "transfer", "velocity_section", "write_anomaly",
    "write_corrected", "write_depth_section", "write_horizons", "write_nmo_gathers",
    "write_section", "write_statics", "write_velocities",
]  # fmt: skip
