"""Dix's interval velocities, and what is picked along the line."""

import numpy as np

from moveout.base import Array, Quantity
from moveout.base.plots import Curve, Plot, PlotAxis, Points, colours, joined
from moveout.earth import Picks, VelocityFunction
from moveout.files import Survey
from moveout.methods.semblance import Scan


def dix_plot(function: VelocityFunction, scan: Scan) -> Plot:
    """A velocity function and its interval velocities, with the doubtful ones in red."""
    slowest, fastest = 0.8 * scan.vmin, 1.3 * scan.vmax
    # What is off the scale stays in view at its edge, and what is imaginary at the left.
    inset = 0.015 * (fastest - slowest)
    intervals = np.clip(function.interval_velocities(), slowest + inset, fastest - inset)
    bounds = np.column_stack([[0, *function.times[:-1]], function.times])
    places = np.nan_to_num(intervals, nan=slowest + inset)
    judged = zip(places, bounds, function.doubts(), strict=True)
    doubted = joined((np.full(2, x), ends) for x, ends, doubt in judged if doubt)
    return Plot(
        PlotAxis("Velocity", Quantity.VELOCITY, (slowest, fastest)),
        PlotAxis("Time", Quantity.TIME),
        [
            Curve(function.velocities, function.times, colours.PICK, 1.3, label="Stacking"),
            Curve(intervals.repeat(2), bounds.ravel(), colours.AUTOMATIC, 2, label="Interval"),
            Curve(*doubted, colours.DOUBT, 5, label="Doubtful"),
        ],
    )


def fold_plot(survey: Survey, fold: Array, picks: Picks) -> Plot:
    """The fold along the line, with a mark at each picked CMP: a diamond if all is automatic."""
    cmps, most = survey.cmps, max(int(fold.max()), 1)
    margin = max(survey.cmp_step / 2, 0.005 * cmps.size)
    bends = np.diff(fold, 2, prepend=-1, append=-1) != 0
    bends[[0, -1]] = True
    automatic = {cmp for cmp, function in picks.items() if all(one.automatic for one in function)}
    return Plot(
        PlotAxis("", extent=(cmps[0] - margin, cmps[-1] + margin), is_whole=True),
        PlotAxis("Fold", extent=(0, 1.4 * most), ticks=[(most, str(most))]),
        [
            Curve(cmps[bends], fold[bends], colours.NEUTRAL, fill=colours.NEUTRAL + "44"),
            Points(sorted(picks.keys() - automatic), most / 2, colours.PICK, 9, name="picked"),
            Points(sorted(automatic), most / 2, colours.AUTOMATIC, 10, "d", name="automatic"),
        ],
        runs_down=False,
    )
