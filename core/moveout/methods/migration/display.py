"""Gain for looking at an image."""

import math
from dataclasses import replace

from moveout.base import Panel, agc, require
from moveout.methods.migration.line import Migration

_WINDOWS_PER_DEPTH = 4


def suggested_agc(migration: Migration) -> float:
    """None, unless the traces were gained: the weights then make up for spreading a second time."""
    processing, metres = migration.processing, migration.survey.unit.metres
    if not (processing.agc or processing.time_power):
        return 0.0
    return float(f"{migration.operator.z.last / metres / _WINDOWS_PER_DEPTH:.1g}") * metres


def gained(image: Panel, window: float) -> Panel:
    """With AGC over this length of depth; as it is if that is zero."""
    require(0 <= window < math.inf, "The AGC window must be a length; 0 turns it off.")
    if not window:
        return image
    values = agc(image.values, image.down.sampling, window)
    return replace(image, values=values, name=f"{image.name}, after AGC")
