"""A session's singular value decomposition."""

from moveout.base import Job, job
from moveout.methods.explorer.iterated_system import IteratedSystem
from moveout.methods.explorer.singular_system import LineSystem, SingularSystem
from moveout.methods.inversion import InversionSession, inversion_svd, standard_iteration
from moveout.methods.part import result


class ExplorerSession(InversionSession):
    @result
    def svd(self) -> Job[SingularSystem]:
        """The singular values and vectors of the map from Δw_in to the picks that `invert` undoes.

        That of the iteration is R^(−½)·J·C^½ at its last step, whose values are signal over noise.
        `values` fall with rank, and `wavenumbers` are in cycles/m. `model_vector(rank)` is
        `[layer, node]`, and `data_vector(rank)` is by pick. Of a long line, it is of one stretch.

        >>> svd = line.svd()
        >>> strongest = svd.model_vector(0)
        >>> svd.plot()
        """
        settings = self.work.inversion
        if settings.is_linear:
            note = "Focusing is not linear: this is its first, smoothed, step."
            return job(LineSystem, inversion_svd(self)).noting(note * settings.focus)
        note = "Focusing is not linear: this is the last iteration before it."
        return job(IteratedSystem, standard_iteration(self)).noting(note * settings.focus)
