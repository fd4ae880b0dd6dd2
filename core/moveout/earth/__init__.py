"""What describes the earth: velocity picks, horizons, statics, layers and rays."""

from moveout.earth.constrained_dix import (
    constrained_function,
    constrained_picks,
    constrained_staircase,
    horizon_times,
)
from moveout.earth.datum import HIGHEST_GROUND, LOWEST_GROUND, Datum, StaticsSource, TimeDatum
from moveout.earth.depth import (
    MAX_VELOCITY,
    MIN_VELOCITY,
    MODEL_DEPTHS,
    DepthsFromTime,
    depth_panel,
    model_columns,
    require_in_depth,
    require_velocity,
    resampled,
    values_along,
)
from moveout.earth.dix_model import model_from_picks
from moveout.earth.gauss_newton import (
    Changes,
    DataRows,
    Estimate,
    Linearisation,
    Observations,
    Prior,
    Shapes,
    Variation,
    correlated,
    doubting_outliers,
    gauss_newton_step,
    joined_rows,
    settle,
    step_from,
)
from moveout.earth.horizon import (
    HORIZON_COLUMNS,
    POOR_QUALITY,
    STEEPEST_DIP,
    Horizon,
    HorizonTimes,
    horizon_slowness_plot,
    in_offset_range,
)
from moveout.earth.interfaces import (
    MAX_DENSITY,
    MIN_DENSITY,
    Knot,
    Layer,
    curve_depths,
    curve_outline,
    layer_tops,
    require_curve,
    require_layers,
)
from moveout.earth.kept_model import NODES_PER_KNOT, KeptModel, between_knots
from moveout.earth.model import EarthModel, with_surface_delays
from moveout.earth.mute import Mute, MuteLine, NmoTimes
from moveout.earth.normal_moveout import (
    DEFAULT_STRETCH,
    ETA_RANGE,
    MoveoutLaw,
    checked_eta,
    fill_arrivals,
    longest_offset,
    moveout_time,
    nmo,
    sample_at,
    stack_gather,
    undo_nmo,
)
from moveout.earth.plots import functions_plot, reflection_curves
from moveout.earth.rays.beam_derivatives import miss_derivatives
from moveout.earth.rays.beam_peaks import peak_curvatures, peaks_at_times, peaks_of_reflector
from moveout.earth.rays.beams import BeamPoints, Intersections, beam_paths, intersect
from moveout.earth.rays.cubic import cubic_basis, cubic_taps
from moveout.earth.rays.layered import FlatLayers, Reflections, cross_layer, reflect_rays
from moveout.earth.rays.medium import Medium, ground_at, medium_at, sampled_medium, smooth_medium
from moveout.earth.rays.paths import RayPath, rays_to_surface
from moveout.earth.rays.reflection import ReflectedRays, bend_rays, time_derivatives
from moveout.earth.rays.shooting import advance, launch
from moveout.earth.rays.tables import (
    RAY_ANGLE,
    RAY_SIGMA,
    RAY_SLOPE,
    RAY_TIME,
    RECEIVER_WEIGHT,
    SOURCE_WEIGHT,
    TABLE_FIELDS,
    TableLayout,
    TraveltimeTables,
    traveltime_tables,
)
from moveout.earth.shapes import Anomaly, Reflector, is_inside, slowness_of
from moveout.earth.statics import STATIC_KINDS, Statics
from moveout.earth.velocity import (
    NO_PICKS,
    SLOWEST_WATER,
    Blend,
    Pick,
    Picks,
    VelocityFunction,
    adding_if_plausible,
    blended_moveout,
    dix,
    is_plausible,
    isotropy_notes,
)
from moveout.earth.versions import (
    GATHERS,
    OWN_PICKS,
    HorizonsVersion,
    Origin,
    PicksVersion,
    Version,
    checksum_of,
    field_title,
    picks_named,
)
from moveout.earth.well import Log, Top, Well
