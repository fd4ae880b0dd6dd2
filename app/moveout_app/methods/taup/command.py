"""`taup`: the slant stack of one gather, and what the dip filter makes of it."""

import numpy as np

from moveout.base import Gather, MoveoutError, Sampling, counted, require
from moveout.files import sort_traces
from moveout.methods.conditioning import before_dip_filter, condition, shot_gather
from moveout.methods.converted import ConvertedSettings, completed
from moveout.methods.dip_filter import DipMethod, separate, slant_stack, suggest_slopes
from moveout.methods.taup import FEWEST_SLOPES
from moveout_app.cli import values
from moveout_app.cli.flags import Flag, Flags, takes
from moveout_app.cli.line import Line
from moveout_app.cli.outputs import ARRAYS, FIGURES, kind_of, write_arrays
from moveout_app.cli.setting_flags import flags_of
from moveout_app.cli.shared_flags import CMP, LINE, SETTINGS, output_flag
from moveout_app.methods.converted.command import LAYER_PICKS
from moveout_app.methods.taup.figures import draw_taup

_SAME_PLACE = 0.5


@takes(
    LINE, output_flag(".npz"), CMP,
    Flag("--shot", float, "N", "A shot in place of a CMP, as the Browse page numbers it."),
    Flag("--slopes", values.slopes, "LOW,HIGH,N", "Those of the stack; by default the gather's."),
    LAYER_PICKS, *flags_of(ConvertedSettings, "water_velocity", "p_velocity", heading="Layers"),
    *SETTINGS,
)  # fmt: skip
def taup(flags: Flags) -> None:
    """With no mute, --dip-method rho or least-squares goes to τ–p and back."""
    output = flags["output"]
    kind = kind_of(output, ARRAYS, FIGURES)
    require(flags["cmp"] is None or flags["shot"] is None, "Give --cmp or --shot, not both.")
    line = Line(flags, [output])
    name, cmp, gather = _cmp(line) if flags["shot"] is None else _shot(line, flags["shot"])
    settings = line.processing.dip_filter
    layers = completed(line.settings(ConvertedSettings), line.survey, line.work, cmp)
    wanted = max(settings.low_cut, settings.high_cut, 1 / (layers.water_velocity or line.scan.vmin))
    try:
        slopes = _given_slopes(line) or suggest_slopes(
            gather, settings.reach, wanted, FEWEST_SLOPES
        )
    except MoveoutError as error:
        raise MoveoutError(f"{line.survey.name}, {name}: {error}") from None
    has_parts = settings.mutes or settings.method != DipMethod.SPARSE
    parts = separate(gather, settings) if has_parts else None
    if not layers.water_velocity:
        line.remarks.note("No reflection gives the angles a velocity; --water-velocity does.")
    if kind is ARRAYS:
        panel = slant_stack(gather, slopes)
        arrays = {"time": gather.time.values, "offset": gather.offsets, "traces": gather.traces}
        if parts:
            arrays |= {"kept": parts.kept.traces, "removed": parts.removed.traces}
        if layers.water_velocity:
            sines = slopes.values * layers.water_velocity
            arrays["angle"] = np.arcsin(np.where(np.abs(sines) <= 1, sines, np.nan))
        if layers.p_velocity > layers.water_velocity:
            arrays["critical_p"] = np.array(1 / layers.p_velocity)
        write_arrays(output, tau=panel.down.values, p=slopes.values, values=panel.values, **arrays)
    else:
        title = f"{line.survey.name}, {name}"
        draw_taup(output, title, line.unit, gather, slopes, parts, settings, layers)
    low, high = line.slope(slopes.first), line.slope(slopes.last)
    effect = f"; {parts.describe(settings)}" if parts else ""
    line.remarks.finish(
        f"Wrote {output}: {name}, {counted(slopes.count, 'slope')} from {low} to {high}{effect}."
    )


def _given_slopes(line: Line) -> Sampling | None:
    if not line.flags["slopes"]:
        return None
    (low, high, count), scale = line.flags["slopes"], line.unit.metres
    return Sampling(low / scale, (high - low) / scale / (count - 1), count)


def _cmp(line: Line) -> tuple[str, int, Gather]:
    cmp = line.cmp
    return f"CMP {cmp}", cmp, condition(line.survey, cmp, before_dip_filter(line.processing))


def _shot(line: Line, asked: float) -> tuple[str, int, Gather]:
    survey = line.survey
    shots = sort_traces(survey, "shot")
    keys = shots.keys.values * line.unit.scale(shots.keys.quantity)
    index = int(np.abs(keys - asked).argmin())
    require(
        abs(keys[index] - asked) < _SAME_PLACE,
        f"{survey.name} has no {shots.keys.name.lower()} {asked:g}: they run from {keys[0]:g} to "
        f"{keys[-1]:g}, and the nearest is {keys[index]:g}.",
    )
    cmp = survey.nearest_cmp(survey.geometry.cmp_of[shots.members == index].mean())
    name = f"{shots.keys.name.lower()} {keys[index]:.0f}"
    return name, cmp, shot_gather(shots, index, line.processing)
