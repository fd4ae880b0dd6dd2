"""The line and its stacking velocities."""

from collections.abc import Iterator

from moveout import Panel, Picks, prepare
from moveout.base import Job, Quantity, counted, job
from moveout.base.plots import amplitude_picture, pictures, range_picture, spectrum_picture
from moveout.files import describe_line
from moveout.methods.conditioning import describe_processing
from moveout.methods.picking import stacking_picks
from moveout.methods.semblance import spectrum, spectrum_plot
from moveout.methods.stacking import (
    stack_plot,
    stacked_line,
    velocity_section,
    velocity_section_plot,
)
from moveout_app.cli.calls import call
from moveout_app.report.blocks import Block, Doubts, Table
from moveout_app.report.draft import Draft


def the_line(draft: Draft) -> Iterator[Block]:
    survey, processing = draft.state.survey, draft.state.work.processing
    checksums = zip(survey.paths, survey.traces.checksums, strict=True)
    yield Table(
        (),
        [
            *describe_line(survey),
            ("Processing", describe_processing(processing, survey) or "none"),
            *(
                ("Checksum", f"{path.name}: {crc:08x} (CRC-32 of its traces)")
                for path, crc in checksums
            ),
        ],
    )
    yield "In reading it:" if survey.warnings else "It was read with no warnings."
    yield Doubts(survey.warnings)
    offset = draft.show(survey.cable)
    warnings = f" It was read with {counted(len(survey.warnings), 'warning')}."
    draft.findings["Line"] = (
        f"{counted(len(survey.traces), 'trace')} in {counted(survey.cmps.size, 'CMP')}, with a "
        f"fold of up to {survey.fold.max()} and offsets to {offset}."
    ) + warnings * bool(survey.warnings)


def velocities(draft: Draft) -> Iterator[Block]:
    state, picks = draft.state, _picks(draft)
    survey, work = state.survey, state.work
    cmp = survey.nearest_cmp(min(picks, key=lambda one: abs(one - state.cmp)))
    draft.findings["Velocities"] = told = _describe_picks(draft, picks)
    yield told
    yield Doubts(_doubts(picks))
    gather = job(prepare, survey, cmp, work.processing)
    panel = draft.get(job(spectrum, gather, work.scan, work.processing.stretch))
    caption = f"The velocity spectrum of CMP {cmp}, with its picks and the function in force."
    yield draft.plot(caption, 4.6, spectrum_plot(spectrum_picture(panel), cmp, picks))
    draft.calls.append(call("spectrum", cmp=cmp))
    if survey.cmps.size > 1:
        section = draft.get(job(velocity_section, survey, picks, False))
        caption = "Stacking velocity along the line. Each dot is a pick."
        yield draft.plot(caption, 3.6, velocity_section_plot(range_picture(section), picks))
        caption = "The stack, levelled in time for display."
        yield draft.plot(caption, 4.4, stack_plot(amplitude_picture(_stack(draft))))
        draft.calls.append(call("stack", stacking_velocity="stacking-velocity.png"))


def every_pick(draft: Draft) -> Iterator[Block]:
    unit = draft.state.unit
    yield f"Each pick is a time in s and a velocity in {unit}/s. A star marks an automatic one."
    rows = [
        (
            f"CMP {cmp}",
            ", ".join(
                f"{time:.3f}: {draft.number(velocity, Quantity.VELOCITY)}{'*' * is_automatic}"
                for time, velocity, is_automatic in function
            ),
        )
        for cmp, function in _picks(draft).items()
    ]
    yield Table((), rows)


def _picks(draft: Draft) -> Picks:
    picks = stacking_picks(draft.state.session)
    return draft.get(picks) if isinstance(picks, Job) else picks


def _stack(draft: Draft) -> Panel:
    return pictures.levelled_panel(draft.get(stacked_line(draft.state.session)).section)


def _describe_picks(draft: Draft, picks: Picks) -> str:
    every = [pick for function in picks.values() for pick in function]
    automatic, speeds = sum(pick.automatic for pick in every), [pick.velocity for pick in every]
    slowest, fastest = (draft.show(end(speeds), Quantity.VELOCITY) for end in (min, max))
    share = "all" if automatic == len(every) else automatic or "none"
    return (
        f"{counted(len(every), 'pick')} at {counted(len(picks), 'CMP')}, {share} of them "
        f"automatic, from {slowest} to {fastest}."
    )


def _doubts(picks: Picks) -> list[str]:
    doubtful = [str(cmp) for cmp, function in picks.items() if any(function.doubts())]
    listed = ", ".join(doubtful[:12]) + " and others" * bool(doubtful[12:])
    return [f"Dix's interval velocity is imaginary or unlikely at CMP {listed}."] * bool(doubtful)
