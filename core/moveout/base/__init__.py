"""What everything else is built on: arrays, axes, units, errors, progress, jobs and settings."""

from moveout.base.along_line import AlongLine
from moveout.base.arrays import Array, frozen, kernel, ratio, refine_peak, true_runs
from moveout.base.attributes import dominant_period, envelope
from moveout.base.bins import (
    LINE_LIMIT,
    bin_lines,
    bin_number,
    bin_places,
    count_places,
    describe_places,
    is_bin,
    place_name,
    short_name,
)
from moveout.base.drawable import Drawable
from moveout.base.errors import (
    Cancelled,
    MoveoutError,
    NeedsInput,
    counted,
    describe_range,
    one_of,
    require,
)
from moveout.base.filters import (
    Band,
    FilterResponse,
    band_pass,
    fft_length,
    filter_traces,
    trapezoid,
)
from moveout.base.gain import agc, balance_traces, time_gain
from moveout.base.gather import Gather
from moveout.base.grid import Grid, GridLine, LineKind, azimuth_of, direction_of
from moveout.base.jobs import Cache, Job, Noted, in_stages, job, ready, refusal, run_job, together
from moveout.base.libraries import load_scipy
from moveout.base.limits import (
    MAX_GATHER_SAMPLES,
    MAX_GATHER_TRACES,
    MAX_PANEL_SAMPLES,
    MAX_TEXT_BYTES,
    MAX_TRACE_SAMPLES,
)
from moveout.base.locations import Locations, as_pairs
from moveout.base.neighbours import AXES, mirrored_windows, neighbour_chains, next_each_way
from moveout.base.packed import Packed
from moveout.base.panel import Axis, Panel, cmp_axis, time_axis
from moveout.base.paths import best_path
from moveout.base.progress import (
    Progress,
    gather_mapper,
    keep_to_one_thread,
    map_gathers,
    map_on_threads,
    parallel_for,
    part,
    silent,
    thread_count,
)
from moveout.base.ranges import (
    CABLE,
    FUNDAMENTAL,
    INTERVAL,
    NO_SIZES,
    NYQUIST,
    PLAUSIBLE_SIZES,
    RECORD,
    SPACING,
    LineSizes,
    ValueRange,
    flag_unit,
)
from moveout.base.sampling import Sampling
from moveout.base.settings import (
    AUTOMATIC,
    REQUIRED,
    Declaration,
    Settings,
    declarations,
    objections,
    require_centred,
    require_plausible,
    require_rising,
    respell,
    scaled_fields,
    setting,
    settings_title,
    with_labels,
)
from moveout.base.shifts import remove_delays
from moveout.base.simd import VECTOR_WIDTH, fill_vector, load_vector, mask_vector, store_vector
from moveout.base.snapping import snap_to_peak
from moveout.base.units import (
    DELAY,
    FRACTION,
    FREQUENCY,
    LENGTH,
    SLOWNESS,
    VELOCITY,
    Quantity,
    Unit,
)
