"""`taup`: the slant stack of one gather, and what the dip filter makes of it."""

import numpy as np

from moveout.base import Array, MoveoutError, counted, place_name, require
from moveout.base.plots import levelled
from moveout.methods.converted import ConvertedSettings, seabed_settings
from moveout.methods.taup import (
    gather_and_parts_plots,
    has_dip_parts,
    slant_picture,
    slant_plot,
    sorted_shots,
    unfiltered_gather,
)
from moveout_app.cli import values
from moveout_app.cli.flags import Flag
from moveout_app.cli.line import Line, line_command
from moveout_app.cli.outputs import ARRAYS, output_flag
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import CMP
from moveout_app.methods.converted.command import LAYER_PICKS


@line_command(
    output_flag(".npz", ARRAYS), CMP,
    Flag("--shot", float, "N", "A shot in place of a CMP, as the Browse page numbers it."),
    Flag("--slopes", values.slopes, "LOW,HIGH,N", "Those of the stack; by default the line's."),
    LAYER_PICKS, *flags_of(ConvertedSettings, "water_velocity", "p_velocity", heading="Layers"),
)  # fmt: skip
def taup(line: Line) -> str:
    """With no mute, --dip-method rho or least-squares goes to τ–p and back."""
    flags = line.flags
    require(flags["cmp"] is None or flags["shot"] is None, "Give --cmp or --shot, not both.")
    cmp, shot, name = _chosen_gather(line)
    settings, unit = line.processing.dip_filter, line.unit
    with line.working("Slant stacking") as session:
        gather = session.run(unfiltered_gather(session, cmp, shot))
        layers = session.run(seabed_settings(session))
        try:
            panel = session.slant_stack(cmp, shot, _given_slopes(line))
        except MoveoutError as error:
            raise MoveoutError(f"{line.survey.name}, {name}: {error}") from None
        parts = session.dip_parts(cmp, shot) if has_dip_parts(settings) else None
    if not layers.water_velocity:
        line.note("No reflection gives the angles a velocity; --water-velocity does.")
    slopes = panel.across.values
    if line.kind is ARRAYS:
        arrays = {"time": gather.time.values, "offset": gather.offsets, "traces": gather.traces}
        if parts:
            arrays |= {"kept": parts.kept.traces, "removed": parts.removed.traces}
        if layers.water_velocity:
            sines = slopes * layers.water_velocity
            arrays["angle"] = np.arcsin(np.where(np.abs(sines) <= 1, sines, np.nan))
        if layers.p_velocity > layers.water_velocity:
            arrays["critical_p"] = np.array(1 / layers.p_velocity)
        line.write(tau=panel.down.values, p=slopes, values=panel.values, **arrays)
    else:
        whole, *others = gather_and_parts_plots(gather, parts)
        picture = slant_picture(levelled(gather), panel.across.sampling)
        row = whole, slant_plot(picture, settings, layers, unit), *others
        subject = name + (f": {parts.summary}" if parts else "")
        widths = [1, 1.5, 1, 1][: len(row)]
        line.draw(line.figure(row, widths=widths, size=(3.4 * sum(widths), 7.5)), subject)
    low, high = line.slope(slopes[0]), line.slope(slopes[-1])
    effect = f"; {parts.summary}" if parts else ""
    count = counted(slopes.size, "slope")
    return f"Wrote {line.output}: {name}, {count} from {low} to {high}{effect}."


def _given_slopes(line: Line) -> Array | None:
    slopes = line.flags["slopes"]
    return np.linspace(*slopes) / line.unit.metres if slopes else None


def _chosen_gather(line: Line) -> tuple[int | None, float | None, str]:
    """The CMP or the shot, as a session takes it, and its name."""
    if (asked := line.flags["shot"]) is None:
        return line.cmp, None, place_name(line.cmp)
    keys = line.session.run(sorted_shots(line.session)).keys
    return None, asked / line.unit.scale(keys.quantity), f"{keys.name.lower()} {asked:.0f}"
