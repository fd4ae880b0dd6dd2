"""What the explorer shows of an eigensystem: its spectrum, and four views of model and data."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Panel, Quantity, Sampling, Unit, counted, ratio
from moveout.methods.explorer.eigensystem import Eigensystem, Track
from moveout.methods.inversion import gain

Label = tuple[str, Quantity]

DISTANCE: Label = "Distance", Quantity.LENGTH
_CURVE_POINTS, _THIN = 200, 1e-4
_MOST_MIXED, _FAINTEST = 48, 1e-3


class Spectrum(NamedTuple):
    """By rank: singular `values` over the largest, and the size of the data's `coefficients`.

    `stretch` is the part of a long line that they belong to.
    """

    values: Array
    wavenumbers: Array
    factors: Array
    coefficients: Array
    damping: float
    noise: float
    stretch: Sampling | None


class Curve(NamedTuple):
    name: str
    x: Array
    y: Array


class Graph(NamedTuple):
    """A curve, with a `piece` of it or a reference picked out."""

    across: Label
    up: Label
    curve: Curve
    piece: Curve | None = None


@dataclass(frozen=True, eq=False)
class Exhibit:
    """A `model` and its vertical `cut`, over the matching `data` at each track's picks.

    `point` is the place (y, z) that was asked about, and `datum` the (track, pick). `clip` is
    the quantile of the model to draw at full colour.
    """

    title: str
    caption: str
    model: Panel
    cut: Graph
    cut_at: float
    tracks: tuple[Track, ...]
    data: Array
    data_label: Label
    detail: Graph
    observed: Array | None = None
    point: tuple[float, float] | None = None
    datum: tuple[int, int] | None = None
    clip: float = 1.0


def spectrum_of(system: Eigensystem, damping: float) -> Spectrum:
    return Spectrum(
        system.values / system.largest,
        system.wavenumbers,
        system.filter_factors(damping),
        np.abs(system.coefficients),
        damping,
        system.noise,
        system.line if system.is_of_stretch else None,
    )


def vector(system: Eigensystem, unit: Unit, rank: int, damping: float) -> Exhibit:
    """A pair of singular vectors, each scaled to a peak of 1."""
    rank = min(rank, system.values.size - 1)
    model, data = system.model_vector(rank), system.data_vector(rank)
    panel = section(system, model / np.abs(model).max(), ("Amplitude", Quantity.NUMBER))
    strongest = max(system.tracks, key=lambda track: np.sum(data[track.rows] ** 2))
    # Under a positive datum the slice has the transfer function's sign. Favour the middle too.
    is_positive = np.interp(system.line.values, strongest.y, data[strongest.rows]) > 0
    favour = 1 + is_positive - 0.2 * np.linspace(-1, 1, system.line.count) ** 2
    column = int((np.linalg.norm(panel.values, axis=1) * favour).argmax())
    y, wavenumber = panel.across.values[column], system.wavenumbers[rank]
    theory = _mixed_transfer(system, data, y, panel.values[column])
    shape = "uniform along the line"
    if wavenumber:
        cables = 1 / (wavenumber * strongest.sounding.offsets.max())
        shape = f"wavelength {unit.show(1 / wavenumber, Quantity.LENGTH)} ({cables:.2f} cables)"
    share = system.values[rank] / system.largest
    passed = system.filter_factors(damping)[rank]
    return Exhibit(
        f"Vector {rank + 1} of {system.values.size}: {shape}",
        f"Its singular value is {100 * share:.3g}% of the largest, and its filter factor "
        f"{passed:.2f}. Deeper layers lie under a shorter effective cable L′, so going down the "
        "slice runs back along each horizon's transfer function to its origin.",
        panel,
        _cut(system, panel, column, theory),
        y,
        system.tracks,
        data / np.abs(data).max(),
        ("Data-space vector", Quantity.NUMBER),
        _transfer_graph(strongest, wavenumber),
    )


def build_up(system: Eigensystem, unit: Unit, kept: int | None, damping: float) -> Exhibit:
    """The model made of the first `kept` vectors, or of all."""
    count = system.values.size
    kept = count if kept is None else min(kept, count)
    model = system.solve(system.data, system.filter_factors(damping, kept))
    label = "Δw_in", Quantity.SLOWNESS
    panel, truth = section(system, model, label), None
    guide = panel if system.truth is None else section(system, system.truth, label)
    column = int(np.abs(guide.values).max(axis=1).argmax())
    if system.truth is not None:
        truth = _stairs(system, "Test anomaly", guide.values[column])
    misfits, ranks = system.misfits(damping), np.arange(count + 1)
    clear = np.sum(np.abs(system.coefficients[:kept]) > 2 * system.noise)
    noise = unit.show(system.noise, Quantity.SLOWNESS)
    return Exhibit(
        f"The model from {kept} of {counted(count, 'vector')}, {_damped(damping)}",
        f"It misses the data by {misfits[kept]:.0%}. {clear} of these coefficients exceed twice "
        f"the noise of {noise}. Each is divided by its singular value, so a weak vector whose "
        "coefficient is only noise adds a large false pattern.",
        panel,
        _cut(system, panel, column, truth),
        panel.across.values[column],
        system.tracks,
        system.predict(model),
        ("Predicted Δw_s", Quantity.SLOWNESS),
        Graph(
            ("Vectors kept", Quantity.NUMBER),
            ("Misfit", Quantity.FRACTION),
            Curve("Misfit", ranks, misfits),
            Curve("So far", ranks[: kept + 1], misfits[: kept + 1]),
        ),
        observed=system.data,
    )


def point_spread(
    system: Eigensystem,
    unit: Unit,
    at: tuple[float, float] | None,
    kept: int | None,
    damping: float,
) -> Exhibit:
    """What the inversion makes of a spike in the cell nearest (y, z), scaled to a peak of 1."""
    grid = system.grid
    y, z = at or (_middle(system), grid.edges[-1] / 3)
    node = grid.y.nearest(min(max(y, system.line.first), system.line.last))
    layer = int(np.abs(grid.depths - z).argmin())
    y, z, spike = float(grid.y.values[node]), float(grid.depths[layer]), np.zeros(grid.shape)
    spike[layer, node] = 1
    data = system.predict(spike)
    model = system.solve(data, system.filter_factors(damping, kept))
    panel = section(system, _to_unit_peak(model), ("Amplitude", Quantity.NUMBER))
    share = float(ratio(np.sum(model[layer] ** 2), np.sum(model**2)))
    used = counted(system.values[:kept].size, "vector")
    return Exhibit(
        f"Point spread at {_length(unit, y)}, {_length(unit, z)} deep",
        f"A spike at the cross gives the data below, from which {used}, {_damped(damping)}, "
        f"bring back this. {share:.0%} of its energy is in the right layer.",
        panel,
        _cut(system, panel, panel.across.nearest(y)),
        y,
        system.tracks,
        _to_unit_peak(data),
        ("The spike's Δw_s", Quantity.NUMBER),
        _along(panel, layer, y, system.tracks[-1].sounding.offsets.max(), unit),
        point=(y, z),
    )


def fan(system: Eigensystem, unit: Unit, datum: tuple[int, float] | None) -> Exhibit:
    """The row of G for the pick nearest (track, y); by default, the deepest's middle one."""
    deepest = int(np.argmax([one.sounding.depth for one in system.tracks]))
    track, y = datum or (deepest, _middle(system))
    track = min(track, len(system.tracks) - 1)
    chosen = system.tracks[track]
    pick = int(np.abs(chosen.y - y).argmin())
    y, z = float(chosen.y[pick]), float(chosen.depths[pick])
    panel = section(system, system.fan(track, pick), ("Weight", Quantity.FRACTION))
    effect = (
        "A slow cell under the near offsets raises the intercept of the t²–x² line. One under the "
        "far offsets tilts the line, and lowers it."
        if chosen.sounding.time_scale
        else "A slow cell under the far offsets steepens the t²–x² line, and so raises the "
        "stacking slowness. One under the near offsets lowers it."
    )
    return Exhibit(
        f"The fan of {chosen.name} at {_length(unit, y)}",
        f"One row of G: the weight of each cell's slowness in this pick. {effect}",
        panel,
        _cut(system, panel, panel.across.nearest(y)),
        y,
        system.tracks,
        system.data,
        ("Observed Δw_s", Quantity.SLOWNESS),
        _along(panel, 0, y, 0.7 * chosen.sounding.offsets.max(), unit),
        point=(y, z),
        datum=(track, pick),
        clip=0.95,  # The weights crowd into the narrow tip, which would wash out the rest.
    )


def section(system: Eigensystem, model: Array, label: Label) -> Panel:
    """The part of a model that lies under the line."""
    return system.grid.panel(model, system.line, *label)


def _mixed_transfer(system: Eigensystem, data: Array, y: float, profile: Array) -> Curve:
    """The transfer functions against depth, mixed as `data` is at `y` and scaled to `profile`.

    On a periodic line one wavenumber takes part. Ends and uneven weights bring in its neighbours.
    """
    grid, (wavenumbers, taper) = system.grid, system.band
    per_layer = max(_CURVE_POINTS // grid.layers, 1)
    edges = np.linspace(0, grid.edges[-1], grid.layers * per_layer + 1)
    weighted, mixed = system.weights * data, np.zeros(edges.size - 1)
    for track in system.tracks:
        mix = np.cos(2 * np.pi * np.outer(wavenumbers, track.y - y)) @ weighted[track.rows]
        mix *= taper**2 * np.where(wavenumbers, 1, 0.5)
        main = np.argsort(-np.abs(mix))[:_MOST_MIXED]
        main = main[np.abs(mix[main]) >= _FAINTEST * np.abs(mix).max()]
        mixed += mix[main] @ track.sounding.transfer(wavenumbers[main], edges)
    by_layer = mixed.reshape(grid.layers, -1).mean(axis=1)
    scale = ratio(by_layer @ profile, by_layer @ by_layer)
    return Curve("Transfer function", scale * mixed, (edges[:-1] + edges[1:]) / 2)


def _transfer_graph(track: Track, wavenumber: float) -> Graph:
    """Toldi's figure 4.12, with the piece that this wavenumber covers from reflector to surface."""
    sounding = track.sounding
    cable, thin = sounding.offsets.max(), _THIN * sounding.depth
    reached = wavenumber * cable
    waves = np.union1d(np.linspace(0, max(3, 1.15 * reached), _CURVE_POINTS), reached)
    response = sounding.transfer(waves / cable, np.array([0, thin]))[:, 0]
    response /= thin * gain(sounding.depth, cable)
    return Graph(
        ("Wavelengths per L′", Quantity.NUMBER),
        ("Transfer function", Quantity.NUMBER),
        Curve(f"Of {track.name}", waves, response),
        Curve("In the slice", waves[waves <= reached], response[waves <= reached]),
    )


def _cut(system: Eigensystem, panel: Panel, column: int, reference: Curve | None = None) -> Graph:
    steps = _stairs(system, "Slice", panel.values[column])
    return Graph((panel.name, panel.quantity), ("Depth", Quantity.LENGTH), steps, reference)


def _stairs(system: Eigensystem, name: str, profile: Array) -> Curve:
    return Curve(name, profile.repeat(2), system.grid.edges.repeat(2)[1:-1])


def _along(panel: Panel, layer: int, y: float, reach: float, unit: Unit) -> Graph:
    near = np.abs(panel.across.values - y) <= max(reach, 2 * panel.across.sampling.step)
    name = f"Along the layer at {_length(unit, panel.down.values[layer])}"
    curve = Curve(name, panel.across.values[near], panel.values[near, layer])
    return Graph(DISTANCE, (panel.name, panel.quantity), curve)


def _middle(system: Eigensystem) -> float:
    return (system.line.first + system.line.last) / 2


def _to_unit_peak(values: Array) -> Array:
    return ratio(values, np.abs(values).max())


def _damped(damping: float) -> str:
    return f"damped at {100 * damping:.3g}%" if damping else "undamped"


def _length(unit: Unit, metres: float) -> str:
    return unit.show(metres, Quantity.LENGTH)
