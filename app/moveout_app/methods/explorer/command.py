"""`svd`: the singular values and vectors of a line's inversion, or of a typed geometry."""

from collections.abc import Collection
from typing import Any

import click
import numpy as np

from moveout import InversionSettings, Unit
from moveout.base import Array, MoveoutError, Quantity, counted, require
from moveout.methods.explorer import (
    Design,
    DesignSystem,
    ModelAndData,
    SingularSystem,
    SingularValues,
    build_up_view,
    fan_view,
    point_spread_view,
    singular_values_of,
    svd_figure,
    vector_view,
)
from moveout.methods.inversion import describe_span
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, Flags, section, takes
from moveout_app.cli.horizon_flags import HORIZON_FLAGS, horizons_to_invert
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, output_flag, require_outputs
from moveout_app.cli.setting_flags import flag_names, flags_of, given, laid_over
from moveout_app.cli.shared_flags import ANY_LINE, PLACE, SETTINGS
from moveout_app.cli.terminal import progress_bar

_EITHER = {"output", "damping", "layers", "unit", "rank", "keep", "spike", "fan", "vectors"}
_VECTORS_WRITTEN = 100


@takes(
    ANY_LINE, output_flag(".npz", ARRAYS, required=False), *HORIZON_FLAGS,
    *section(
        "What to show (by default the first vector; .npz holds it beside the rest)",
        Flag("--rank", click.IntRange(1), "N", "This pair of vectors, counting from 1."),
        Flag("--keep", click.IntRange(0), "N", "The model from the strongest N vectors."),
        Flag("--spike", PLACE, "DISTANCE,DEPTH", "The point spread of a spike here."),
        Flag("--fan", values.horizon_place, "NAME=DISTANCE", "The row of G for a horizon's pick."),
        Flag("--vectors", click.IntRange(0), "N", "How many pairs of vectors an .npz holds; 100."),
    ),
    *flags_of(Design, heading="A typed geometry (with no FILE; by default Toldi's, of 10 layers)"),
    *flags_of(InversionSettings), *SETTINGS,
)  # fmt: skip
def svd(flags: Flags) -> None:
    """With no output, this reports how much the damping lets through. --damping 0 applies none."""
    line = Line(flags)
    output = line.output
    asked = [name for name in ("rank", "spike", "fan") if flags[name]]
    require(len(asked) < 2, "Give only one of --rank, --spike and --fan.")
    # The inversion itself always needs some damping, but the explorer can do without.
    is_undamped, flags["damping"] = flags["damping"] == 0, flags["damping"] or None
    geometry = flag_names(Design, flags)
    system: SingularSystem
    if flags["files"]:
        _refuse(flags, geometry, "describes a typed geometry. Leave out either it or the file.")
        system = _of_line(line)
        title, unit, settings = line.survey.name, line.unit, line.work.inversion
        if system.is_of_stretch:
            title += f", {describe_span(system.line, unit)}"
    else:
        _refuse(flags, flags.keys() - geometry - _EITHER, "needs a line. Name its file.")
        require_outputs([output] if output else [], [])
        unit = Unit(flags["unit"] or Unit.METRE)
        layers = Design.layers if flags["layers"] is None else flags["layers"]
        design = Design(**given(Design, flags, unit), layers=layers)
        settings = laid_over(InversionSettings(), flags, unit)
        title = _describe(design, unit)
        line.note(f"{title}.")
        with progress_bar("Decomposing") as progress:
            system = DesignSystem(design, progress)
    damping = 0.0 if is_undamped else settings.damping
    found = singular_values_of(system, damping)
    view = _view(system, unit, flags, damping)
    if line.kind is ARRAYS:
        line.write(**_arrays(system, found, view, flags))
    elif line.kind is FIGURES:
        svd_figure(found, view, unit, title, flags["keep"]).save(output)
    written = f"Wrote {output}." if output else "Give -o to keep them."
    line.finish(f"{_summary(found, unit)} {written}")


def _refuse(flags: Flags, names: Collection[str], why: str) -> None:
    for name, flag in flags.declared.items():
        if name in names and flags[name] not in (None, ()):
            raise MoveoutError(f"{flag.opts[0]} {why}")


def _describe(design: Design, unit: Unit) -> str:
    near, cable, length, *depths = (
        unit.show(metres, Quantity.LENGTH)
        for metres in (design.near, design.cable, design.length, *design.depths)
    )
    return (
        f"Offsets from {near} to {cable}, {counted(len(depths), 'reflector')} down to "
        f"{depths[-1]}, {counted(design.layers, 'layer')}, and {design.midpoints} midpoints on "
        f"a periodic line of {length}"
    )


def _of_line(line: Line) -> SingularSystem:
    horizons_to_invert(line)
    system = line.run("Decomposing", line.session.svd.job())
    if system.is_of_stretch:
        line.note(
            "The line is too long to decompose whole. This is the stretch "
            f"{describe_span(system.line, line.unit)}; --examine-at chooses another."
        )
    return system


def _view(system: SingularSystem, unit: Unit, flags: Flags, damping: float) -> ModelAndData:
    count = system.values.size
    for name in ("rank", "keep"):
        require(
            (flags[name] or 0) <= count,
            f"There are only {counted(count, 'singular value')}. Give a lower --{name}.",
        )

    def inside(what: str, length: float, first: float, last: float) -> float:
        require(
            first <= length * unit.metres <= last,
            f"{what} of {length:g} lies outside the model, which runs from "
            f"{unit.show(first, Quantity.LENGTH)} to {unit.show(last, Quantity.LENGTH)}.",
        )
        return length * unit.metres

    ends = system.line.first, system.line.last
    if flags["spike"]:
        y = inside("The spike's distance", flags["spike"][0], *ends)
        z = inside("The spike's depth", flags["spike"][1], 0, system.grid.edges[-1])
        return point_spread_view(system, unit, (y, z), flags["keep"], damping)
    if flags["fan"]:
        (name, y), names = flags["fan"], [horizon.name for horizon in system.horizons]
        require(name in names, f"There is no horizon {name!r}. Give one of {', '.join(names)}.")
        y = inside("The fan's distance", y, *ends)
        return fan_view(system, unit, (names.index(name), y))
    if flags["keep"] is not None and not flags["rank"]:
        return build_up_view(system, unit, flags["keep"], damping)
    return vector_view(system, unit, (flags["rank"] or 1) - 1, damping)


def _arrays(
    system: SingularSystem, found: SingularValues, view: ModelAndData, flags: Flags
) -> dict[str, Any]:
    def under_line(model: Array) -> Array:
        return system.grid.panel(model, system.line, "", Quantity.NUMBER).values.T

    wanted = _VECTORS_WRITTEN if flags["vectors"] is None else flags["vectors"]
    ranks, horizons = (
        range(min(max(wanted, flags["rank"] or 0), system.values.size)),
        system.horizons,
    )
    factors = found.factors * (
        np.arange(found.factors.size) < (np.inf if flags["keep"] is None else flags["keep"])
    )
    extras: dict[str, Any] = {}
    if system.truth is not None:
        extras["true_dw"] = under_line(system.truth)
    if view.point:
        extras["fan" if view.datum else "point_spread"] = view.model.values.T
    return dict(
        singular_values=system.values,
        wavenumber=system.wavenumbers,
        filter_factors=factors,
        coefficients=system.coefficients,
        noise=system.noise,
        damping=found.damping,
        largest=system.largest,
        y=system.line.values,
        z=system.grid.depths,
        dw=under_line(system.solve(system.data, factors)),
        model_vectors=[under_line(system.model_vector(rank)) for rank in ranks],
        data_vectors=[system.data_vector(rank) for rank in ranks],
        horizon_names=[horizon.name for horizon in horizons],
        horizon=np.repeat(np.arange(len(horizons)), [horizon.y.size for horizon in horizons]),
        pick_y=np.concatenate([horizon.y for horizon in horizons]),
        observed=system.data,
        weight=system.weights,
        **extras,
    )


def _summary(found: SingularValues, unit: Unit) -> str:
    best, passed = found.wavenumbers[0], np.sum(found.values >= found.damping)
    wave = f"a wavelength of {unit.show(1 / best, Quantity.LENGTH)}" if best else "the constant"
    return (
        f"{counted(found.values.size, 'singular value')}, of which {passed} reach the damping "
        f"of {found.damping / found.per_damping:g}. The largest belongs to {wave}."
    )
