"""The same work on a line whose unit of length was corrected."""

from dataclasses import replace

from moveout.earth import Horizon, Mute, Picks, VelocityFunction
from moveout.methods.conditioning.settings import Processing
from moveout.session.work import METHODS, Work


def rescaled(work: Work, factor: float) -> Work:
    """Every length times `factor`, so that picks and mutes stay on the events they were made on."""

    def picks(old: Picks) -> Picks:
        return Picks(
            (cmp, VelocityFunction(p._replace(velocity=factor * p.velocity) for p in function))
            for cmp, function in old.items()
        )

    def mute(old: Mute) -> Mute:
        return Mute((cmp, tuple((factor * x, t) for x, t in line)) for cmp, line in old.items())

    def processing(old: Processing) -> Processing:
        return replace(
            old,
            offset_min=factor * old.offset_min,
            offset_max=factor * old.offset_max,
            top_mute=mute(old.top_mute),
            bottom_mute=mute(old.bottom_mute),
            undo_nmo=picks(old.undo_nmo),
            statics=old.statics.scaled(factor),
            dip_filter=old.dip_filter.scaled(factor),
        )

    def horizon(old: Horizon) -> Horizon:
        return replace(
            old,
            slowness=old.slowness / factor,
            near=factor * old.near,
            far=factor * old.far,
            picked_with=old.picked_with and processing(old.picked_with),
        )

    scan = work.scan
    return Work(
        processing(work.processing),
        replace(scan, vmin=factor * scan.vmin, vmax=factor * scan.vmax),
        picks(work.picks),
        tuple(map(horizon, work.horizons)),
        replace(
            work.inversion,
            cutoff=factor * work.inversion.cutoff,
            examine_at=factor * work.inversion.examine_at,
        ),
        **{name: getattr(work, name).scaled(factor) for name in METHODS},
    )
