"""How far a model and its horizons are from what the wells measured."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from moveout.base import DELAY, LENGTH, Array, Quantity, Unit
from moveout.earth import EarthModel
from moveout.files import PathLike, csv_text, write_text
from moveout.methods.inversion import DepthHorizon, vertical_times
from moveout.methods.wells import Borehole

_SONIC_LEVELS = 8
_COLUMNS = {"Depth": LENGTH, "Mistie": LENGTH, "Time mistie": DELAY}


class Mistie(NamedTuple):
    """The seismic less the well, at a `depth` (m) below the well's reference.

    `kind` is "top", "check-shot" or "sonic". A top has a `name`, and the `horizon` that it is tied
    to. `metres` is positive where the seismic is too deep, and `seconds` is the two-way time by
    which the model is late at the well's depth. Both are NaN for a top with no horizon there.
    """

    well: str
    kind: str
    name: str
    horizon: str
    depth: float
    metres: float
    seconds: float


def find_misties(
    holes: Sequence[Borehole], earth: EarthModel, horizons: Sequence[DepthHorizon]
) -> tuple[Mistie, ...]:
    """Each well's tops, and then its check-shots; or with none, some levels of its sonic log."""
    return tuple(
        one for hole in holes for one in (*_of_tops(hole, earth, horizons), *_of_times(hole, earth))
    )


def _of_tops(hole: Borehole, earth: EarthModel, horizons: Sequence[DepthHorizon]) -> list[Mistie]:
    by_name = {one.name: one for one in horizons}
    tied, found = dict(hole.tied_tops(by_name)), []
    for top in hole.tops:
        name, metres = tied.get(top, ""), np.nan
        if (one := by_name.get(name)) and np.interp(hole.y, one.y, one.is_picked) >= 0.5:
            metres = float(np.interp(hole.y, one.y, one.depth)) - top.depth
        seconds = -2 * metres * float(earth.slowness(hole.y, top.depth - 1))
        depth = hole.own_depth(top.depth)
        found.append(Mistie(hole.well.name, "top", top.name, name, depth, metres, seconds))
    return found


def _of_times(hole: Borehole, earth: EarthModel) -> list[Mistie]:
    """From the ground if the well was shot from there, and otherwise from its first level."""
    kind, (levels, times) = "check-shot", hole.check_shots
    if not levels.size:
        kind, (levels, times) = "sonic", hole.sonic
        kept = np.unique(np.linspace(0, levels.size - 1, _SONIC_LEVELS + 1).round().astype(int))
        levels, times = (levels[kept], times[kept]) if levels.size else (levels, times)
    if levels.size < 2:
        return []
    z = np.linspace(levels[0], 2 * levels[-1] - levels[0], 400)
    modelled: Array = vertical_times(earth, hole.y, np.concatenate([levels, z]))[0]
    start = modelled[0]
    if kind == "check-shot" and hole.is_shot_from_ground:
        start -= 2 * earth.along(earth.delays, hole.y)
    at_levels, at_z = np.split(modelled - start, [levels.size])
    rows = zip(levels, np.interp(times, at_z, z) - levels, at_levels - times, strict=True)
    return [
        Mistie(
            hole.well.name, kind, "", "", hole.own_depth(float(depth)), float(metres), float(late)
        )
        for depth, metres, late in list(rows)[1:]
    ]


def mistie_table(misties: Iterable[Mistie], unit: Unit) -> tuple[list[str], list[list[str]]]:
    """Headings, and a row of text for each mistie."""

    def cell(value: float, quantity: Quantity, sign: str) -> str:
        return "–" if np.isnan(value) else f"{value * unit.scale(quantity):{sign}z.1f}"

    headings = ["Well", "Level", "Horizon", *map(unit.label, _COLUMNS, _COLUMNS.values())]
    rows = [
        [
            one.well, one.name or one.kind, one.horizon,
            *map(cell, one[-3:], _COLUMNS.values(), ("", "+", "+")),
        ]
        for one in misties
    ]  # fmt: skip
    return headings, rows


def describe_misties(misties: Iterable[Mistie], unit: Unit) -> str:
    sizes = np.array([one.metres for one in misties if np.isfinite(one.metres)])
    if not sizes.size:
        return "No well has check-shots, a sonic log or a top that is tied to a horizon."
    rms, worst = (unit.show(one, LENGTH) for one in (np.mean(sizes**2) ** 0.5, np.abs(sizes).max()))
    return f"The misties are {rms} rms, and {worst} at worst."


def write_misties(
    path: PathLike, misties: Iterable[Mistie], unit: Unit, inputs: Iterable[PathLike] = ()
) -> None:
    """Write misties as CSV, in `unit` and milliseconds; never over the `inputs`."""
    headings = "well", "kind", "top", "horizon", f"depth_{unit}", f"mistie_{unit}", "mistie_ms"
    scales = np.array([unit.scale(one) for one in _COLUMNS.values()])
    rows = (
        (*one[:4], *("" if np.isnan(each) else round(each, 2) for each in scales * one[4:]))
        for one in misties
    )
    write_text(path, csv_text(headings, rows), inputs)
