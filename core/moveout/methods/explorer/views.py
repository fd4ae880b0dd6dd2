"""What the explorer shows of an SVD: its singular values, and four views of model and data."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Panel, Quantity, Sampling, Unit, counted, ratio
from moveout.base.plots import (
    Curve,
    Picture,
    Plot,
    PlotAxis,
    Range,
    amplitude_picture,
    colours,
    horizontal_lines,
    vertical_lines,
)
from moveout.methods.explorer.iterated_system import IteratedSystem
from moveout.methods.explorer.singular_system import HorizonRows, SingularSystem
from moveout.methods.inversion import InversionSettings, gain

Label = tuple[str, Quantity]

_CURVE_POINTS, _THIN = 200, 1e-4
_MOST_MIXED, _FAINTEST = 48, 1e-3
_ROWS_PER_LAYER = 3
_LIKE_ZERO = 0.05


class SingularValues(NamedTuple):
    """By rank: singular `values` over the largest, and the size of the data's `coefficients`.

    `stretch` is the part of a long line that they belong to. `damping` is a share of the largest
    value too, and is `per_damping` times the setting.
    """

    values: Array
    wavenumbers: Array
    factors: Array
    coefficients: Array
    damping: float
    noise: float
    stretch: Sampling | None
    per_damping: float

    @property
    def needs_log(self) -> bool:
        """Whether the usual damping or most values would look like zero on an even scale."""
        return bool(self.per_damping < 1 or np.median(self.values) < _LIKE_ZERO)


class _Line(NamedTuple):
    label: str
    x: Array
    y: Array


@dataclass(frozen=True, eq=False)
class ModelAndData:
    """A model's `picture` and its vertical `cut`, over the matching `data` at each horizon's picks.

    `point` is the place (y, z) that was asked about, and `datum` the (horizon, pick). `count` is
    the number of singular values.
    """

    title: str
    caption: str
    picture: Picture
    cut: Plot
    cut_at: float
    horizons: tuple[HorizonRows, ...]
    count: int
    data: Array
    data_label: Label
    detail: Plot
    observed: Array | None = None
    point: tuple[float, float] | None = None
    datum: tuple[int, int] | None = None

    @property
    def model(self) -> Panel:
        return self.picture.panel


def singular_values_of(system: SingularSystem, damping: float) -> SingularValues:
    return SingularValues(
        system.values / system.largest,
        system.wavenumbers,
        system.filter_factors(damping),
        np.abs(system.coefficients),
        damping * system.per_damping,
        system.noise,
        system.line if system.is_of_stretch else None,
        system.per_damping,
    )


def vector_view(system: SingularSystem, unit: Unit, rank: int, damping: float) -> ModelAndData:
    """A pair of singular vectors, each scaled to a peak of 1."""
    rank = min(rank, system.values.size - 1)
    model, data = system.model_vector(rank), system.data_vector(rank)
    panel = _section(system, _to_unit_peak(model), ("Amplitude", Quantity.NUMBER))
    strongest = max(system.horizons, key=lambda horizon: np.sum(data[horizon.rows] ** 2))
    # Under a positive datum the slice has the transfer function's sign. Favour the middle too.
    is_positive = np.interp(system.line.values, strongest.y, data[strongest.rows]) > 0
    favour = 1 + is_positive - 0.2 * np.linspace(-1, 1, system.line.count) ** 2
    column = int((np.linalg.norm(panel.values, axis=1) * favour).argmax())
    y, wavenumber = panel.across.values[column], system.wavenumbers[rank]
    theory, remark = None, ""
    if system.band:
        theory = _mixed_transfer(system, system.band, data, y, panel.values[column])
        remark = (
            "Deeper layers lie under a shorter effective cable L′, so going down the slice runs "
            "back along each horizon's transfer function to its origin."
        )
    elif isinstance(system, IteratedSystem):
        shares = (
            f"{one:.0%} in {name}" for name, one in system.shares(rank).items() if one > 0.005
        )
        remark = f"It lies {', '.join(shares)}. The picture is of its anomaly alone."
    shape = "uniform along the line"
    if wavenumber:
        cables = 1 / (wavenumber * strongest.gather.offsets.max())
        shape = f"wavelength {unit.show(1 / wavenumber, Quantity.LENGTH)} ({cables:.2f} cables)"
    share = system.values[rank] / system.largest
    passed = system.filter_factors(damping)[rank]
    return ModelAndData(
        f"Vector {rank + 1} of {system.values.size}: {shape}",
        f"Its singular value is {100 * share:.3g}% of the largest, and its filter factor "
        f"{passed:.2f}. {remark}",
        _picture(system, panel),
        _cut(system, panel, column, theory),
        y,
        system.horizons,
        system.values.size,
        data / np.abs(data).max(),
        ("Data-space vector", Quantity.NUMBER),
        _transfer_graph(strongest, wavenumber),
    )


def build_up_view(
    system: SingularSystem, unit: Unit, kept: int | None, damping: float
) -> ModelAndData:
    """The model made of the first `kept` vectors, or of all."""
    count = system.values.size
    kept = count if kept is None else min(kept, count)
    amounts = system.filter_factors(damping, kept) * system.coefficients / system.values
    model = system.model(amounts)
    label = "Δwᵢₙ", Quantity.SLOWNESS
    panel, truth = _section(system, model, label), None
    guide = panel if system.truth is None else _section(system, system.truth, label)
    column = int(np.abs(guide.values).max(axis=1).argmax())
    if system.truth is not None:
        truth = _stairs(system, "Test anomaly", guide.values[column])
    misfits, ranks = system.misfits(damping), np.arange(count + 1)
    clear = np.sum(np.abs(system.coefficients[:kept]) > 2 * system.noise)
    noise = unit.show(system.noise, Quantity.SLOWNESS)
    # The colours hold still while the model grows to its usual strength.
    usual = system.solve(system.data, system.filter_factors(InversionSettings.damping))
    level = float(max(np.abs(usual).max(), np.abs(panel.values).max())) or 1.0
    return ModelAndData(
        f"The model from {kept} of {counted(count, 'vector')}, {_damped(damping)}",
        f"It misses the data by {misfits[kept]:.0%}. {clear} of these coefficients exceed twice "
        f"the noise of {noise}. Each is divided by its singular value, so a weak vector whose "
        "coefficient is only noise adds a large false pattern.",
        replace(_picture(system, panel), levels=(-level, level)),
        _cut(system, panel, column, truth),
        panel.across.values[column],
        system.horizons,
        system.values.size,
        system.data_of(amounts),
        ("Predicted Δwₛ", Quantity.SLOWNESS),
        _graph(
            ("Vectors kept", Quantity.NUMBER),
            ("Misfit", Quantity.FRACTION),
            _Line("Misfit", ranks, misfits),
            _Line("So far", ranks[: kept + 1], misfits[: kept + 1]),
        ),
        observed=system.data,
    )


def point_spread_view(
    system: SingularSystem,
    unit: Unit,
    at: tuple[float, float] | None,
    kept: int | None,
    damping: float,
) -> ModelAndData:
    """What the inversion makes of a spike in the cell nearest (y, z), scaled to a peak of 1."""
    grid = system.grid
    y, z = at or (_middle(system), grid.edges[-1] / 3)
    node = grid.y.nearest(min(max(y, system.line.first), system.line.last))
    layer = int(np.abs(grid.depths - z).argmin())
    y, z, spike = float(grid.y.values[node]), float(grid.depths[layer]), np.zeros(grid.shape)
    spike[layer, node] = 1
    data = system.predict(spike)
    model = system.solve(data, system.filter_factors(damping, kept))
    panel = _section(system, _to_unit_peak(model), ("Amplitude", Quantity.NUMBER))
    share = float(ratio(np.sum(model[layer] ** 2), np.sum(model**2)))
    used = counted(system.values[:kept].size, "vector")
    return ModelAndData(
        f"Point spread at {_length(unit, y)}, {_length(unit, z)} deep",
        f"A spike at the cross gives the data below, from which {used}, {_damped(damping)}, "
        f"bring back this. {share:.0%} of its energy is in the right layer.",
        _picture(system, panel),
        _cut(system, panel, panel.across.nearest(y)),
        y,
        system.horizons,
        system.values.size,
        _to_unit_peak(data),
        ("The spike's Δwₛ", Quantity.NUMBER),
        _along(panel, layer, y, system.horizons[-1].gather.offsets.max(), unit),
        point=(y, z),
    )


def fan_view(system: SingularSystem, unit: Unit, datum: tuple[int, float] | None) -> ModelAndData:
    """The row of G for the pick nearest (horizon, y); by default, the deepest's middle one."""
    deepest = int(np.argmax([one.gather.depth for one in system.horizons]))
    horizon, y = datum or (deepest, _middle(system))
    horizon = min(horizon, len(system.horizons) - 1)
    chosen = system.horizons[horizon]
    pick = int(np.abs(chosen.y - y).argmin())
    y, z = float(chosen.y[pick]), float(chosen.depths[pick])
    panel = _section(system, system.fan(horizon, pick), ("Weight", Quantity.FRACTION))
    effect = (
        "A slow cell under the near offsets raises the intercept of the t²–x² line. One under the "
        "far offsets tilts the line, and lowers it."
        if chosen.gather.time_scale
        else "A slow cell under the far offsets steepens the t²–x² line, and so raises the "
        "stacking slowness. One under the near offsets lowers it."
    )
    return ModelAndData(
        f"The fan of {chosen.name} at {_length(unit, y)}",
        f"One row of G: the weight of each cell's slowness in this pick. {effect}",
        _picture(system, panel, 0.95),  # The weights crowd into the tip, and would hide the rest.
        _cut(system, panel, panel.across.nearest(y)),
        y,
        system.horizons,
        system.values.size,
        system.data,
        ("Observed Δwₛ", Quantity.SLOWNESS),
        _along(panel, 0, y, 0.7 * chosen.gather.offsets.max(), unit),
        point=(y, z),
        datum=(horizon, pick),
    )


def _section(system: SingularSystem, model: Array, label: Label) -> Panel:
    """The part of a model that lies under the line."""
    return system.grid.panel(model, system.line, *label)


def _mixed_transfer(
    system: SingularSystem, band: tuple[Array, Array], data: Array, y: float, profile: Array
) -> _Line:
    """The transfer functions against depth, mixed as `data` is at `y` and scaled to `profile`.

    On a periodic line one wavenumber takes part. Ends and uneven weights bring in its neighbours.
    """
    grid, (wavenumbers, taper) = system.grid, band
    per_layer = max(_CURVE_POINTS // grid.layers, 1)
    edges = np.linspace(0, grid.edges[-1], grid.layers * per_layer + 1)
    weighted, mixed = system.weights * data, np.zeros(edges.size - 1)
    for horizon in system.horizons:
        mix = np.cos(2 * np.pi * np.outer(wavenumbers, horizon.y - y)) @ weighted[horizon.rows]
        mix *= taper**2 * np.where(wavenumbers, 1, 0.5)
        main = np.argsort(-np.abs(mix))[:_MOST_MIXED]
        main = main[np.abs(mix[main]) >= _FAINTEST * np.abs(mix).max()]
        mixed += mix[main] @ horizon.gather.transfer(wavenumbers[main], edges)
    by_layer = mixed.reshape(grid.layers, -1).mean(axis=1)
    scale = ratio(by_layer @ profile, by_layer @ by_layer)
    return _Line("Transfer function", scale * mixed, (edges[:-1] + edges[1:]) / 2)


def _transfer_graph(horizon: HorizonRows, wavenumber: float) -> Plot:
    """Toldi's figure 4.12, with the piece that this wavenumber covers from reflector to surface."""
    gather = horizon.gather
    cable, thin = gather.offsets.max(), _THIN * gather.depth
    reached = wavenumber * cable
    waves = np.union1d(np.linspace(0, max(3, 1.15 * reached), _CURVE_POINTS), reached)
    response = gather.transfer(waves / cable, np.array([0, thin]))[:, 0]
    response /= thin * gain(gather.depth, cable)
    return _graph(
        ("Wavelengths per L′", Quantity.NUMBER),
        ("Transfer function", Quantity.NUMBER),
        _Line(f"Of {horizon.name}", waves, response),
        _Line("In the slice", waves[waves <= reached], response[waves <= reached]),
    )


def _picture(system: SingularSystem, panel: Panel, clip: float = 1.0) -> Picture:
    """With its rows repeated, which keeps the layers distinct when the image is smoothed."""
    picture = amplitude_picture(panel, clip)
    pixels = np.repeat(picture.pixels, _ROWS_PER_LAYER, axis=0)
    return replace(picture, pixels=pixels, down=(0, float(system.grid.edges[-1])))


def _cut(system: SingularSystem, panel: Panel, column: int, reference: _Line | None = None) -> Plot:
    """One column of a model, perhaps beside what it should be."""
    curves = _curves(_stairs(system, "Slice", panel.values[column]), reference, 2)
    return Plot(
        PlotAxis(panel.name, panel.quantity, _with_zero(np.hstack([one.x for one in curves]))),
        PlotAxis("Depth", Quantity.LENGTH, (0, float(system.grid.edges[-1])), is_shown=False),
        [vertical_lines(0, colours.NEUTRAL), *curves],
    )


def _graph(across: Label, up: Label, whole: _Line, piece: _Line | None = None) -> Plot:
    """A curve, perhaps with a piece of it picked out."""
    return Plot(
        PlotAxis(*across, (whole.x.min(), whole.x.max())),
        PlotAxis(*up, _with_zero(whole.y)),
        [horizontal_lines(0, colours.NEUTRAL), *_curves(whole, piece, 3.5)],
        runs_down=False,
    )


def _curves(main: _Line, second: _Line | None, width: float) -> list[Curve]:
    looks = (main, colours.AUTOMATIC, 1.8, "main"), (second, colours.PICK, width, "second")
    return [
        Curve(line.x, line.y, colour, size, name=name, label=line.label)
        for line, colour, size, name in looks
        if line
    ]


def _with_zero(values: Array) -> Range:
    low, high = min(values.min(), 0), max(values.max(), 0)
    return low - 0.1 * (high - low), high + 0.1 * (high - low)


def _stairs(system: SingularSystem, name: str, profile: Array) -> _Line:
    return _Line(name, profile.repeat(2), system.grid.edges.repeat(2)[1:-1])


def _along(panel: Panel, layer: int, y: float, reach: float, unit: Unit) -> Plot:
    near = np.abs(panel.across.values - y) <= max(reach, 2 * panel.across.sampling.step)
    name = f"Along the layer at {_length(unit, panel.down.values[layer])}"
    curve = _Line(name, panel.across.values[near], panel.values[near, layer])
    return _graph(("Distance", Quantity.LENGTH), (panel.name, panel.quantity), curve)


def _middle(system: SingularSystem) -> float:
    return (system.line.first + system.line.last) / 2


def _to_unit_peak(values: Array) -> Array:
    return ratio(values, np.abs(values).max())


def _damped(damping: float) -> str:
    return f"damped at {100 * damping:.3g}%" if damping else "undamped"


def _length(unit: Unit, metres: float) -> str:
    return unit.show(metres, Quantity.LENGTH)
