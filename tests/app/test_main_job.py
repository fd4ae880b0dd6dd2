"""From a file to picks, horizons and Δw_in, alike in the window, the commands and Python."""

import numpy as np
import pytest

import moveout


@pytest.mark.parametrize(
    ("name", "times"),
    [("field/east_texas.sgy", [0.9, 2.08]), ("modelled/gas-seep.sgy", [0.5, 0.9, 1.35, 1.69])],
)
def test_the_three_front_ends_give_the_same_numbers(new_desk, run, shared, name, times):
    line = moveout.open(shared / name)
    line.auto_pick()
    line.add_horizons(times)
    anomaly = line.invert().anomaly

    run("pick -o picked.moveout", shared / name)
    run("horizons picked.moveout -o followed.moveout", *(f"--time={time}" for time in times))
    run("invert followed.moveout -o model.npz")
    assert moveout.open("followed.moveout").work == line.work
    assert np.array_equal(np.load("model.npz")["dw"].T, anomaly)

    desk = new_desk()
    desk.open(shared / name)
    desk.key("Shift+A", "Ctrl+2")
    desk.type_in(desk.panes.horizons.time_box, " ".join(map(str, times)))
    desk.key("Ctrl+3")
    assert desk.state.work == line.work
    assert np.array_equal(desk.panes.model.inversion.anomaly, anomaly)
    assert np.abs(anomaly).max() > 0

    line.set("inversion", linear=True)
    single_step = line.invert().anomaly
    run("invert followed.moveout --linear -o model.npz")
    assert np.array_equal(np.load("model.npz")["dw"].T, single_step)
    desk.workspaces["Anomaly"].inversion.single_step.click()
    desk.settle()
    assert desk.state.work == line.work
    assert np.array_equal(desk.panes.model.inversion.anomaly, single_step)
