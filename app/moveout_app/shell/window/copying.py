"""The command that reproduces each kind of pane, from the saved project.

The project holds every setting, so these add flags only for what is in the view.
"""

from typing import TYPE_CHECKING

from moveout_app.cli.calls import Call, call
from moveout_app.shell.panes.pane import Pane

if TYPE_CHECKING:
    from moveout_app.methods.semblance.spectrum import TrialPane
    from moveout_app.methods.stacking.sections import VelocitySectionPane


def _at_cmp(pane: Pane, name: str, **flags: object) -> Call:
    return call(name, cmp=pane.store.state.cmp, **flags)


def gather(pane: Pane) -> Call:
    return _at_cmp(pane, "gather")


def corrected_gather(pane: Pane) -> Call:
    return _at_cmp(pane, "gather", moveout="normal")


def spectrum(pane: Pane) -> Call:
    return _at_cmp(pane, "spectrum", kind=pane.store.state.view.slowness_axis and "slowness")


def trials(pane: "TrialPane") -> Call:
    kinds = "mini-stacks", "constant-stacks", "residual"
    return _at_cmp(pane, "spectrum", kind=kinds[pane.kind.currentIndex()])


def picks(_pane: Pane) -> Call:
    return call("convert", ".csv")


def stack(_pane: Pane) -> Call:
    return call("stack")


def interval_velocities(_pane: Pane) -> Call:
    return call("stack", interval_velocity="interval-velocity.npz")


def velocity_section(pane: "VelocitySectionPane") -> Call:
    if pane.kind.currentIndex():
        return interval_velocities(pane)
    return call("stack", stacking_velocity="stacking-velocity.npz")
