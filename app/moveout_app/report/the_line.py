"""The report's first chapter: the line, and how it was read."""

from collections.abc import Iterator

from moveout.base import count_places, counted
from moveout.files import describe_line
from moveout.methods.base_map import base_map_plot
from moveout.methods.conditioning import describe_processing
from moveout.methods.datum import line_warnings
from moveout.methods.field_statics import datum_figure
from moveout_app.report.blocks import Block, Doubts, Table
from moveout_app.report.draft import Draft


def the_line(draft: Draft) -> Iterator[Block]:
    survey, processing = draft.survey, draft.work.processing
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
    doubts = line_warnings(survey, processing)
    yield "In reading it:" if doubts else "It was read with no warnings."
    yield Doubts(doubts)
    if survey.grid.is_area:
        yield draft.plot(
            "The survey from above, and its fold.", 5.5, base_map_plot(draft.base_map())
        )
    if (statics := draft.field_statics()).topography.relief or statics:
        caption = (
            "The ground, and the field statics. Picks and horizons count time from "
            f"{statics.floating.describe(survey.unit)}, and the stack from "
            f"{statics.flat.describe(survey.unit)}."
        )
        yield draft.plot(caption, 4.4, datum_figure(statics, survey.unit))
    offset = draft.show(survey.cable)
    warnings = f" It was read with {counted(len(doubts), 'warning')}."
    draft.findings["Line"] = (
        f"{counted(len(survey.traces), 'trace')} in {count_places(survey.cmps)}, with a "
        f"fold of up to {survey.fold.max()} and offsets to {offset}."
    ) + warnings * bool(doubts)
