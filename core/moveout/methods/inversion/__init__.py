"""From stacking slowness to interval slowness, after Toldi."""

from moveout.methods.inversion.anomaly import GriddedAnomaly
from moveout.methods.inversion.appraisal.l_curve import LCurve
from moveout.methods.inversion.appraisal.recovery import Recovery, checkerboard, spike
from moveout.methods.inversion.appraisal.summary import (
    describe_briefly,
    describe_depth_errors,
    describe_method,
    describe_stretch,
    describe_strongest,
    describe_unused_dips,
    describe_verdict,
)
from moveout.methods.inversion.appraisal.trust import describe_depths, describe_error
from moveout.methods.inversion.background import Illumination, ObservedPicks, illuminate
from moveout.methods.inversion.files import (
    anomaly_arrays,
    read_anomaly,
    write_anomaly,
    write_depth_horizons,
    write_horizon_depths,
)
from moveout.methods.inversion.iterated.fit import LineFit
from moveout.methods.inversion.iterated.jobs import (
    first_fit,
    first_update,
    inversion_iterations,
    inverted_wells,
    standard_iteration,
)
from moveout.methods.inversion.iterated.picks import HorizonPicks
from moveout.methods.inversion.iterated.reasons import (
    Check,
    Reason,
    Verdict,
    verdict_of,
    worst_first,
)
from moveout.methods.inversion.iterated.result import AnyInversion, DepthHorizon, IteratedInversion
from moveout.methods.inversion.iterated.scales import Scales
from moveout.methods.inversion.iterated.stretch import LastIteration
from moveout.methods.inversion.iterated.ties import WellTies, vertical_times
from moveout.methods.inversion.operator import ModelGrid, ray_operator
from moveout.methods.inversion.plots import (
    Reflectors,
    checks_figure,
    depth_profile_plot,
    error_picture,
    error_plot,
    fit_plot,
    inversion_figure,
    inversion_plot,
    l_curve_plot,
    layer_profile_plot,
    model_picture,
    model_plot,
    on_one_scale,
    reason_curve,
    recovery_plots,
    reflectors_of,
    resolution_plot,
    under_verdict,
)
from moveout.methods.inversion.problem import assemble_problem, require_line
from moveout.methods.inversion.result import Inversion
from moveout.methods.inversion.session import (
    InversionSession,
    horizon_dips,
    inversion_svd,
    linear_inversion,
    noting_failure,
)
from moveout.methods.inversion.settings import LINEAR_ONLY, SINGLE_STEP, InversionSettings
from moveout.methods.inversion.spreads import Spreads
from moveout.methods.inversion.stretch import describe_span
from moveout.methods.inversion.svd import Decomposition
from moveout.methods.inversion.transfer_function import (
    gain,
    impulse_response,
    normalised_cable,
    normalised_transfer,
    normalised_wavenumber,
    resonance,
    transfer,
    zeros,
)
