"""The report's chapters on the stacking velocities."""

from collections.abc import Iterator

from moveout import Pick, Picks
from moveout.base import Quantity, counted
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
    cmp = survey.nearest_cmp(min(picks, key=lambda one: abs(one - draft.cmp)))
    draft.findings["Velocities"] = told = _describe_picks(draft, picks)
    yield told
    yield Doubts(_doubts(picks))
    if worst := (troubles := draft.troubles())[:_MOST_LISTED]:
        yield _trouble_table(draft, worst, len(troubles))
        draft.calls.append(call("velocities", ".csv", troubles="troubles.csv"))
    picture = spectrum_picture(draft.spectrum(cmp))
    caption = f"The velocity spectrum of CMP {cmp}, with its picks and the function in force."
    yield draft.plot(caption, 4.6, spectrum_plot(picture, cmp, picks))
    draft.calls.append(call("spectrum", cmp=cmp))
    if survey.cmps.size > 1:
        section = draft.velocity_section()
        caption = "Stacking velocity along the line. Each dot is a pick."
        marks = *posted_picks(picks), trouble_rings(worst)
        yield draft.plot(caption, 3.6, velocity_section_plot(range_picture(section), *marks))
        caption = "The stack, levelled in time for display."
        yield draft.plot(caption, 4.4, stack_plot(amplitude_picture(levelled_panel(draft.stack()))))
        draft.calls.append(call("stack", stacking_velocity="stacking-velocity.png"))


def every_pick(draft: Draft) -> Iterator[Block]:
    unit = draft.unit
    yield f"Each pick is a time in s and a velocity in {unit}/s. A star marks an automatic one."
    rows = [
        (f"CMP {cmp}", ", ".join(_describe_pick(draft, pick) for pick in function))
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
        f"{counted(len(every), 'pick')} at {counted(len(picks), 'CMP')}, {share} of them "
        f"automatic, from {slowest} to {fastest}."
    )


def _trouble_table(draft: Draft, worst: tuple[Trouble, ...], count: int) -> Table:
    headings = "CMP", "Time (s)", draft.unit.label("Velocity", Quantity.VELOCITY), "Why"
    rows = [
        (
            str(cmp),
            f"{pick.time:.3f}",
            draft.number(pick.velocity, Quantity.VELOCITY),
            "; ".join(why),
        )
        for cmp, pick, _, why in worst
    ]
    which = f"The worst {len(worst)} of {count}" if count > len(worst) else "The"
    return Table(headings, rows, f"{which} doubtful picks.")


def _doubts(picks: Picks) -> list[str]:
    doubtful = [str(cmp) for cmp, function in picks.items() if any(function.doubts())]
    listed = ", ".join(doubtful[:12]) + " and others" * bool(doubtful[12:])
    return [f"Dix's interval velocity is imaginary or unlikely at CMP {listed}."] * bool(doubtful)
