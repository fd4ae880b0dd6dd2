"""The L-curve of the iterated inversion."""

import numpy as np

from moveout.base import ratio
from moveout.methods.inversion.appraisal.l_curve import DAMPINGS, LCurve, with_corner
from moveout.methods.inversion.iterated.scales import freedom_of
from moveout.methods.inversion.iterated.stretch import LastIteration
from moveout.methods.inversion.settings import InversionSettings

_KRYLOV_VECTORS = 80


def iterated_l_curve(last: LastIteration) -> LCurve:
    """That of one more step, in which only the anomaly's prior follows the damping.

    The misfit is that of the stacking slownesses. With K = A·Aᵀ + I, and B for the anomaly's
    columns of A, a freedom f leaves the residual (K + (f² − 1)·B·Bᵀ)⁻¹d. So one Krylov space of
    K⁻¹·B·Bᵀ holds the residuals of every damping.
    """
    near, picks, earth = last.near, last.picks, last.near.earth
    is_anomaly = np.concatenate([np.full(one.size, one.field == "anomaly") for one in near.prior])
    count = min(_KRYLOV_VECTORS, last.data.size)
    basis = np.zeros((count, last.data.size))
    amounts, fresh = np.zeros((count, is_anomaly.size), np.float32), last.data
    for k in range(count):
        fresh = near.unexplained(fresh)
        for _ in range(2):
            fresh -= basis @ fresh @ basis
        basis[k] = fresh / (np.linalg.norm(fresh) or 1)
        amounts[k] = basis[k].astype(np.float32) @ near.whitened
        fresh = near.whitened @ (is_anomaly * amounts[k])
    own, rest = (amounts[:, part].astype(float) for part in (is_anomaly, ~is_anomaly))
    dampings = DAMPINGS[DAMPINGS * freedom_of(DAMPINGS[0]) >= InversionSettings.damping]
    squares = (InversionSettings.damping / dampings[:, None]) ** 2
    normals = np.eye(count) + rest @ rest.T + squares[..., None] * (own @ own.T)
    mixes = np.linalg.solve(normals, basis @ last.data)

    weights, logs = 1 / near.rows.errors[1::2], np.log(picks.slowness)
    sums = (np.bincount(picks.interfaces, weights**2 * one) for one in (logs, 1))
    whole = np.linalg.norm(weights * (logs - ratio(*sums)[picks.interfaces]))
    misfits = np.linalg.norm(mixes @ basis[:, 1::2], axis=1) / (whole or 1)
    y, z = earth.y.values[:, None], earth.z.values
    inside = (y >= last.line.first) & (y <= last.line.last)
    inside = inside & (z >= 0) & (z <= last.inversion.edges[-1])
    models = (near.changes(amounts)["anomaly"] * earth.slowness(y, z))[:, inside]
    sizes = np.sqrt(np.mean((squares * mixes @ models) ** 2, axis=1))
    curve = with_corner(dampings, misfits, sizes, last.line if last.is_of_stretch else None)
    return LCurve(*curve[:-1], is_of_merged=True)
