"""The linear velocity spectrum: interval velocities from a gather after linear moveout."""

from moveout.methods.lmo.foci.comparison import (
    Change,
    Comparison,
    compare,
    foci_at_each,
    narrowed,
    spread_p0,
)
from moveout.methods.lmo.foci.files import read_all, write_foci
from moveout.methods.lmo.foci.iteration import (
    DEFAULT_ROUNDS,
    MOST_ROUNDS,
    Round,
    iterate,
    run_round,
)
from moveout.methods.lmo.foci.readings import (
    Reading,
    expected_below,
    foci_of,
    function_of,
    interpret_foci,
    read_below,
)
from moveout.methods.lmo.foci.search import (
    auto_foci,
    find_reflections,
    snap_focus,
    velocities_from_data,
)
from moveout.methods.lmo.imaging.coordinates import (
    STEEPEST_SINE,
    approximate_dispersion,
    dispersion,
    drift,
    expected_foci,
    layer_foci,
    slope_velocity,
)
from moveout.methods.lmo.imaging.image import (
    Display,
    SnellImage,
    continuation,
    planned_image,
    snell_image,
)
from moveout.methods.lmo.imaging.phase_shift import Movie, movie, phase_shift
from moveout.methods.lmo.imaging.plan import Plan, make_plan, round_p0
from moveout.methods.lmo.imaging.slant import linear_moveout, slant
from moveout.methods.lmo.settings import Focus, LmoMethod, LmoSettings, tidy_p0
