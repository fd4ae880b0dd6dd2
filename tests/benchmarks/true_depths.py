"""The tomography and the depth image against the truth, under level ground and under hills."""

from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np

import moveout
from moveout.base.arrays import refine_peak
from moveout.base.attributes import envelope
from scores import Truth

MODELLED = Path(__file__).parents[3] / "shared" / "data" / "modelled"
SEARCHED = 70


def describe_beds(image, truth):
    """Each marker's mean error in depth, and the error's rms about a straight line."""
    y, z = image.across.values, image.down.values - (image.datum or 0)
    is_covered = (y >= truth.y[0]) & (y <= truth.y[-1])
    y, strength, found = y[is_covered], envelope(image.values[is_covered]), []
    for marker in truth.markers:
        depths = np.interp(y, truth.y, marker)
        peaks = np.where(np.abs(z - depths[:, None]) < SEARCHED, strength, 0).argmax(axis=1)
        errors = np.interp(refine_peak(strength, peaks), np.arange(z.size), z) - depths
        bends = errors - np.polyval(np.polyfit(y, errors, 1), y)
        found.append(f"{errors.mean():+.0f} ± {bends.std():.1f}")
    return ", ".join(found) + " m"


def report(name):
    line, stored = moveout.open(MODELLED / f"{name}.sgy"), np.load(MODELLED / f"{name}.npz")
    line.set("imaging", depth=stored["z"][-1] + 200, depth_step=4)
    first = line.survey.points.real.min()
    truth, y = Truth(line.survey, first), stored["y"] - first
    true = replace(moveout.depth_panel(stored["velocity"].T, y, stored["z"]), datum=0.0)
    models = {"Dix": line.depth_model("picks"), "tomography": line.tomography().velocity}
    for title, model in models.items():
        scores = truth.score(SimpleNamespace(velocity=model, datum=model.datum or 0))
        print(
            "{}, {}: velocity {:.1%}, depth {:.0f} m, anomaly {:.2f}".format(name, title, *scores)
        )
    models["truth"] = true
    if "weathering_delay" in stored and stored["weathering_delay"].any():
        earth = moveout.EarthModel.from_panel(line.depth_model(true))
        delays = np.interp(earth.y.values, y, stored["weathering_delay"])
        models["truth and weathering"] = replace(earth, delays=delays)
    for title, model in models.items():
        print(f"{name}, beds migrated with {title}: {describe_beds(line.migrate(model), truth)}")


if __name__ == "__main__":
    for name in ("anticline", "hills"):
        report(name)
