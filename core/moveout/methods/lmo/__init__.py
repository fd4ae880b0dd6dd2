"""LMO: interval velocities from a gather that is imaged after linear moveout.

The method is González-Serrano and Claerbout's "Linear velocity spectrum", whose equation numbers
are used here. `p0` is the ray parameter dt/dx, `h` is half-offset, and t′ = t − 2p₀h. The gather's
image in h and slant time τ is its Snell image, on which each reflection makes one focus.
"""

from moveout.methods.lmo.analysis import LmoAnalysis
from moveout.methods.lmo.comparison import IntervalChange, compare_foci, with_narrow_angles
from moveout.methods.lmo.coordinates import (
    STEEPEST_SINE,
    approximate_dispersion,
    exact_dispersion,
    layer_foci,
)
from moveout.methods.lmo.foci import (
    FocusReading,
    expected_below,
    foci_of_picks,
    interpret_all_foci,
    interpret_foci,
    merged_picks,
    read_below,
    stacking_function,
    write_foci,
)
from moveout.methods.lmo.image import SnellImage, planned_wavefield, snell_image
from moveout.methods.lmo.iteration import MOST_ROUNDS, LmoRound
from moveout.methods.lmo.phase_shift import Wavefield, phase_shift_image, wavefield
from moveout.methods.lmo.plan import LmoPlan, round_p0
from moveout.methods.lmo.plots import (
    GridView,
    comparison_plot,
    lmo_gather_plot,
    round_plot,
    snell_picture,
    snell_plot,
    wavefield_level,
    wavefield_plot,
)
from moveout.methods.lmo.search import auto_foci, snap_focus
from moveout.methods.lmo.session import NO_FOCI, LmoSession, lmo_plan, lmo_rounds
from moveout.methods.lmo.settings import Focus, LmoMethod, LmoSettings, SnellDisplay
from moveout.methods.lmo.slant import slanted_gather
