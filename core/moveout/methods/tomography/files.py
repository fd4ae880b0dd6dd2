"""Writing a tomographic model."""

import numpy as np

from moveout.files import PathLike, Survey, write_depth_section
from moveout.methods.tomography.result import Tomography


def write_tomography(path: PathLike, result: Tomography, survey: Survey) -> None:
    """Velocity in depth as SEG-Y, or as NumPy arrays with all that is known about it."""
    misses, velocity = result.fit.misses, result.velocity
    time, y, half_offset, p_y, p_h = misses.candidates.beams
    extras = {
        "start": result.start_name,
        "verdict": result.verdict,
        "reasons": np.array(result.warnings, str),
        "dw": (1 / velocity.values - 1 / result.background.values).T,
        "coverage": result.coverage.values.T,
        "reached": ~result.unreached.T,
        "image": result.image.values.T,
        "objective": np.array([score.objective for score in result.history]),
        "median_miss": np.array([score.miss for score in result.history]),
        "peak_time": time,
        "peak_y": y,
        "peak_half_offset": half_offset,
        "peak_py": p_y,
        "peak_ph": p_h,
        "peak_weight": result.peak_weights,
        "peak_miss": misses.intersections.miss,
        "reflector_y": misses.intersections.y,
        "reflector_z": misses.intersections.z,
    }
    write_depth_section(path, survey, velocity, extras=extras)
