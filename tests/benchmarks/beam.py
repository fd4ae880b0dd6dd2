"""The CPU time of a beam panel of 120 traces and 2000 samples, which must be under 50 ms."""

import time

import numpy as np

from moveout import Gather, Sampling
from moveout.methods.beam.settings import Trajectory
from moveout.methods.beam.stack import beam_panels
from moveout.methods.beam.trajectories import BeamShape

TRACES, RECORD, REPEATS = 120, Sampling(0, 0.002, 2000), 9


def milliseconds(gather, beam):
    traced, spent = 1e-6 / (1 + RECORD.values), []
    for _ in range(REPEATS):
        start = time.process_time()
        beam_panels(gather, 0.3e-3, beam, traced=traced)
        spent.append(time.process_time() - start)
    return 1000 * np.median(spent)


def main():
    traces = np.random.default_rng(0).standard_normal((TRACES, RECORD.count))
    gather = Gather(traces, RECORD, 100 + 25 * np.arange(TRACES))
    for kind in Trajectory:
        beams = (BeamShape(length, 0.022, kind) for length in (550, 1050, 3000))
        print(f"{kind}:", *(f"{b.length} m, {milliseconds(gather, b):.0f} ms;" for b in beams))


if __name__ == "__main__":
    main()
