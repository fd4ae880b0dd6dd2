"""The coordinates and offsets in the trace headers, in metres, each checked against the other."""

import math
from typing import NamedTuple

import numpy as np

from moveout.base import Array, Quantity, Sampling, Unit, counted
from moveout.files.seismic.geometry.coordinates import (
    ANGLE_CODES,
    Stations,
    disagreeing,
    longest_reach,
    looks_like_degrees,
    match_offsets,
    project,
    strangeness,
)
from moveout.files.seismic.geometry.float_words import coordinate_words, offset_word
from moveout.files.seismic.geometry.projection import Projection
from moveout.files.seismic.options import ImportNotes, ImportOptions
from moveout.files.seismic.segy.traces import apply_scalar, is_valid_scalar


class HeaderGeometry(NamedTuple):
    """What the headers say of each trace. Without `offsets`, `stations` give them.

    `projection` is the plane that the stations lie on, if they were given as angles.
    """

    stations: Stations | None
    offsets: Array | None
    fault: str = ""
    projection: Projection | None = None


def header_geometry(
    words: Array, time: Sampling, unit: Unit, options: ImportOptions, notes: ImportNotes
) -> HeaderGeometry:
    """The traces' coordinates and offsets, reconciled, with what is wrong if either is unusable."""
    offsets = offset_word(words["offset"], time, unit, options, notes)
    raw = coordinate_words(words, offsets, time, unit, options, notes)
    reach = longest_reach(time)
    stations, projection, fault = None, None, "there are no source and receiver coordinates"
    if options.coordinates != "ignore" and raw.distance.any():
        located, projection = _locate(raw, words, offsets, unit, options, notes)
        stations = located
        if offsets is not None:
            stations, offsets = _reconcile(located, raw, offsets, time, unit, options, notes)
        if stations is not located:  # Rescaled points are no longer on the map.
            projection = None
        if stations is not None and np.median(stations.distance) > reach:
            fault = (
                f"the coordinates put receivers "
                f"{np.median(stations.distance) / 1000:,.0f} km from their source, in a record "
                f"of {time.step * time.count:g} s"
            )
            stations = None
    if offsets is None:
        if stations is not None and options.scalar is None:
            _warn_of_odd_spread(stations, time, unit, notes)
        return HeaderGeometry(stations, None, f"the offset word is zero and {fault}", projection)
    typical = float(np.median(np.abs(offsets)))
    scalar = int(np.median(words["scalar"])) if options.scalar is None else options.scalar
    may_be_scaled = stations is None and scalar < -1 and options.offset_scalar is None
    if may_be_scaled and typical > reach / 3 > typical / -scalar:
        notes.warn(
            f"The offset word is too long for the record, so it was divided by {-scalar}, as the "
            "coordinate scalar says. If that is wrong, give another (`scalar`).",
            ambiguous=options.scalar is None,
        )
        return HeaderGeometry(None, offsets / -scalar)
    if may_be_scaled and not raw.distance.any():
        _warn_of_idle_scalar(float(np.abs(offsets).max()), scalar, time, unit, notes)
    if typical > reach:
        fault = (
            f"offsets of {unit.show(typical, Quantity.LENGTH)} are too long for a record of "
            f"{time.step * time.count:g} s"
        )
        if stations is not None:
            notes.warn(f"The offset word was ignored: {fault}. The coordinates give the offsets.")
        return HeaderGeometry(stations, None, fault, projection)
    if stations is not None and scalar < -1:
        offsets = _restore_fractions(stations, offsets, unit)
    return HeaderGeometry(stations, offsets, projection=projection)


def _warn_of_idle_scalar(
    longest: float, scalar: int, time: Sampling, unit: Unit, notes: ImportNotes
) -> None:
    """With no coordinates for it to scale, a scalar may have been meant for the offsets."""
    as_it_is, scaled = (strangeness(one, time) for one in (longest, longest / -scalar))
    if scaled < as_it_is + 1:
        notes.warn(
            f"The coordinate scalar is {scalar}, but there are no coordinates. The standard does "
            f"not apply it to offsets, so they reach {unit.show(longest, Quantity.LENGTH)}. If "
            f"they should reach {unit.show(longest / -scalar, Quantity.LENGTH)}, scale them "
            f"(`offset_scalar={scalar}`).",
            ambiguous=scaled < as_it_is + 0.25,
        )


def _warn_of_odd_spread(stations: Stations, time: Sampling, unit: Unit, notes: ImportNotes) -> None:
    """With no offset word to check it against, only a freakish spread betrays a wrong scalar."""
    longest = float(stations.distance.max())
    if strangeness(longest, time) > 1.7:
        notes.warn(
            f"The coordinates give offsets up to {unit.show(longest, Quantity.LENGTH)}, which is "
            f"odd for a record of {time.step * time.count:g} s. If their scalar is wrong, give "
            "the right one (`scalar`).",
            ambiguous=True,
        )


def _restore_fractions(stations: Stations, offsets: Array, unit: Unit) -> Array:
    """The offset word holds whole units, which is too coarse for a short spread."""
    rounding = np.abs(stations.distance - np.abs(offsets)).max()
    is_coarse = 0.002 * np.abs(offsets).max() < rounding < unit.metres
    return np.copysign(stations.distance, offsets) if is_coarse else offsets


def _locate(
    raw: Stations,
    words: Array,
    offsets: Array | None,
    unit: Unit,
    options: ImportOptions,
    notes: ImportNotes,
) -> tuple[Stations, Projection | None]:
    scalars = words["scalar"] if options.scalar is None else np.array(options.scalar)
    if options.scalar is None and offsets is None and not is_valid_scalar(scalars).all():
        notes.warn(
            f"The coordinate scalar {scalars[~is_valid_scalar(scalars)][0]} is not a power of "
            "ten, but was applied. If it is junk, give the right one (`scalar`).",
            ambiguous=True,
        )
    scaled = Stations(apply_scalar(raw.source, scalars), apply_scalar(raw.receiver, scalars))
    as_lengths = scaled.scaled(unit.metres)
    kind = options.coordinates or ANGLE_CODES.get(int(np.median(words["coordinate_unit"])))
    is_guess = kind is None
    kind = kind or _unflagged_angles(scaled, as_lengths, offsets, unit)
    if kind in (None, "length"):
        return as_lengths, None
    projected = project(scaled, kind)
    if projected is None or (
        options.coordinates is None
        and offsets is not None
        and match_offsets(as_lengths, offsets, unit)
    ):
        notes.warn(f"The coordinates cannot be in {kind} as stated; they were read as lengths.")
        return as_lengths, None
    notes.warn(
        f"Coordinates in {kind} were projected on a plane at the middle of the line."
        + " No header says so: if they are lengths, say that (`coordinates=length`)." * is_guess,
        ambiguous=is_guess and offsets is None,
    )
    return projected


def _unflagged_angles(
    scaled: Stations, as_lengths: Stations, offsets: Array | None, unit: Unit
) -> str | None:
    if not scaled.source.imag.any():
        return None
    if offsets is None:
        return "degrees" if looks_like_degrees(scaled) else None
    if match_offsets(as_lengths, offsets, unit):
        return None
    for kind in ("degrees", "arcseconds"):
        if (projected := project(scaled, kind)) and match_offsets(projected[0], offsets, unit):
            return kind
    return None


def _reconcile(
    stations: Stations,
    raw: Stations,
    offsets: Array,
    time: Sampling,
    unit: Unit,
    options: ImportOptions,
    notes: ImportNotes,
) -> tuple[Stations | None, Array]:
    wrong = disagreeing(stations, offsets, unit)
    if wrong.any() and options.scalar is None:
        # The scalar may be wrong on only some traces, so the raw words compete with the scaled.
        trials = [
            (disagreeing(candidate.scaled(factor), offsets, unit).mean(), factor, candidate)
            for candidate in (stations, raw.scaled(unit.metres))
            if (factor := _common_factor(candidate, offsets))
        ]
        misfit, factor, best = min(trials, key=lambda trial: trial[0], default=(1, 1.0, stations))
        if misfit <= 0.1 and misfit < wrong.mean():
            if best is stations and options.offsets is None and options.offset_scalar is None:
                return _choose_scale(stations, offsets, factor, time, unit, notes)
            return _trust_offsets(best.scaled(factor), offsets, unit, notes, False)
    if wrong.any() and np.median(np.abs(offsets)) <= longest_reach(time):
        worst = np.abs(stations.distance - np.abs(offsets)).max()
        notes.warn(
            f"The offset word disagrees with the coordinates on {counted(wrong.sum(), 'trace')} "
            f"of {wrong.size:,}, by up to {unit.show(worst, Quantity.LENGTH)}. The offset word "
            "was used; the import options can take the coordinates (`offsets=coordinates`).",
            ambiguous=wrong.mean() > 0.1 and options.offsets is None,
        )
    return stations, offsets


def _common_factor(stations: Stations, offsets: Array) -> float | None:
    """The power of ten, or the change between feet and metres, from distances to offsets."""
    apart = (stations.distance > 0) & (offsets != 0)
    if not apart.any():
        return None
    found = float(np.median(np.abs(offsets[apart]) / stations.distance[apart]))
    factors = [10.0 ** round(math.log10(found)), Unit.FOOT.metres, 1 / Unit.FOOT.metres]
    return next((factor for factor in factors if abs(found / factor - 1) < 0.05), None)


def _choose_scale(
    stations: Stations,
    offsets: Array,
    factor: float,
    time: Sampling,
    unit: Unit,
    notes: ImportNotes,
) -> tuple[Stations, Array]:
    """A wrong scalar and a scaled offset word look alike; only the size of the spread tells."""
    if 0.2 < factor < 5:
        notes.warn(
            "The offset word and the coordinates differ as feet and metres do. The offsets were "
            f"taken to be in {unit.plural}, and the coordinates rescaled to match. If that is "
            "wrong, give the unit of the offset word (`unit`).",
            ambiguous=True,
        )
        return stations.scaled(factor), offsets
    by_word = strangeness(float(np.abs(offsets).max()), time)
    by_coordinates = strangeness(float(np.abs(offsets).max()) / factor, time)
    unsure = abs(by_word - by_coordinates) < 0.75
    # Writers often store both in tenths or hundredths, but seldom both in tens.
    if by_word + (0.25 if factor > 1 else -0.75) < by_coordinates:
        return _trust_offsets(stations.scaled(factor), offsets, unit, notes, unsure)
    notes.warn(
        f"The offset word is {factor:g} times the distance between the coordinates, as if it had "
        "been scaled too, so it was divided by that: offsets reach "
        f"{unit.show(np.abs(offsets).max() / factor, Quantity.LENGTH)}. If the coordinate scalar "
        "is at fault instead, use the word as it is (`offsets=word`).",
        ambiguous=unsure,
    )
    return stations, offsets / factor


def _trust_offsets(
    stations: Stations, offsets: Array, unit: Unit, notes: ImportNotes, unsure: bool
) -> tuple[Stations, Array]:
    notes.warn(
        "The coordinate scalar is wrong: with it, the coordinates disagree with the offset word. "
        "They were rescaled to match the offsets, which reach "
        f"{unit.show(np.abs(offsets).max(), Quantity.LENGTH)}. If the offset word is at fault "
        "instead, take offsets from the coordinates (`offsets=coordinates`).",
        ambiguous=unsure,
    )
    return stations, offsets
