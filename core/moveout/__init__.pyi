from .base import Cancelled, Gather, MoveoutError, NeedsInput, Panel, Sampling, Unit
from .earth import (
    EarthModel,
    Horizon,
    Mute,
    Pick,
    Picks,
    Statics,
    VelocityFunction,
    depth_panel,
    nmo,
)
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
from .methods.amplitudes import AmplitudeSettings
from .methods.beam import beam_stack
from .methods.conditioning import Processing, prepare
from .methods.converted import ConvertedSettings
from .methods.corrections import correct, write_corrected
from .methods.dip_filter import DipFilter, dip_filter, inverse_slant_stack, slant_stack
from .methods.explorer import Design, DesignSystem
from .methods.field import velocity_section
from .methods.horizons import horizon_spectrum
from .methods.inversion import (
    Inversion,
    InversionSettings,
    IteratedInversion,
    checkerboard,
    read_anomaly,
    spike,
    transfer,
    write_anomaly,
    write_horizon_depths,
)
from .methods.lmo import LmoSettings, auto_foci, interpret_foci, snell_image
from .methods.migration import ImagingSettings
from .methods.semblance import Scan, semblance
from .methods.stacking import stack, write_nmo_gathers, write_section
from .methods.statics import residual_statics
from .methods.tomography import TomographySettings
from .session import (
    Project,
    Session,
    Work,
    auto_pick,
    follow_horizons,
    invert,
    invert_amplitudes,
    load_project,
    migrate,
    open,
    save_project,
    scheduler,
    search_converted,
    suggest_work,
    tomography,
)
from .synthetic.demo import write_demo_line

__all__ = [
    "AmplitudeSettings", "Cancelled", "ConvertedSettings", "Design", "DesignSystem", "DipFilter",
    "EarthModel", "Gather", "HeaderBytes", "Horizon", "ImagingSettings", "ImportOptions",
    "Inversion", "InversionSettings", "IteratedInversion", "LmoSettings", "MoveoutError", "Mute",
    "NeedsInput", "Panel", "Pick", "Picks", "Processing", "Project", "Sampling", "Scan", "Session",
    "Spread", "Statics", "Survey", "TomographySettings", "Unit", "VelocityFunction", "Work",
    "auto_foci", "auto_pick", "beam_stack", "checkerboard", "correct", "depth_panel", "dip_filter",
    "follow_horizons", "horizon_spectrum", "interpret_foci", "inverse_slant_stack", "invert",
    "invert_amplitudes", "load_project", "migrate", "nmo", "open", "open_survey", "prepare",
    "read_anomaly", "read_depth_model", "read_horizons", "read_statics", "read_velocities",
    "residual_statics", "save_project", "scheduler", "search_converted", "semblance", "slant_stack",
    "snell_image", "spike", "stack", "suggest_work", "tomography", "transfer", "velocity_section",
    "write_anomaly", "write_corrected", "write_demo_line", "write_depth_section",
    "write_horizon_depths", "write_horizons", "write_nmo_gathers", "write_section", "write_statics",
    "write_velocities",
]  # fmt: skip
