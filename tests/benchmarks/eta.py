"""What a drag of a pick with η computes again, on 120 traces of 2000 samples, in CPU time."""

import numpy as np
from harness import TIME, least_time, on_cores

import moveout
from moveout.methods.semblance.eta import eta_scan
from vti import exact_times, ricker

OFFSETS = np.linspace(25, 4000, 120)
PICK = moveout.Pick(2.0, 2000, eta=0.15)

traces = ricker(TIME.values - exact_times(OFFSETS, (PICK.time, PICK.velocity, PICK.eta))[:, None])
traces += 0.3 * np.random.default_rng(0).standard_normal(traces.shape)
gather = moveout.Gather(traces, TIME, OFFSETS)
law = moveout.Picks({1: [PICK]}).moveout_at(1, TIME.values)
velocities = np.linspace(1500, 4500, 151)
WORK = {
    "η scan of 71 × 71 trials, with its fit": lambda: eta_scan(gather, PICK, 0.044, 1.5),
    "NMO without η": lambda: moveout.nmo(gather, law.velocities),
    "NMO with η": lambda: moveout.nmo(gather, law),
    "Spectrum of 151 velocities with η": lambda: moveout.semblance(gather, velocities, eta=law.eta),
}
with on_cores(1):
    for title, work in WORK.items():
        print(f"{title}: {1000 * least_time(work):.1f} ms")
