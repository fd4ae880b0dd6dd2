"""Check-shots as they are delivered: repeated, out of order, and one-way or two-way."""

import re

import numpy as np
import scipy

from moveout.base import VELOCITY, Array, NeedsInput, Unit, counted
from moveout.earth import Log
from moveout.files.tables.lines import Doubt
from moveout.files.tables.table import Table
from moveout.files.tables.units import TimeUnit, seconds_per_unit
from moveout.files.wells.record import FASTEST_ROCK, SLOWEST_ROCK, by_depth

_WAYS = {1: r"(?i)\b(two.?way|twt)\b", 2: r"(?i)\b(one.?way|owt)\b"}
"""By the factor that makes a time two-way, the words that state it."""
_SCATTER = 0.006
"""The most, in two-way seconds, by which sound shots at one level may differ from their mean."""


def two_way_times(table: Table, name: str, time_unit: TimeUnit | None, notes: list[str]) -> Array:
    """The column of this name, in two-way seconds."""
    times, prose = table.numbers(name), " ".join(text for _, text in table.prose)
    table.require(times >= 0, "the time is negative. Count times down from 0, or remove that line.")
    seconds = table.seconds_per_unit(name)
    times *= seconds or seconds_per_unit(table.path, float(times.max()), time_unit, notes)
    if name != "time":
        return times * (2 if name == "owt" else 1)
    stated = [factor for factor, words in _WAYS.items() if re.search(words, prose)]
    if len(stated) == 1:
        notes.append(f"Its text says that the times are {'two' if stated == [1] else 'one'}-way.")
        return times * stated[0]
    notes.append(
        Doubt(
            "It does not say whether its times are one-way or two-way, and they were read as "
            "two-way. If they are one-way, name that column owt (`columns`)."
        )
    )
    return times


def check_shot_log(
    table: Table, depths: Array, times: Array, is_subsea: bool, unit: Unit, notes: list[str]
) -> Log:
    """One well's rows in order of depth, with repeated levels and slight reversals averaged."""
    levels, means = by_depth(depths, times)
    rising = scipy.optimize.isotonic_regression(means).x
    strays = np.abs(times - np.interp(depths, levels, rising))
    if strays.max() > _SCATTER:
        raise table.error(
            int(strays.argmax()),
            "this time is at odds with those at the same depth or beside it, as times must rise "
            "with depth. Correct or remove it; if the depths are elevations, name them so.",
        )
    seconds, levels = by_depth(rising, levels)
    if merged := depths.size - levels.size:
        notes.append(f"{counted(merged, 'row')} averaged with others of the same depth or time.")
    has_top = levels.size > 1 and (is_subsea or seconds[0] == 0)
    thickness, span = (np.ptp(one) if has_top else one[-1] for one in (levels, seconds))
    velocity = 2 * thickness / span if span else 0.0
    shown = unit.show(velocity, VELOCITY)
    if not SLOWEST_ROCK < velocity < FASTEST_ROCK:
        raise NeedsInput(
            f"{table.path.name} gives an average velocity of {shown}, which no rock has. Name its "
            "columns with their units, as in depth_ft,owt_ms (`columns`).",
            "columns",
        )
    notes.append(f"The check-shots' average velocity is {shown}.")
    return Log.of(levels, seconds, is_subsea)
