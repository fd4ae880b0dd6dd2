"""The formats of velocity files, and writing them."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import repeat
from pathlib import Path
from typing import NamedTuple

import numpy as np

from moveout.base import GridLine, Quantity, Unit, bin_lines, one_of, require
from moveout.earth import Picks, TimeDatum
from moveout.files.disk import PathLike, write_text
from moveout.files.seismic.survey import Survey
from moveout.files.tables.datum import datum_columns, datum_sentence
from moveout.files.tables.sheet import is_comment
from moveout.files.tables.units import TimeUnit
from moveout.files.tables.writing import csv_text, place_columns
from moveout.files.velocities import cards, columns, promax, su
from moveout.files.velocities.rows import Functions, Listing


class Format(NamedTuple):
    """`write` gives a file's lines. It is also given any η and map points by CMP, if it holds them.

    One that `holds_bins` takes a 3-D survey's picks. One that `names_line` is given the bins of an
    inline's or a crossline's picks too.
    """

    title: str
    suffixes: tuple[str, ...]
    time_unit: TimeUnit = "s"
    comment: str = "#"
    write: Callable[..., Iterator[str]] | None = None
    read: Callable[[Path, list[str]], Listing] | None = None
    keyword: str = ""
    holds_eta: bool = False
    holds_points: bool = False
    holds_bins: bool = False
    names_line: bool = False


VELOCITY_FORMATS = {
    "csv": Format("CSV", (".csv",), holds_eta=True, holds_bins=True),
    "su": Format(
        "Seismic Unix parameters", (".par", ".p"), "s", "#", su.write_su, su.read_su,
        r".*\b[tv](nmo|mig)\s*=", holds_eta=True,
    ),
    "handvel": Format(
        "HANDVEL", (".handvel",), "ms", "*", cards.write_handvel, cards.read_handvel,
        r"HANDVEL[\s,;]*-?\d", holds_bins=True,
    ),
    "velf": Format(
        "VELF", (".velf",), "ms", "*", cards.write_velf, cards.read_velf, r"VELF[\s,;]*-?\d"
    ),
    "vfunc": Format(
        "VFUNC", (".vfunc",), "ms", "*", cards.write_vfunc, cards.read_vfunc, r"VFUNC[\s,;]*-?\d",
        holds_bins=True, names_line=True,
    ),
    "promax": Format(
        "ProMAX keys", (".promax",), "ms", write=promax.write_promax,
        holds_points=True, holds_bins=True, names_line=True,
    ),
    "columns": Format(
        "plain columns", (".txt", ".dat"), write=columns.write_columns, holds_eta=True,
        holds_bins=True,
    ),
}  # fmt: skip


def keyed_format(lines: list[str]) -> Format | None:
    """The format whose keyword is in these lines; None for a table."""
    content = "\n".join(line[:500].lstrip(' \t"') for line in lines[:5000] if not is_comment(line))
    keyed = (one for one in VELOCITY_FORMATS.values() if one.keyword)
    return next((one for one in keyed if re.search(f"(?im)^{one.keyword}", content)), None)


def write_velocities(
    path: PathLike,
    picks: Picks,
    unit: Unit = Unit.METRE,
    format: str | None = None,
    inputs: Iterable[PathLike] = (),
    *,
    datum: TimeDatum | None = None,
    with_eta: bool = False,
    intervals: Mapping[int, Iterable[float]] | None = None,
    survey: Survey | None = None,
    line: GridLine | None = None,
) -> tuple[str, ...]:
    """Write picks in `unit`/s, in the format of the file's extension; never over the `inputs`.

    Or name the `format`: "csv", "columns", "su", "handvel", "velf", "vfunc" or "promax". The file
    states the `datum` that the times count from. It has η if any pick does, or `with_eta`. What
    comes back is a warning if the format cannot hold that. A CSV may also have `intervals`: by CMP,
    the velocity (m/s) of the interval above each pick. A 3-D `survey` adds the x and y of its bins.
    VFUNC and ProMAX name the inline or crossline that the survey is, or else this `line`.

    >>> moveout.write_velocities("picks.handvel", picks, unit="ft")
    """
    suffix, unit = Path(path).suffix.lower(), one_of(Unit, unit, "unit")
    name = format or next(
        (name for name, one in VELOCITY_FORMATS.items() if suffix in one.suffixes), ""
    )
    require(
        name in VELOCITY_FORMATS,
        f"{Path(path).name}: give a format (`format`), or end the name in one of "
        f"{', '.join(suffix for one in VELOCITY_FORMATS.values() for suffix in one.suffixes)}.",
    )
    require(picks, "There are no picks to write. Pick at least one CMP first.")
    chosen, scale = VELOCITY_FORMATS[name], unit.scale(Quantity.VELOCITY)
    require(
        chosen.holds_bins or not picks.is_on_area,
        f"{chosen.title} has no room for inlines. Write CSV, VFUNC, HANDVEL or ProMAX keys.",
    )
    if chosen.names_line and not picks.is_on_area:
        to_bin = survey.bin_of if survey and survey.line else line.cmps if line else int
        picks = Picks((to_bin(cmp), function) for cmp, function in picks.items())
    points = _points(picks, survey, unit)
    functions: Functions = {
        cmp: [(pick.time, pick.velocity * scale) for pick in function]
        for cmp, function in picks.items()
    }
    with_eta = with_eta or picks.has_eta
    etas = {cmp: function.etas.tolist() for cmp, function in picks.items() if with_eta}
    if chosen.write:
        require(not intervals, f"{chosen.title} has no room for interval velocities. Write CSV.")
        units = f"Moveout: times in {chosen.time_unit}, velocities in {unit}/s"
        units += ", by inline and crossline" * picks.is_on_area
        titles = [f"{chosen.comment} {one}" for one in (units, datum_sentence(datum, unit)) if one]
        body = chosen.write(functions, *[etas] * chosen.holds_eta, *[points] * chosen.holds_points)
        text = "\n".join([*titles, *body, ""])
    else:
        further: dict[str, Iterable[object]] = {}
        if intervals:
            values = (float(value) * scale for cmp in picks for value in intervals[cmp])
            further[f"interval_velocity_{unit}_s"] = values
        if survey and survey.line and not picks.is_on_area:
            numbers = bin_lines(survey.bin_of([cmp for cmp in picks for _ in picks[cmp]]))
            further |= {"inline": numbers[0].tolist(), "crossline": numbers[1].tolist()}
        if points:
            each = np.array([points[cmp] for cmp in picks for _ in picks[cmp]]).round(2)
            further |= {f"x_{unit}": each.real.tolist(), f"y_{unit}": each.imag.tolist()}
        further |= {name: repeat(value) for name, value in datum_columns(datum, unit).items()}
        headings = *place_columns(list(picks)), "time_s", f"velocity_{unit}_s", *["eta"] * with_eta
        rows = zip(columns.table_rows(functions, etas), *further.values(), strict=False)
        text = csv_text([*headings, *further], ([*row, *others] for row, *others in rows))
    write_text(path, text, inputs)
    return _losses(Path(path), picks, name)


def _points(picks: Picks, survey: Survey | None, unit: Unit) -> dict[int, complex]:
    """The centre of each picked bin, if the survey has x and y and not longitude and latitude."""
    whole = survey and survey.whole
    if not (whole and picks.is_on_area and whole.grid.is_on_map) or whole.geometry.projection:
        return {}
    return dict(zip(picks, whole.grid.point(list(picks)) / unit.metres, strict=True))


def _losses(path: Path, picks: Picks, name: str) -> tuple[str, ...]:
    chosen = VELOCITY_FORMATS[name]
    times = [pick.time for function in picks.values() for pick in function if pick.eta]
    if times and not chosen.holds_eta:
        return (
            f"{path.name}: {chosen.title} has no room for η (eta), which was dropped. To keep it, "
            "write CSV or SU parameters.",
        )
    if name == "su" and 0 in times:
        return (f"{path.name}: SU has no quartic terms at time 0, so η (eta) was dropped there.",)
    return ()
