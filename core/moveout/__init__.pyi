from .data.errors import Cancelled, MoveoutError, NeedsInput
from .data.gather import Gather
from .data.horizon import Horizon
from .data.inversion_settings import InversionSettings
from .data.mute import Mute
from .data.panel import Panel
from .data.sampling import Sampling
from .data.settings import Processing, Scan
from .data.statics import Statics
from .data.units import Unit
from .data.velocity import Pick, Picks, VelocityFunction
from .data.work import Work
from .inversion.corrections import correct, write_corrected
from .inversion.design import Design, DesignSystem
from .inversion.l_curve import l_curve
from .inversion.model_files import read_anomaly, write_anomaly
from .inversion.recovery import checkerboard, spike
from .inversion.result import Inversion, invert
from .inversion.transfer import transfer
from .io.cluster import scheduler
from .io.horizon_files import read_horizons, write_horizons
from .io.options import HeaderBytes, ImportOptions, Spread
from .io.project import Project, load_project, save_project
from .io.statics_files import read_statics, write_statics
from .io.survey import Survey, open_survey
from .io.velocity_files import read_velocities, write_velocities
from .picking.automatic import auto_pick
from .picking.defaults import suggest_work
from .picking.horizons import follow_horizons, horizon_spectrum
from .processing.export import write_nmo_gathers, write_section
from .processing.nmo import nmo
from .processing.prepare import prepare
from .processing.stack import stack, velocity_section
from .processing.statics import residual_statics
from .spectra.hyperbolic import semblance

__all__ = [
    "Cancelled", "Design", "DesignSystem", "Gather", "HeaderBytes", "Horizon", "ImportOptions",
    "Inversion", "InversionSettings", "MoveoutError", "Mute", "NeedsInput", "Panel", "Pick",
    "Picks", "Processing", "Project", "Sampling", "Scan", "Spread", "Statics", "Survey", "Unit",
    "VelocityFunction", "Work", "auto_pick", "checkerboard", "correct", "follow_horizons",
    "horizon_spectrum", "invert", "l_curve", "load_project", "nmo", "open_survey", "prepare",
    "read_horizons", "read_anomaly", "read_statics", "read_velocities", "residual_statics",
    "save_project", "scheduler",
    "semblance", "spike", "stack", "suggest_work", "transfer", "velocity_section",
    "write_corrected", "write_horizons", "write_anomaly", "write_nmo_gathers", "write_section",
    "write_statics", "write_velocities",
]  # fmt: skip
