"""What a line holds, in words."""

from moveout.base import Quantity
from moveout.files.seismic.survey import Survey


def describe_line(survey: Survey) -> list[tuple[str, str]]:
    """Each fact's name and value, in the survey's unit."""
    traces, cmps = survey.traces, survey.cmps

    def length(metres: float) -> str:
        return survey.unit.show(metres, Quantity.LENGTH)

    rows = [
        ("File", f"{path.name}: {layout}")
        for path, layout in zip(survey.paths, traces.layouts, strict=True)
    ]
    rows += [
        ("Traces", f"{len(traces)}"),
        ("Samples", f"{traces.samples}"),
        ("Interval", f"{traces.interval:g} s" if traces.interval else "not stated"),
        ("Start", f"{traces.start:g} s"),
        ("Unit", survey.unit.plural),
    ]
    if survey.problem:
        rows.append(("CMPs", "none"))
    else:
        offsets, positions = survey.geometry.offsets, survey.geometry.positions
        rows += [
            ("CMPs", f"{cmps.size}, numbered {cmps[0]} to {cmps[-1]}"),
            ("Highest fold", f"{survey.fold.max()}"),
            ("Offsets", f"{length(offsets.min())} to {length(offsets.max())}"),
        ]
        if cmps.size > 1:
            spacing = "not stated" if positions is None else length(survey.spacing)
            rows.append(("CMP spacing", spacing))
    return rows
