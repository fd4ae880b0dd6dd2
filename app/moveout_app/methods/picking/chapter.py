"""The report's chapters on the stacking velocities."""

from collections.abc import Iterator, Sequence
from functools import partial

from moveout import Pick, Picks, Session
from moveout.base import Quantity, count_places, counted, place_name, short_name
from moveout.base.plots import amplitude_picture, levelled_panel, range_picture, spectrum_picture
from moveout.methods.field import Trouble, posted_picks, trouble_rings, velocity_section_plot
from moveout.methods.picking import stacking_picks
from moveout.methods.semblance import spectrum_plot
from moveout.methods.stacking import stack_plot
from moveout_app.cli.calls import call
from moveout_app.report.blocks import Block, Doubts, Table
from moveout_app.report.draft import Draft

_MOST_LISTED = 10


def velocities(draft: Draft) -> Iterator[Block]:
    survey, picks = draft.survey, draft.run(stacking_picks(draft))
    cmp = survey.nearest_cmp(min(picks, key=partial(survey.grid.distance, draft.cmp)))
    draft.findings["Velocities"] = told = _describe_picks(draft, picks)
    yield told
    yield Doubts(_doubts(picks))
    if worst := (troubles := draft.troubles())[:_MOST_LISTED]:
        yield _trouble_table(draft, worst, len(troubles))
        draft.calls.append(call("velocities", ".csv", troubles="troubles.csv"))
    picture = spectrum_picture(draft.spectrum(cmp))
    caption = (
        f"The velocity spectrum of {place_name(cmp)}, with its picks and the function in force."
    )
    yield draft.plot(caption, 4.6, spectrum_plot(picture, cmp, picks))
    draft.calls.append(call("spectrum", cmp=cmp))
    if survey.grid.is_area:
        line = draft.copy()
        line.picks = picks
        line.choose_line(inline=survey.grid.line_through(cmp, "inline").number)
        on_line = line.troubles()[:_MOST_LISTED]
        yield from _sections(draft, line, line.picks, on_line)
    elif survey.cmps.size > 1:
        yield from _sections(draft, draft, picks, worst)


def _sections(
    draft: Draft, line: Session, picks: Picks, worst: Sequence[Trouble]
) -> Iterator[Block]:
    chosen = line.survey.line
    caption = f"Stacking velocity along {chosen or 'the line'}. Each dot is a pick."
    picture, marks = range_picture(line.velocity_section()), posted_picks(picks)
    yield draft.plot(caption, 3.6, velocity_section_plot(picture, *marks, trouble_rings(worst)))
    caption = "The stack, levelled in time for display."
    yield draft.plot(caption, 4.4, stack_plot(amplitude_picture(levelled_panel(line.stack()))))
    stacking = call("stack", stacking_velocity="stacking-velocity.png")
    draft.calls.append(stacking if line is draft else stacking.along(chosen))


def every_pick(draft: Draft) -> Iterator[Block]:
    unit = draft.unit
    yield f"Each pick is a time in s and a velocity in {unit}/s. A star marks an automatic one."
    rows = [
        (place_name(cmp), ", ".join(_describe_pick(draft, pick) for pick in function))
        for cmp, function in draft.run(stacking_picks(draft)).items()
    ]
    yield Table((), rows)


def _describe_pick(draft: Draft, pick: Pick) -> str:
    text = (
        f"{pick.time:.3f}: {draft.number(pick.velocity, Quantity.VELOCITY)}{'*' * pick.automatic}"
    )
    return f"{text} (η {pick.eta:.2f})" if pick.eta else text


def _describe_picks(draft: Draft, picks: Picks) -> str:
    every = [pick for function in picks.values() for pick in function]
    automatic, speeds = sum(pick.automatic for pick in every), [pick.velocity for pick in every]
    slowest, fastest = (draft.show(end(speeds), Quantity.VELOCITY) for end in (min, max))
    share = "all" if automatic == len(every) else automatic or "none"
    return (
        f"{counted(len(every), 'pick')} at {count_places(picks)}, {share} of them "
        f"automatic, from {slowest} to {fastest}."
    )


def _trouble_table(draft: Draft, worst: tuple[Trouble, ...], count: int) -> Table:
    is_area = draft.survey.grid.is_area
    headings = (
        "Bin" if is_area else "CMP",
        "Time (s)",
        draft.unit.label("Velocity", Quantity.VELOCITY),
        "Why",
    )
    rows = [
        (
            short_name(cmp) if is_area else str(cmp),
            f"{pick.time:.3f}",
            draft.number(pick.velocity, Quantity.VELOCITY),
            "; ".join(why),
        )
        for cmp, pick, _, why in worst
    ]
    which = f"The worst {len(worst)} of {count}" if count > len(worst) else "The"
    return Table(headings, rows, f"{which} doubtful picks.")


def _doubts(picks: Picks) -> list[str]:
    doubtful = [short_name(cmp) for cmp, function in picks.items() if any(function.doubts())]
    listed = "; ".join(doubtful[:12]).replace("; CMP", ",") + " and others" * bool(doubtful[12:])
    return [f"Dix's interval velocity is imaginary or unlikely at {listed}."] * bool(doubtful)
