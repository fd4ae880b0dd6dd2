"""A session's singular value decomposition."""

from moveout.base import Job, job
from moveout.methods.explorer.singular_system import LineSystem
from moveout.methods.inversion import InversionSession, inversion_svd
from moveout.methods.part import result


class ExplorerSession(InversionSession):
    @result
    def svd(self) -> Job[LineSystem]:
        """The singular values and vectors of the map from Δw_in to Δw_s that `invert` undoes.

        `values` fall with rank, and `wavenumbers` are in cycles/m. `model_vector(rank)` is
        `[layer, node]`, and `data_vector(rank)` is by pick. Of a long line, it is of one stretch.

        >>> svd = line.svd()
        >>> strongest = svd.model_vector(0)
        >>> svd.plot()
        """
        note = "Focusing is not linear: this is its first, smoothed, step."
        return job(LineSystem, inversion_svd(self)).noting(note * self.work.inversion.focus)
