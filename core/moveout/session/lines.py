"""The work on one line of a 3-D survey: what it takes from the survey's, and what it gives back."""

from collections.abc import Callable
from dataclasses import replace
from operator import attrgetter
from typing import Any

from moveout.base import AlongLine
from moveout.earth import Picks, PicksVersion, Version
from moveout.files import Survey, field_along, remembered
from moveout.methods.conditioning import Processing
from moveout.methods.datum import with_datum
from moveout.methods.picking import Guide
from moveout.session.catalogue import Catalogue
from moveout.session.work import LineWork, Work

Field = AlongLine[Any]

_EDITED = "picks", "processing.top_mute", "processing.bottom_mute"
"""The fields in the work that are set one CMP at a time."""
_COPIED = "guide.picks", "processing.undo_nmo", "processing.demultiple.velocities"
"""Those that are set as a copy of a whole field."""


def entering(whole: Work, line: Survey) -> Work:
    """The work on a line: the survey's fields and processing, and its own horizons and models."""
    seen = _seen_from(line, whole)
    own = next((one.work for one in whole.lines if one.line == line.line), None)
    if own is None:
        return seen
    if own.processing.datum != whole.processing.datum:
        own = with_datum(line, own, **vars(whole.processing.datum))
    return replace(
        own, processing=replace(seen.processing, statics=own.processing.statics), scan=seen.scan,
        picks=seen.picks, guide=seen.guide, wells=seen.wells, whole=whole,
        catalogue=Catalogue({**seen.catalogue, **own.catalogue}),
    )  # fmt: skip


def leaving(work: Work, line: Survey) -> Work:
    """The survey's work, with all that was done on one of its lines."""
    assert line.line
    datum = work.processing.datum
    whole = work.whole or Work(Processing(datum=datum), work.scan)
    if whole.processing.datum != datum:
        whole = with_datum(line.whole, whole, **vars(datum))
    seen = _seen_from(line, whole)
    after = _with_shared(whole, seen, work, line)

    own = _own_part(work)
    lines = [one for one in whole.lines if one.line != line.line]
    if own != _own_part(replace(seen, scan=work.scan)):
        lines.append(LineWork(line.line, own))
    return replace(after, lines=tuple(sorted(lines, key=lambda one: str(one.line))))


def with_fields(work: Work, change: Callable[[Field], Field]) -> Work:
    """With every field of picks or mutes changed. Kept versions stay as up to date as they were."""
    after = work
    for path in _EDITED + _COPIED:
        after = _with(after, path, change(attrgetter(path)(work)))

    def changed(version: Version) -> Version:
        if isinstance(version, PicksVersion):
            version = replace(version, picks=Picks(change(version.picks)))
        return version.carried_over(work, after)

    return replace(after, catalogue=work.catalogue.changed(changed))


def _with(holder: Any, path: str, value: Any) -> Any:
    name, _, rest = path.partition(".")
    return replace(holder, **{name: _with(getattr(holder, name), rest, value) if rest else value})


def _seen_from(line: Survey, whole: Work) -> Work:
    """The survey's work on a line that has none of its own."""
    seen = with_fields(whole, lambda field: field and remembered(line, field_along, field))
    return replace(seen, horizons=(), lmo=replace(whole.lmo, foci=()), lines=(), whole=whole)


def _own_part(work: Work) -> Work:
    """A line's work, less what it shares with the survey, but for the datum of its times."""
    fields, processing = work.catalogue.fields, work.processing
    return replace(
        work, processing=Processing(statics=processing.statics, datum=processing.datum),
        picks=Picks(), guide=Guide(), wells=(), whole=None,
        catalogue=Catalogue(one for one in work.catalogue.items() if one[0] not in fields),
    )  # fmt: skip


def _with_shared(whole: Work, seen: Work, work: Work, line: Survey) -> Work:
    """The survey's work, with the shared parts changed as they were from `seen` to `work`."""
    processing = replace(work.processing, statics=whole.processing.statics)
    after = replace(
        whole, processing=processing, scan=work.scan, guide=work.guide, wells=work.wells
    )
    for path in _EDITED:
        edited = _with_edits(line, *map(attrgetter(path), (whole, seen, work)))
        after = _with(after, path, edited)

    # A copy of a field that the line showed stands for all of that field.
    originals = {one: whole.catalogue.fields[name] for name, one in seen.catalogue.fields.items()}
    originals[work.picks] = after.picks if work.picks else Picks()

    def on_survey(picks: Picks) -> Picks:
        return originals.get(picks) or Picks((line.bin_of(cmp), one) for cmp, one in picks.items())

    for path in _COPIED:
        before, shown, now = map(attrgetter(path), (whole, seen, work))
        after = _with(after, path, before if now == shown else on_survey(now))
    versions: dict[str, Version] = {}
    for name, version in work.catalogue.items():
        if isinstance(version, PicksVersion) and version != seen.catalogue.get(name):
            moved = replace(version, picks=on_survey(version.picks))
            versions[name] = moved.carried_over(work, after)
        elif name in whole.catalogue:
            versions[name] = whole.catalogue[name]
    return replace(after, catalogue=Catalogue(versions))


def _with_edits(line: Survey, field: Field, shown: Field, now: Field) -> Field:
    """The survey's `field`, changed wherever the line's differs from what was `shown`."""
    if now == shown:
        return field
    changed = [cmp for cmp in {*shown, *now} if now.get(cmp) != shown.get(cmp)]
    return type(field)({**field, **{line.bin_of(cmp): now.get(cmp, ()) for cmp in changed}})
