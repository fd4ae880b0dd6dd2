"""What corrections and residual statics do on gas-seep.sgy, and how long they take."""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

import earths
import moveout
from delayed import short_rms, with_random_statics
from moveout.methods.corrections.comparison import repick
from moveout.methods.corrections.delays import CorrectedSurvey, correct, write_corrected
from moveout.methods.statics.residual import residual_statics

survey = moveout.open_survey(Path(__file__).parents[3] / "shared/data/modelled/gas-seep.sgy")
work = earths.picked(survey)
horizons, model = earths.main_job(survey, earths.GAS_SEEP_TIMES)
session = moveout.Session(survey, work)
session.horizons = horizons
iterated = session.invert()
for name, line in {
    "Uncorrected": CorrectedSurvey(survey, None, work.processing),
    "Static": correct(survey, model, work.processing, static=True),
    "Dynamic": correct(survey, model, work.processing),
    "Iterated, static": correct(survey, iterated, work.processing, static=True),
    "Iterated, dynamic": correct(survey, iterated, work.processing),
}.items():
    for width in (0, 1):
        found = [repick(line, horizon, width) for horizon in horizons]
        figures = (f"{one.scatter:.2%} (noise {one.noise:.2%})" for one in found)
        print(f"{name}, {'single CMPs' if width else 'as first picked'}:", *figures, flush=True)
print("Picks judged:", *(one.judged.sum() for one in found), "of", survey.cmps.size)

with TemporaryDirectory() as folder:
    for name, one in {"the single step": model, "the iteration": iterated}.items():
        start = time.process_time()
        write_corrected(Path(folder) / "corrected.sgy", correct(survey, one))
        print(f"Dynamic corrections by {name}, written: {time.process_time() - start:.2f} s of CPU")
    own = residual_statics(survey, work.picks, work.processing)
    late, added = with_random_statics(survey, Path(folder) / "late.sgy", 0.008)
    work, start = earths.picked(late), time.process_time()
    statics = residual_statics(late, work.picks, work.processing)
    print(f"Residual statics: {time.process_time() - start:.1f} s of CPU")
for (y, delays), (_, before), truth in zip(
    statics.total.columns, own.total.columns, added, strict=True
):
    print(
        f"Miss under a cable: {1000 * short_rms(y, delays - before - truth, survey.cable):.2f} ms"
    )
