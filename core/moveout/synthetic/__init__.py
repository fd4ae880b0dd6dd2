"""Model earths, the lines recorded over them, and the numbers behind the lessons."""

from moveout.synthetic.area import AreaSurvey
from moveout.synthetic.beam_resolution import (
    BEAM_HALF_OFFSETS,
    PEAK_OFFSET,
    PEAK_PH,
    PEAK_TIME,
    StackResolution,
    one_reflection,
    stack_resolution,
)
from moveout.synthetic.continuation import (
    Continuation,
    Dispersion,
    continue_in_water,
    dispersion_curves,
)
from moveout.synthetic.demo import open_demo, open_demo_survey
from moveout.synthetic.dipping_fan import DIPPING_DEPTH, LONGEST_CABLE, DippingFan, fan_over_dip
from moveout.synthetic.fold import FOLD_CABLE, FOLD_CREST, UNFOLDED, Fold, folded_earth
from moveout.synthetic.late_trace import (
    LATE_TRACE_OFFSETS,
    LATE_TRACE_TIME,
    LateTrace,
    delay_one_trace,
)
from moveout.synthetic.layer_patterns import (
    PATTERN_CELLS,
    LayerPatterns,
    Rebuilt,
    layer_patterns,
    rebuild_body,
)
from moveout.synthetic.lens import (
    LENS_BACKGROUND,
    LENS_BED,
    LENS_HALF_OFFSETS,
    LENS_MIDPOINTS,
    LensEarth,
    LensPeaks,
    lens_earth,
    lens_peaks,
)
from moveout.synthetic.model_study import (
    STUDY_CABLES,
    STUDY_DAMPING,
    STUDY_LINE,
    STUDY_STRENGTHS,
    LinearComparison,
    Study,
    Zone,
    compare_with_rays,
    comparisons_by_strength,
    invert_changes,
    study_decomposition,
    toldi_study,
    traced_changes,
    true_model,
)
from moveout.synthetic.point_anomaly import PointResponse, point_response
from moveout.synthetic.sinusoid import (
    LAYER_AMPLITUDE,
    LAYER_REACH,
    LAYER_THICKNESS,
    SinusoidResponse,
    WaveRegime,
    sinusoid_response,
)
from moveout.synthetic.uniform import UNIFORM_VELOCITY, DelayedGather, Fan
from moveout.synthetic.velocity_scan import (
    SCAN_REFLECTIONS,
    SCAN_VELOCITIES,
    VelocityScan,
    scan_reflections,
)
