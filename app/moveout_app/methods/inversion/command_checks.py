"""What `invert` says and stores about how far to trust its model."""

from pathlib import Path
from typing import Any

import numpy as np

from moveout import Inversion
from moveout.base import Quantity
from moveout.methods.inversion import (
    anomaly_arrays,
    checkerboard,
    describe_depths,
    describe_stretch,
    spike,
)
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import write_arrays
from moveout_app.cli.terminal import progress_bar
from moveout_app.methods.inversion.figures import Appraisal


def appraise(line: Line, result: Inversion) -> Appraisal:
    flags, unit, note = line.flags, line.unit, line.remarks.note
    by_horizon = ", ".join(f"{fit.name} {fit.misfit:.2f}" for fit in result.fits)
    note(f"The misfit by horizon is: {by_horizon}.")
    note(describe_depths(result))
    if result.is_long:
        note(f"{describe_stretch(result)} --examine-at chooses another stretch.")
    curve, errors, tests = result.l_curve, None, {}
    if curve.has_corner:
        note(f"The L-curve's corner suggests --damping {curve.suggested:g}.")
    else:
        note("The L-curve has no corner to suggest a damping.")
    if flags["qc"]:
        with progress_bar("Finding the errors") as progress:
            errors = result.standard_error(progress)
        largest = unit.show(errors.values.max(), Quantity.SLOWNESS)
        share = result.unresolved.sum() / errors.values.size
        note(
            f"The standard error is at most {largest}, and {share:.0%} of the "
            f"{'stretch' if result.is_long else 'model'} is unresolved."
        )
    if flags["checkerboard"] is not None:
        width = flags["checkerboard"] * unit.metres
        with progress_bar("Testing") as progress:
            tests["checkerboard"] = checkerboard(result, width, progress=progress)
    if flags["spike"]:
        y, z = flags["spike"]
        with progress_bar("Testing") as progress:
            tests["spike"] = spike(result, y * unit.metres, z * unit.metres, progress=progress)
    for name, test in tests.items():
        note(
            f"The {name} comes back with a correlation of {test.correlation:.2f} and "
            f"{test.strength:.0%} of its peak."
        )
    return Appraisal(curve, errors, tests)


def write_appraised(path: Path, result: Inversion, appraisal: Appraisal) -> None:
    """The model's archive, with the appraisal's arrays beside its own."""
    curve = appraisal.curve
    arrays: dict[str, Any] = {
        "appraised_y": result.appraised.values,
        "resolution": result.resolution.values.T,
        "unresolved": result.unresolved.T,
        "l_curve_damping": curve.dampings,
        "l_curve_misfit": curve.misfits,
        "l_curve_size": curve.sizes,
        "suggested_damping": curve.suggested,
    }
    if appraisal.errors:
        arrays["standard_error"] = appraisal.errors.values.T
    for name, test in appraisal.tests.items():
        arrays |= {name: test.true.values.T, f"{name}_recovered": test.recovered.values.T}
    if fits := result.time_fits:
        arrays["observed_time"] = np.concatenate([fit.observed for fit in fits])
        arrays["predicted_time"] = np.concatenate([fit.predicted for fit in fits])
    write_arrays(path, **anomaly_arrays(result), **arrays)
