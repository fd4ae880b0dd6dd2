"""The sizes of a line, against which its settings are checked."""

from moveout.base import CABLE, FUNDAMENTAL, INTERVAL, NYQUIST, RECORD, SPACING, LineSizes
from moveout.files.seismic.survey import Survey


def line_sizes(survey: Survey) -> LineSizes:
    """The times and frequencies that its sampling gives, and the lengths that its geometry does."""
    if not survey.traces.interval:
        return {}
    step = survey.time.step
    record = survey.time.count * step + max(
        survey.time.first, 0
    )  # From the shot, if recording began later.
    sizes = {INTERVAL: step, RECORD: record, NYQUIST: 0.5 / step, FUNDAMENTAL: 1 / record}
    if not survey.problem:
        sizes[CABLE] = survey.cable
        if survey.geometry.positions is not None and survey.cmps.size > 1:
            sizes[SPACING] = survey.spacing
    return sizes
