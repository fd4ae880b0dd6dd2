"""The same work on a line whose unit of length was corrected."""

from dataclasses import replace

from moveout.data.mute import Mute
from moveout.data.velocity import Picks, VelocityFunction
from moveout.data.work import METHODS, Work


def rescaled(work: Work, factor: float) -> Work:
    """Every length times `factor`, so that picks and mutes stay on the events they were made on."""

    def picks(old: Picks) -> Picks:
        return Picks(
            (cmp, VelocityFunction(p._replace(velocity=factor * p.velocity) for p in function))
            for cmp, function in old.items()
        )

    def mute(old: Mute) -> Mute:
        return Mute((cmp, tuple((factor * x, t) for x, t in line)) for cmp, line in old.items())

    processing, scan = work.processing, work.scan
    return Work(
        replace(
            processing,
            offset_min=factor * processing.offset_min,
            offset_max=factor * processing.offset_max,
            top_mute=mute(processing.top_mute),
            bottom_mute=mute(processing.bottom_mute),
            undo_nmo=picks(processing.undo_nmo),
            statics=processing.statics.scaled(factor),
            dip_filter=processing.dip_filter.scaled(factor),
        ),
        replace(scan, vmin=factor * scan.vmin, vmax=factor * scan.vmax),
        picks(work.picks),
        tuple(
            replace(h, slowness=h.slowness / factor, near=factor * h.near, far=factor * h.far)
            for h in work.horizons
        ),
        replace(
            work.inversion,
            cutoff=factor * work.inversion.cutoff,
            examine_at=factor * work.inversion.examine_at,
        ),
        **{name: getattr(work, name).scaled(factor) for name in METHODS},
    )
