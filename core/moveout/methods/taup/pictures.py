"""A gather's slant stack and its two parts, gained for display."""

from dataclasses import replace

import numpy as np

from moveout.base import Gather, Panel, Sampling, ratio
from moveout.base.plots import pictures
from moveout.methods.dip_filter import slant_stack

FEWEST_SLOPES = 301
"""Enough for a smooth picture, however few the traces."""


def over_record(gather: Gather, slopes: Sampling) -> Panel:
    """The slant stack at the record's own times."""
    return slant_stack(gather, slopes, intercepts=gather.time)


def levelled_like(part: Gather, whole: Gather) -> Gather:
    """With the gain that levels the whole gather, so that its parts can be compared with it."""
    after, before = (np.abs(one.traces).sum(axis=0) for one in (pictures.levelled(whole), whole))
    return replace(part, traces=part.traces * ratio(after, before))
