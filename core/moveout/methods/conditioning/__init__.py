"""Gains, filters, mutes and statics: from the traces of a file to a gather fit to analyse."""

from moveout.methods.conditioning.mute_files import MUTE_HEADINGS, read_mutes, write_mutes
from moveout.methods.conditioning.plots import corrected_plot, gather_plot, hyperbolas, traces_plot
from moveout.methods.conditioning.session import ConditioningSession
from moveout.methods.conditioning.settings import Processing
from moveout.methods.conditioning.shots import before_dip_filter, nearest_shot, shot_gather
from moveout.methods.conditioning.steps import (
    apply_mutes,
    describe_processing,
    filter_and_gain,
    prepare,
    read_retimed,
    without_mutes,
)
