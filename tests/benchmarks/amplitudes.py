"""The accuracy and the cost of the amplitude estimates, on the water bottom of Emanuel's model."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

from flat_layers import FOOT, LONG, SHORT, TANK, write_shots
from moveout import Processing, Unit
from moveout.earth.interfaces import Layer
from moveout.earth.model import EarthModel
from moveout.files.models.sections import layered_velocity
from moveout.methods.amplitudes import measuring
from moveout.methods.amplitudes.estimates import estimate_layers
from moveout.methods.migration.settings import ImagingSettings


def estimate_of(survey):
    model = EarthModel.from_panel(layered_velocity((Layer(11750 * FOOT),), survey))
    plan = measuring.plan_amplitudes(survey, model, ImagingSettings(), Processing())
    record = measuring.image_to_pick(plan, 1, True)
    knots = measuring.pick_reflector(plan, record, record.seed, 2700 * FOOT)
    return estimate_layers(1000, measuring.measure_reflector(plan, knots, [1])).estimates[0]


def report(name, survey):
    estimate_of(survey)  # Compiles the kernels.
    start = time.process_time()
    estimate = estimate_of(survey)
    seconds, peaks = time.process_time() - start, estimate.peaks
    x = np.abs(peaks.y - peaks.sources) / FOOT
    angles, near = np.arctan(x / 2700), estimate.used & (x < 1601)
    errors = estimate.coefficients / TANK.coefficient(0, np.sin(angles) / 11750).real - 1
    depth = np.abs(peaks.z / FOOT - 2700)[near].max()
    angle = np.degrees(np.abs(peaks.angles - angles)[near].max())
    print(f"{name}: depth within {depth:.1f} ft, angle within {angle:.1f}°,", end=" ")
    print(f"R {errors[near].min():+.1%} to {errors[near].max():+.1%}")
    print(f"    {estimate.describe_layer(Unit.FOOT)}; {seconds:.1f} s of CPU")


def main():
    with tempfile.TemporaryDirectory() as folder:
        for name, offsets in (("Long spread", LONG), ("Short spread", SHORT)):
            report(name, write_shots(Path(folder) / f"{name}.sgy", offsets=offsets))


if __name__ == "__main__":
    main()
