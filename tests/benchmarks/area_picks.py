"""How far default automatic picks are from the truth, at every bin of modelled 3-D surveys."""

import tempfile
from dataclasses import replace
from pathlib import Path

import harness  # noqa: F401
import numpy as np

import moveout
from area import SMALL
from moveout.synthetic.area import AreaSurvey

SURVEYS = {
    "the demo": AreaSurvey(),
    "the tests'": SMALL,
    "high fold": replace(SMALL, line_interval=1),
    "low fold": replace(SMALL, line_interval=6, shape=(20, 30)),
    "noisy": replace(SMALL, noise=1.0),
}


def measure(name, modelled, path):
    modelled.write(path)
    line = moveout.open(path)
    survey, picks = line.survey, line.auto_pick()
    errors = np.array(
        [line.velocity_slice(t) / modelled.velocity(survey.points, t) - 1 for t in modelled.times]
    )
    print(
        f"{name}: {len(picks)} of {survey.cmps.size} bins picked, fold {np.median(survey.fold):g}, "
        f"supergather {line.work.processing.supergather}, noise {modelled.noise}: "
        f"{np.sqrt(np.mean(errors**2)):.2%} rms, {np.abs(errors).max():.2%} at most"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for number, (name, modelled) in enumerate(SURVEYS.items()):
            measure(name, modelled, Path(folder) / f"{number}.sgy")
