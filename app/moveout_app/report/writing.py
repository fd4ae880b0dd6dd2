"""Which chapters a work calls for, and writing them to a file."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from datetime import datetime
from importlib.metadata import version
from pathlib import Path
from pkgutil import resolve_name
from tempfile import TemporaryDirectory

from moveout import Cancelled, MoveoutError, Project, Work, save_project
from moveout.base import Progress, part, silent
from moveout.files import write_text
from moveout.session import SUFFIX
from moveout_app.cli.calls import call
from moveout_app.contents import Chapter, chapters
from moveout_app.report.blocks import Attachment, Block, Commands, Doubts, Section, Table
from moveout_app.report.draft import Draft
from moveout_app.report.markup import as_html

_NEVER_DRAWN = "Beam stacks, τ–p, converted waves", "A project holds no result of these."


def write_report(
    path: Path,
    draft: Draft,
    skipped: Collection[str] = (),
    inputs: Iterable[Path] = (),
    progress: Progress = silent,
) -> list[str]:
    """`skipped` holds keys of chapters. It returns why any chapter could not be finished."""
    reasons = {one: _reason_to_omit(one, draft.work, skipped) for one in chapters()}
    parts = [one for one in reasons if not reasons[one]]
    sections, failures, done, whole = [], [], 0.0, sum(one.cost for one in parts)
    for one in parts:
        draft.remaining = part(progress, done / whole, (done + one.cost) / whole)
        sections.append(Section(one.title))
        try:
            for block in resolve_name(one.source)(draft):
                sections[-1].blocks.append(block)
        except Cancelled:
            raise
        except MoveoutError as error:
            sections[-1].blocks.append(Doubts([f"This could not be finished. {error}"]))
            failures.append(f"{one.title}: {error}")
            reasons[one] = f"It could not be finished. {error}"
        done += one.cost
    sections.append(
        Section("To reproduce this report", [*_reproduction(draft, path.stem, skipped)])
    )
    findings = Table((), [*draft.findings.items()])
    summary = Section("Summary", [*draft.verdict(), findings, draft.check, _left_out(reasons)])
    byline = (
        f"Made with Moveout {version('moveout')} on {datetime.now().astimezone():%Y-%m-%d %H:%M %Z}"
    )
    page = as_html(f"Velocity analysis of {draft.survey.name}", byline, summary, sections)
    progress(1.0)
    write_text(path, page, (*inputs, *draft.survey.inputs))
    return failures


def _reason_to_omit(one: Chapter, work: Work, skipped: Collection[str]) -> str:
    return one.lacks if not one.holds(work) else "Skipped on request." * (one.key in skipped)


def _left_out(reasons: dict[Chapter, str]) -> Table:
    rows = [
        (", ".join(one.title for one in reasons if reasons[one] == reason), reason)
        for reason in dict.fromkeys(filter(None, reasons.values()))
    ]
    return Table((), [*rows, _NEVER_DRAWN], "Left out")


def _reproduction(draft: Draft, stem: str, skipped: Collection[str]) -> Iterator[Block]:
    project = Path(stem + SUFFIX)
    yield (
        f"This file holds the project, with every pick and setting. Save it beside "
        f"{draft.survey.name}. The first command makes the report again, and the others its "
        "results one by one. An output that ends in .npz holds the numbers."
    )
    yield Attachment(project.name, _portable_project(draft))
    calls = call("report", skip=[*skipped]), *draft.calls
    again, *results = (one.along(draft.survey.line) for one in calls)
    lines = [again.text(project, f"{stem}-again.html")]
    lines += [one.text(project, f"{k}-{one.name}.png") for k, one in enumerate(results, 1)]
    yield Commands(lines)


def _portable_project(draft: Draft) -> bytes:
    """It looks for its data beside itself."""
    project = Project.of(draft.survey, draft.work, draft.cmp)
    with TemporaryDirectory() as name:
        folder, table = Path(name), project.options.table
        paths = tuple(folder / path.name for path in project.paths)
        options = replace(project.options, table=table and folder / table.name)
        save_project(saved := folder / SUFFIX, replace(project, paths=paths, options=options))
        return saved.read_bytes()
