"""Times the slant stack against Seismic Unix's `sutaup`, or NumPy without it, and the dip filter.

Run: python tests/benchmarks/slant_stack.py
"""

import shutil
import subprocess
import tempfile
from functools import partial

import numpy as np
from harness import least_time

from moveout import Gather, Sampling
from moveout.methods.dip_filter.separation import dip_filter
from moveout.methods.dip_filter.settings import DipFilter, DipMethod
from moveout.methods.dip_filter.transform import slant_stack
from moveout.synthetic.lines import ricker

SPACING, STEEPEST, SLOPES = 20.0, 8e-4, 120


def shot(traces, samples, step, spacing):
    times, offsets = Sampling(0, step, samples), spacing * np.arange(traces)
    arrivals = np.hypot(0.5, offsets / 2000), np.hypot(1.2, offsets / 2600), offsets / 1400
    noise = 0.1 * np.random.default_rng(0).standard_normal((traces, samples))
    return Gather(
        sum(ricker(times.values - t[:, None], 25) for t in arrivals) + noise, times, offsets
    )


def sutaup_time(gather, option, slopes):
    records = np.pad(gather.traces, ((0, 0), (60, 0)))
    records.view(np.uint16)[:, 57:59] = gather.time.count, round(gather.time.step * 1e6)
    command = f"sutaup option={option} dx={SPACING} pmin=0 pmax={STEEPEST} np={slopes}".split()
    with tempfile.TemporaryFile() as file:
        records.tofile(file)

        def run():
            file.seek(0)
            subprocess.run(command, stdin=file, stdout=subprocess.DEVNULL, check=True)

        return least_time(run)


def plain_slant_stack(gather, slopes):
    times = gather.time.values
    rows = list(zip(gather.offsets, gather.traces, strict=True))
    return [sum(np.interp(times + p * x, times, u, 0, 0) for x, u in rows) for p in slopes.values]


def main():
    gather, slopes = shot(120, 2000, 0.002, SPACING), Sampling(0, STEEPEST / (SLOPES - 1), SLOPES)
    ours = least_time(partial(slant_stack, gather, slopes, intercepts=gather.time), 50)
    print(f"slant_stack, 120 traces x 2000 samples x {SLOPES} slopes: {1000 * ours:.1f} ms")
    if shutil.which("sutaup"):
        for option, name in ((1, "F-K"), (2, "T-X")):
            whole = sutaup_time(gather, option, SLOPES)
            # With two slopes, the T-X option does little but start and read.
            sums = whole - sutaup_time(gather, 2, 2)
            print(
                f"sutaup, {name}: {1000 * whole:.1f} ms, {whole / ours:.1f} times as long; "
                f"less starting and reading, {1000 * sums:.1f} ms, {sums / ours:.1f} times"
            )
    else:
        plain = least_time(partial(plain_slant_stack, gather, slopes), 3)
        print(f"NumPy, for want of sutaup: {1000 * plain:.0f} ms, {plain / ours:.0f} times as long")
    for cmp in (shot(24, 750, 0.004, 100), shot(60, 1000, 0.004, 25), shot(120, 1000, 0.002, 20)):
        for method in DipMethod:
            spent = least_time(partial(dip_filter, cmp, DipFilter(high_cut=5e-4, method=method)), 5)
            print(f"dip filter, {method}, {cmp.traces.shape}: {1000 * spent:.0f} ms")


if __name__ == "__main__":
    main()
