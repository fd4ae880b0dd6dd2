"""The time of each Snell image of 120 traces by 2000 samples, envelope included."""

import time

import numpy as np

from moveout import Sampling, VelocityFunction
from moveout.earth.rays.layered import FlatLayers
from moveout.methods.lmo.image import planned_image
from moveout.methods.lmo.plan import plan_lmo
from moveout.methods.lmo.settings import LmoMethod, LmoSettings
from moveout.synthetic.layered_gathers import layered_gather


def main():
    layers = FlatLayers([400, 900, 1500, 2200], [1500, 1900, 2400, 3000])
    gather = layered_gather(layers, 100 + 25.0 * np.arange(120), Sampling(0, 0.004, 2000))
    function = VelocityFunction([(0.533, 1500), (1.06, 1710), (1.56, 1958), (2.026, 2241)])
    for method in LmoMethod:
        for limit_angles in (True, False):
            plan = plan_lmo(gather, function, LmoSettings(2e-4, method, limit_angles=limit_angles))
            spent = []
            for _ in range(3):
                start = time.perf_counter()
                planned_image(gather, plan)
                spent.append(time.perf_counter() - start)
            angles = "limited" if limit_angles else "all"
            print(f"{method}, {angles} angles: {1000 * min(spent):.0f} ms")


if __name__ == "__main__":
    main()
