"""Flags laid over the layers of the search for converted waves."""

from dataclasses import replace

from moveout.data.taup import WITH_LENGTH, ConvertedSearch
from moveout.imaging.converted.layers import filled, lacks_layers, reference_cmp, reflections_at
from moveout_app.cli.line import Line
from moveout_app.cli.overrides import given


def converted_settings(line: Line, cmp: int | None = None) -> ConvertedSearch:
    """Flags come first, then the project, then the reflections at `cmp` or mid-range."""
    changes = given(ConvertedSearch, line.flags)
    changes |= {name: changes[name] * line.unit.metres for name in WITH_LENGTH if name in changes}
    start = line.project.work.converted if line.project else ConvertedSearch()
    settings = replace(start, **changes)
    if not lacks_layers(settings):
        return settings
    cmp = reference_cmp(line.survey, settings) if cmp is None else cmp
    return filled(settings, reflections_at(line.survey, line.work, cmp))
