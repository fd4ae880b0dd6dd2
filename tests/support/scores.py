"""How near a model is to the truth of a modelled line, and horizons picked on those lines."""

from functools import cache

import numpy as np
from scipy import ndimage

import earths
import moveout
from moveout.earth.depth import resampled

TIMES = {
    "anticline": (0.44, 0.75, 1.05, 1.37, 1.71),
    "gas-seep": (0.5, 0.9, 1.35, 1.69),
    "hills": (0.49, 0.81, 1.11, 1.41),
    "dipping-bed": (1.44,),
    "salt-ridge": (0.392, 0.772, 1.336),
    "marmousi": (0.42, 1.3, 1.464, 1.972),
    "east_texas": (0.524, 0.684, 1.298, 2.092),
}


def modelled_line(line):
    """A session of its own on one of `earths`, with a horizon picked on each reflector."""
    survey = earths.survey_of(line)
    session = _session_on(survey).copy()
    session.horizons = earths.inverted(line)[0]
    return session


@cache
def _session_on(survey):
    return moveout.Session(survey, earths.work_on(survey))


def picked_line(path):
    """A session of its own, with the horizons that Moveout picks from the usual times."""
    return _picked_line(path).copy()


@cache
def _picked_line(path):
    line = moveout.open(path)
    line.add_horizons(TIMES[path.stem])
    return line


class Truth:
    """The .npz beside a line, over the CMPs that have three quarters of full fold."""

    def __init__(self, survey, first_midpoint=None):
        if first_midpoint is None:
            first_midpoint = survey.geometry.stations.midpoint.real.min()
        stored = np.load(survey.paths[0].with_suffix(".npz"))
        covered = survey.positions[survey.fold >= 0.75 * survey.fold.max()]
        y = stored["y"] - first_midpoint
        kept = (y >= covered[0]) & (y <= covered[-1])
        self.y, self.z, self.markers = y[kept], stored["z"], stored["markers"][:, kept]
        self.slowness = 1 / stored["velocity"].T[kept]
        self.is_buried = self.z >= -stored["elevation"][kept, None]

    def score(self, inversion):
        """The rms error of smoothed velocity, that of the markers' depths, and the correlation."""
        found = 1 / resampled(inversion.velocity, self.y, self.z + inversion.datum).values
        inside = self.is_buried & (self.z <= self.markers[-1][:, None])
        widths = np.array([100, 50]) / (self.z[1] - self.z[0])
        true, smooth = (
            ndimage.gaussian_filter(one, widths, mode="nearest") for one in (self.slowness, found)
        )
        clocks = (np.cumsum(one * self.is_buried + 1e-12, 1) for one in (self.slowness, found))
        misses = [
            np.interp(np.interp(depths, self.z, right), own, self.z) - depths
            for depths, right, own in zip(self.markers.T, *clocks, strict=True)
        ]
        lateral = [(one - np.median(one, axis=0))[inside] for one in (true, smooth)]
        return rms((true / smooth - 1)[inside]), rms(misses), np.corrcoef(*lateral)[0, 1]

    def share_within(self, inversion, deviations=2):
        """Of the markers' true depths, the share that lies inside the horizons' error bars."""
        sizes = [
            (np.interp(self.y, one.y, one.depth) - inversion.datum - true)
            / np.interp(self.y, one.y, one.error)
            for one, true in zip(inversion.horizons, self.markers, strict=True)
        ]
        return np.mean(np.abs(sizes) < deviations)


def out_of_straight(line, horizon):
    """The rms departure in seconds of a horizon on the stack from a line, where fold is good."""
    survey = line.survey
    times = horizon.times + line.field_statics().to_flat(horizon.cmps)
    kept = survey.fold >= 0.75 * survey.fold.max()
    y, times = survey.positions[kept], times[kept]
    return rms(times - np.polyval(np.polyfit(y, times, 1), y))


def rms(values):
    return np.sqrt(np.mean(np.square(values)))
