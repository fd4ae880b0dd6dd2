"""The report's chapter on the wells."""

from collections.abc import Iterator

from moveout.files import Doubt
from moveout.methods.depth_conversion import describe_misties, mistie_table
from moveout.methods.depth_model import ModelSource, chosen_model, describe_model_source
from moveout.methods.wells import boreholes_of, describe_well, well_doubts, wells_figure
from moveout_app.cli.calls import call
from moveout_app.report.blocks import Block, Doubts, Table
from moveout_app.report.draft import Draft


def wells(draft: Draft) -> Iterator[Block]:
    holes, unit = boreholes_of(draft), draft.unit
    notes = [note for hole in holes for note in well_doubts(hole)]
    yield " ".join(describe_well(one, unit) for one in draft.wells)
    yield Doubts([note for note in notes if isinstance(note, Doubt)])
    model = ModelSource.ANOMALY if draft.horizons else draft.run(chosen_model(draft))
    name = "The inverted velocity" if draft.horizons else describe_model_source(draft.work, model)
    misties = draft.misties(model)
    draft.findings["Wells"] = found = describe_misties(misties, unit)
    inverted = [
        one.name for one in draft.wells if one.is_inverted and (one.tops or one.check_shots)
    ]
    if inverted and draft.horizons and not draft.work.inversion.is_linear:
        found += (
            f" The model was fitted to {', '.join(inverted)}, so those are no blind test of it."
        )
    yield f"A mistie is the seismic less the well, so a positive one is too deep, or late. {found}"
    figure = wells_figure(draft.depth_model(model), holes, unit)
    yield draft.plot(f"{name}, with the wells.", 4.4, figure)
    yield Table(*mistie_table(misties, unit), "Misties")
    draft.calls.append(call("wells", velocity=model))
