"""What a line holds, in words."""

from collections.abc import Iterator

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
        rows += _describe_surface(survey)
    return rows


def _describe_surface(survey: Survey) -> Iterator[tuple[str, str]]:
    """The range of each kind of word that is not all zero."""
    surface = survey.surface
    elevations = surface.source_elevation, surface.receiver_elevation
    kinds = {
        "Elevations": (Quantity.LENGTH, elevations),
        "Source depth": (Quantity.LENGTH, [surface.source_depth]),
        "Uphole times": (Quantity.DELAY, [surface.source_uphole]),
        "Statics": (Quantity.DELAY, [surface.source_static, surface.receiver_static]),
        "Applied": (Quantity.DELAY, [surface.applied_static]),
    }
    for name, (quantity, words) in kinds.items():
        ends = min(one.min() for one in words), max(one.max() for one in words)
        if any(ends):
            text = " to ".join(dict.fromkeys(survey.unit.show(end, quantity) for end in ends))
            yield name, text + " of statics" * (name == "Applied")
