"""An inversion as a NumPy archive, in SI units."""

from collections.abc import Iterable

import numpy as np

from moveout.inversion.result import Inversion
from moveout.io.files import PathLike, replacing


def write_model(path: PathLike, result: Inversion, inputs: Iterable[PathLike] = ()) -> None:
    """`dw[z, y]` and `velocity[z, y]`, and each pick's observed and predicted Δw_s."""
    anomaly, fits = result.anomaly, result.fits
    with replacing(path, inputs) as scratch, scratch.open("wb") as file:
        np.savez(
            file,
            y=anomaly.across.values,
            z=anomaly.down.values,
            dw=anomaly.values.T,
            velocity=result.velocity.values.T,
            misfit=result.misfit,
            horizon_names=[fit.name for fit in fits],
            horizon=np.repeat(np.arange(len(fits)), [fit.y.size for fit in fits]),
            pick_y=np.concatenate([fit.y for fit in fits]),
            pick_z=np.concatenate([fit.depths for fit in fits]),
            observed=np.concatenate([fit.observed for fit in fits]),
            predicted=np.concatenate([fit.predicted for fit in fits]),
            weight=np.concatenate([fit.weights for fit in fits]),
        )
