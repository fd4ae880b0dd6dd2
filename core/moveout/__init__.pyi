from .data.amplitudes import AmplitudeSettings
from .data.depth import depth_panel
from .data.errors import Cancelled, MoveoutError, NeedsInput
from .data.gather import Gather
from .data.horizon import Horizon
from .data.imaging import ImagingSettings
from .data.inversion_settings import InversionSettings
from .data.lmo import LmoSettings
from .data.mute import Mute
from .data.panel import Panel
from .data.sampling import Sampling
from .data.settings import Processing, Scan
from .data.statics import Statics
from .data.taup import ConvertedSettings, DipFilter
from .data.tomography import TomographySettings
from .data.units import Unit
from .data.velocity import Pick, Picks, VelocityFunction
from .data.work import Work
from .imaging.amplitudes.line import invert_amplitudes
from .imaging.converted.search import search_converted
from .imaging.kirchhoff.line import migrate
from .inversion.appraisal.recovery import checkerboard, spike
from .inversion.corrections import correct, write_corrected
from .inversion.explorer.design import Design, DesignSystem
from .inversion.model_files import read_anomaly, write_anomaly
from .inversion.result import Inversion, invert
from .inversion.tomography.result import tomography
from .inversion.transfer import transfer
from .io.cluster import scheduler
from .io.depth_files import read_depth_model, write_depth_section
from .io.horizon_files import read_horizons, write_horizons
from .io.options import HeaderBytes, ImportOptions, Spread
from .io.project import Project, load_project, save_project
from .io.statics_files import read_statics, write_statics
from .io.survey import Survey, open_survey
from .io.velocity_files import read_velocities, write_velocities
from .picking.automatic import auto_pick
from .picking.defaults import suggest_work
from .picking.foci.readings import interpret_foci
from .picking.foci.search import auto_foci
from .picking.horizons import follow_horizons, horizon_spectrum
from .processing.export import write_nmo_gathers, write_section
from .processing.nmo import nmo
from .processing.prepare import prepare
from .processing.stack import stack, velocity_section
from .processing.statics import residual_statics
from .processing.taup.dips import dip_filter
from .processing.taup.transform import inverse_slant_stack, slant_stack
from .spectra.beam.stack import beam_stack
from .spectra.hyperbolic import semblance
from .spectra.snell.image import snell_image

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
