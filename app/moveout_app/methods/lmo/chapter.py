"""The report's chapter on LMO."""

from collections.abc import Iterator
from dataclasses import replace

from moveout.base import Quantity, counted, place_name
from moveout.methods.lmo import interpret_all_foci
from moveout_app.cli.calls import call
from moveout_app.report.blocks import Block, Table
from moveout_app.report.draft import Draft


def lmo(draft: Draft) -> Iterator[Block]:
    unit = draft.unit
    settings = draft.work.lmo
    readings = interpret_all_foci(settings.foci, settings.dip)
    cmps = {focus.cmp for focus in settings.foci}
    draft.findings["LMO"] = f"Foci: {len(readings)} picked, at {counted(len(cmps), 'CMP')}."
    yield (
        "After linear moveout at the ray parameter p₀, each reflection is imaged to a focus. The "
        "slope from one focus to the next gives the interval velocity between them."
    )
    columns = {
        "p₀": Quantity.SLOWNESS,
        "τ": Quantity.TIME,
        "Half-offset": Quantity.LENGTH,
        "Depth": Quantity.LENGTH,
        "RMS": Quantity.VELOCITY,
        "Interval": Quantity.VELOCITY,
    }
    rows = []
    for focus, rms, interval, _, depth, _ in readings:
        values = focus.p0, focus.tau, focus.half_offset, depth, rms, interval
        rows.append((str(focus.cmp), *map(draft.number, values, columns.values())))
    yield Table(("CMP", *map(unit.label, columns, columns.values())), rows)
    cmp = min(cmps, key=lambda one: abs(one - draft.cmp))
    own = settings.foci_at(cmp)
    p0 = min(own, key=lambda one: abs(one - settings.p0))
    line = draft.copy()
    line.set("lmo", p0=p0)
    found = draft.run(line.lmo_analysis.job(cmp, as_picked=True))
    draft.resolved["lmo"] = {"p0": p0}
    caption = f"The Snell image of {place_name(cmp)}. The lines are velocities, in {unit}/s."
    yield draft.plot(caption, 4.4, replace(found, comparison=None).figure(unit))
    draft.calls.append(call("lmo", cmp=cmp, p0=p0 * unit.metres))
