"""Gains, filters, mutes and statics: from the traces of a file to a gather fit to analyse."""

from moveout.methods.conditioning.already_corrected import corrected_warnings, stays_corrected
from moveout.methods.conditioning.azimuths import by_azimuth, in_sector
from moveout.methods.conditioning.browsing import BrowsedGather, browsed_plot
from moveout.methods.conditioning.frequencies import AmplitudeSpectrum, amplitude_spectrum_plot
from moveout.methods.conditioning.kill_files import (
    KILL_HEADINGS,
    named_traces,
    read_kills,
    write_kills,
)
from moveout.methods.conditioning.killed import KilledTraces
from moveout.methods.conditioning.kills import (
    DEFAULT_RATIO,
    AmplitudeTest,
    KillKind,
    amplitude_test,
    describe_kills,
    live_fold,
    live_rows,
)
from moveout.methods.conditioning.mute_files import MUTE_HEADINGS, read_mutes, write_mutes
from moveout.methods.conditioning.plots import (
    corrected_plot,
    gather_plot,
    part_picture,
    traces_plot,
)
from moveout.methods.conditioning.reading import (
    cmp_radon,
    read_retimed,
    read_without_datum,
    split_cmp,
)
from moveout.methods.conditioning.session import ConditioningSession
from moveout.methods.conditioning.settings import (
    Processing,
    band_pass_only,
    reading_steps,
    without_demultiple,
)
from moveout.methods.conditioning.shots import (
    before_dip_filter,
    gather_index,
    nearest_shot,
    shot_gather,
)
from moveout.methods.conditioning.steps import (
    apply_mutes,
    describe_processing,
    filter_and_gain,
    prepare,
    without_mutes,
)
