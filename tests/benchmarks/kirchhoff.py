"""The migration of salt-ridge.sgy on an 80 × 40 ft grid, and its sum beside another's.

The other is Seismic Unix's `sukdmig2d`, if it and `rayt2d` are on the PATH; else plain NumPy.
Both sums read and filter the same traces, with the same aperture, from tables made beforehand.
"""

import resource
import shutil
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from scipy import ndimage

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

import moveout
from imaged_lines import FOOT, plain_sum, salt_shares, true_velocity
from moveout import migrate
from moveout.base.progress import map_on_threads, silent
from moveout.earth.rays.tables import traveltime_tables
from moveout.methods.migration.line import plan_migration, read_shot
from moveout.methods.migration.settings import ImagingSettings
from moveout.methods.migration.summation import add_shot, blank_image

SHARED = Path(__file__).parents[3] / "shared/data"
SETTINGS = ImagingSettings(depth=12000 * FOOT, depth_step=40 * FOOT, distance_step=80 * FOOT)
REPEATS = 3
# Seismic Unix works in feet here, from an origin that lies before the first shot.
ORIGIN = 800
SU_HEADER = np.dtype(
    {
        "names": ["offset", "sx", "gx", "ns", "dt"],
        "formats": ["i4", "i4", "i4", "u2", "u2"],
        "offsets": [36, 72, 80, 114, 116],
        "itemsize": 240,
    }
)


def timed(work):
    """The least CPU time, with children's, and least wall time of a few runs; and the result."""
    whose = resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN

    def clocks():
        return np.array([sum(sum(resource.getrusage(who)[:2]) for who in whose), time.monotonic()])

    spent = []
    for _ in range(REPEATS):
        start, result = clocks(), work()
        spent.append(clocks() - start)
    return *np.min(spent, axis=0), result


def gathers(plan, shots):
    return ((read_shot(plan.survey, shot, plan.processing), shot.source) for shot in shots)


def our_sum(plan, tables, threads):
    def stack(shots):
        image = blank_image(plan.operator, plan.operator.y.count)
        for gather, source in gathers(plan, shots):
            add_shot(image, plan.operator.y.values, plan.operator, tables, gather, source)
        return image

    return sum(map_on_threads(stack, [plan.shots[k::threads] for k in range(threads)], silent))


def run(program, folder, **parameters):
    words = [f"{name}={value}" for name, value in parameters.items()]
    subprocess.run([program, *words], cwd=folder, check=True, capture_output=True)


def write_su(plan, path):
    time = plan.survey.time
    with path.open("wb") as file:
        for gather, source in gathers(plan, plan.shots):
            records = np.zeros(len(gather.traces), [("head", SU_HEADER), ("x", "f4", time.count)])
            head, records["x"] = records["head"], gather.traces
            head["ns"], head["dt"] = time.count, round(1e6 * time.step)
            head["offset"] = np.round(gather.offsets / FOOT)
            head["sx"] = round(source / FOOT) + ORIGIN
            head["gx"] = head["sx"] + head["offset"]
            records.tofile(file)


def seismic_unix(plan, folder):
    """The times of its tables and its sum, and its image. Its tables are no finer than ours."""
    operator, settings = plan.operator, plan.operator.settings
    x, z = 80 * np.arange(361), 80 * np.arange(161)
    slowness = FOOT / operator.earth.velocity((x - ORIGIN) * FOOT, z * FOOT).values
    (1 / ndimage.gaussian_filter(slowness, 1.5)).astype("f4").tofile(folder / "velocity")
    write_su(plan, folder / "traces.su")
    aperture = settings.aperture / FOOT
    tracing = {"nx": x.size, "dx": 80, "nz": z.size, "dz": 80, "nxo": 181, "dxo": 160, "nzo": 61}
    tracing |= {"dzo": 200, "nxs": 120, "dxs": 240, "aperx": aperture + 2400, "fa": -80, "na": 81}
    summing = {"fzt": 0, "nzt": 61, "dzt": 200, "fxt": 0, "nxt": 181, "dxt": 160, "fs": 0}
    summing |= {"ns": 120, "ds": 240, "fxo": ORIGIN, "dxo": 80, "nxo": operator.y.count}
    summing |= {"dzo": 40, "nzo": operator.z.count, "aperx": aperture, "angmax": 60, "dxm": 40}
    summing |= {"v0": 11750, "dvz": 0.6, "ls": 0, "offmax": 4560, "mtr": 10**6}
    files = {"infile": "traces.su", "outfile": "image.su", "ttfile": "times"}
    tables = timed(lambda: run("rayt2d", folder, vfile="velocity", tfile="times", **tracing))[0]
    summed = timed(lambda: run("sukdmig2d", folder, **files, **summing))[:2]
    image = np.fromfile(folder / "image.su", "f4").reshape(operator.y.count, -1)[:, 60:]
    return tables, summed, operator.panel(image, range(operator.y.count), "Image")


def describe(image):
    return "within 80 ft in " + ", ".join(f"{share:.0%}" for share in salt_shares(SHARED, image))


def main():
    survey = moveout.open_survey(SHARED / "modelled/salt-ridge.sgy")
    velocity = true_velocity(SHARED, "salt-ridge")
    cpu, wall, image = timed(lambda: migrate(survey, velocity, SETTINGS))
    print(f"Whole migration: {wall:.2f} s, {cpu:.2f} s of CPU; {describe(image)}")
    plan = plan_migration(survey, moveout.EarthModel.from_panel(velocity), SETTINGS)
    span = plan.shots[0].span[0], plan.shots[-1].span[1]
    cpu, _, tables = timed(
        lambda: traveltime_tables(plan.operator.earth, plan.operator.layout, *span)
    )
    alone = timed(lambda: our_sum(plan, tables, 1))[0]
    paired = timed(lambda: our_sum(plan, tables, 2))[1]
    print(f"Tables: {cpu:.2f} s of CPU. Sum: {alone:.2f} s of CPU; {paired:.2f} s on two threads")
    if shutil.which("sukdmig2d") and shutil.which("rayt2d"):
        with TemporaryDirectory() as folder:
            cpu, theirs, image = seismic_unix(plan, Path(folder))
        print(f"rayt2d: {cpu:.2f} s of CPU. sukdmig2d: {theirs[0]:.2f} s of CPU; {describe(image)}")
    else:
        shot = plan.shots[len(plan.shots) // 2]
        gather = read_shot(survey, shot, plan.processing)
        one = timed(lambda: plain_sum(plan.operator, tables, gather, shot.source))[:2]
        theirs = np.array(one) * len(plan.shots)
        print(f"Plain NumPy, scaled up from one shot: {theirs[0]:.1f} s of CPU")
    by_cpu, by_clock = theirs[0] / alone, theirs[1] / paired
    print(f"Our sum is {by_cpu:.1f} times as fast by CPU time, and {by_clock:.1f} on two threads")


if __name__ == "__main__":
    main()
