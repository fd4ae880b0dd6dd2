"""The command that reproduces each kind of pane, from the saved project.

The project holds every setting, so these add flags only for what is in the view.
"""

from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any

from moveout.base import MoveoutError, Unit
from moveout.methods.explorer import Design
from moveout_app.cli.calls import Call, call
from moveout_app.shell.panes.pane import Pane

if TYPE_CHECKING:
    from moveout.methods.explorer import Exhibit
    from moveout_app.methods.explorer.exhibit import ExhibitPane
    from moveout_app.methods.explorer.explorer import ExplorerPane
    from moveout_app.methods.semblance.spectrum import TrialPane
    from moveout_app.methods.stacking.sections import VelocitySectionPane

_DESIGN_LENGTHS = (
    "cable",
    "near",
    "length",
    "shortest",
    "velocity",
    "anomaly_depth",
    "anomaly_width",
)


def _at_cmp(pane: Pane, name: str, **flags: object) -> Call:
    return call(name, cmp=pane.store.state.cmp, **flags)


def _length(pane: Pane, metres: float) -> float:
    return metres / pane.store.state.unit.metres


def _horizon(pane: Pane) -> str:
    horizon = pane.store.state.horizon
    assert horizon, "A pane with no horizon is empty."
    return horizon.name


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


def singular_values(pane: "ExplorerPane", **flags: object) -> Call:
    explorer = pane.explorer
    flags = {"keep": None if explorer.settings.kept is None else explorer.kept} | flags
    if explorer.is_of_line:
        return call("svd", damping=None if explorer.settings.is_damped else 0, **flags)
    design = _design_flags(explorer.settings.design, explorer.unit)
    made = call("svd", unit=explorer.unit, damping=explorer.applied_damping, **design, **flags)
    return replace(made, on_line=False)


def _design_flags(design: Design, unit: Unit) -> dict[str, Any]:
    usual = asdict(Design())
    flags = {name: value for name, value in asdict(design).items() if value != usual[name]}
    flags |= {name: flags[name] / unit.metres for name in _DESIGN_LENGTHS if name in flags}
    if flags.pop("depths", None):
        flags["reflector"] = [depth / unit.metres for depth in design.depths]
    return {"line_length" if name == "length" else name: value for name, value in flags.items()}


def exhibit(pane: "ExhibitPane") -> Call:
    shown: Exhibit | None = pane.exhibit
    explorer, topic = pane.explorer, pane.explorer.settings.topic
    if topic is topic.VECTOR:
        return singular_values(pane, rank=explorer.rank + 1)
    if topic is topic.BUILD_UP:
        return singular_values(pane, keep=explorer.kept)
    if not (shown and shown.point):
        raise MoveoutError("This is not drawn yet. Wait for it.")
    y, z = (one / explorer.unit.metres for one in shown.point)
    if shown.datum:
        return singular_values(pane, fan=f"{shown.tracks[shown.datum[0]].name}={y:.10g}")
    return singular_values(pane, spike=(y, z))
