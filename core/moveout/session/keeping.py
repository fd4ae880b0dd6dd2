"""Keeping results in the catalogue, and going back to them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from moveout.base import Job, counted, job, ready, refusal, require
from moveout.earth import GATHERS, Horizon, HorizonsVersion, Origin, Picks, PicksVersion, Version
from moveout.files import PathLike
from moveout.methods.comparison import Merge
from moveout.methods.depth_model import (
    BACKGROUND,
    ModelSource,
    ModelVersion,
    Velocity,
    in_best_model,
    model_named,
    why_no_model,
)
from moveout.methods.inversion import AnyInversion, Inversion, IteratedInversion, describe_briefly
from moveout.methods.residual_moveout import Rounds
from moveout.methods.tomography import Tomography
from moveout.session.catalogue import Catalogue, require_version_name
from moveout.session.fields import (
    describe_field,
    field_in_file,
    imported_field,
    merge_of,
    merged_field,
)
from moveout.session.methods import Methods
from moveout.session.work import Work

_DIX = "picks", "horizons", "layers.constrained_dix"
_INVERTED = GATHERS, "horizons", "inversion", "wells"

Keepable = Velocity | Tomography | Version | Sequence[Horizon]
"""Whatever `Session.keep` takes."""


class CatalogueSession(Methods):
    def _picks_in(self, path: Path) -> Job[Picks]:
        return field_in_file(self, path)

    @property
    def catalogue(self) -> Catalogue:
        """The versions that are kept, by name. They are saved with the project.

        Each has a `kind` and an `origin`. It holds `picks`, or `horizons`, or a model's `velocity`
        in m/s and `anomaly` in s/m, `[distance, depth]` in metres.

        >>> line.keep("first", "anomaly")
        >>> line.catalogue["first"].anomaly.plot()
        """
        return self.work.catalogue

    def keep(self, name: str, what: Keepable = None) -> None:
        """Put a version in the catalogue, in place of any that has this name.

        `what` is "picks" or "horizons" for the line's own, or other picks or horizons, or a
        tomography. Anything else is a model in depth, as `depth_model` takes it: "anomaly" is the
        inversion, and by default it is the chosen model. Velocities are in m/s.

        >>> line.keep("by hand", "picks")
        >>> line.keep("7% damping", "anomaly")
        >>> line.keep("Dix", line.depth_model("picks"))
        """
        require_version_name(name)
        version = self.run(version_of(self, what))
        work = self.work
        if name in work.catalogue and work.catalogue[name].kind != version.kind:
            work = _without(work, name)
        kept = version.spline if isinstance(version, ModelVersion) else None
        if not kept and name != work.catalogue.name_of(work.tomography.kept):
            kept = work.tomography.kept
        catalogue = Catalogue({**work.catalogue, name: version})
        self.work = replace(
            work, catalogue=catalogue, tomography=replace(work.tomography, kept=kept)
        )

    def keep_rounds(self, rounds: Rounds) -> list[str]:
        """Keep the start and each round with its flatness, and use the flattest. Gives the names.

        >>> line.set("residuals", rounds=1)
        >>> line.keep_rounds(line.rounds(1900))
        ['Start 1', 'Round 1']
        """
        kept, names, source = self.catalogue, list[str](), self.work.layers.source
        start = next((name for name in kept if kept[name] == rounds.start_version), "")
        for version in rounds.versions(self.survey.unit):
            name = self.catalogue.unused_name("Round" if names else "Start")
            names.append(name if names or not start else start)
            self.keep(names[-1], version)
        self.restore(names[rounds.best])
        if source is ModelSource.BEST and model_named(self, source) == names[rounds.best]:
            self.set("layers", source=source)
        return names

    def restore(self, name: str) -> None:
        """Use a version: its picks or horizons replace the line's, or its model is the chosen one.

        >>> line.keep("by hand", "picks")
        >>> picks = line.auto_pick()
        >>> line.restore("by hand")
        """
        self.work = self.catalogue[name].restored_in(self.work, name)

    def is_outdated(self, name: str) -> bool:
        """Whether the settings, picks or horizons that a version was made from have changed since.

        >>> line.keep("first", "anomaly")
        >>> line.set("inversion", damping=0.03)
        >>> line.is_outdated("first")
        True
        """
        return self.catalogue[name].origin.is_outdated(self.work)

    def rename(self, name: str, new_name: str) -> None:
        """Give a version another name, which must be free.

        >>> line.keep("first", "picks")
        >>> line.rename("first", "before statics")
        """
        catalogue, layers = self.catalogue, self.work.layers
        if catalogue[name] and new_name != name:
            self._require_free(new_name)
        renamed = Catalogue((new_name if old == name else old, catalogue[old]) for old in catalogue)
        layers = replace(layers, version=new_name) if layers.version == name else layers
        self.work = replace(self.work, catalogue=renamed, layers=layers)

    def duplicate(self, name: str, new_name: str) -> None:
        """Keep a version under a second name too, which must be free.

        >>> line.keep("first", "picks")
        >>> line.duplicate("first", "second")
        """
        version = self.catalogue[name]
        self._require_free(new_name)
        catalogue = Catalogue({**self.catalogue, new_name: version})
        self.work = replace(self.work, catalogue=catalogue)

    def import_field(self, name: str, path: PathLike) -> None:
        """Keep the picks of a velocity file or of a project, moved to the line's floating datum.

        The line's own picks stay as they are. `notes` says what was assumed.

        >>> line.save("last week.moveout")
        >>> line.import_field("last week", "last week.moveout")
        """
        require_version_name(name)
        picks = self.run(field_in_file(self, Path(path)))
        self.keep(name, imported_field(self, picks, Path(path)))

    def merge(self, name: str, first: str | Picks, second: str | Picks) -> Merge:
        """Keep the merge of two velocity fields. Its `summary` says what was done at each clash.

        Each is a name in the catalogue, "picks" for the line's own, or picks. On an event that both
        have picked at one CMP, the first's pick is kept, unless only the second's was made by hand.

        >>> line.keep("automatic", "picks")
        >>> line.merge("both", {40: [(0.4, 2000), (0.7, 2100)]}, "automatic").summary
        """
        merge = self.run(merge_of(self, first, second))
        self.keep(name, merged_field(self, merge))
        return merge

    def _require_free(self, name: str) -> None:
        require(name not in self.catalogue, f"“{name}” is taken. Choose another name.")

    def delete(self, name: str) -> None:
        """Take a version out of the catalogue. If it was the chosen model, the best at hand is.

        >>> line.keep("first", "picks")
        >>> line.delete("first")
        """
        before, self.work = self.work, _without(self.work, name)
        if self.work.layers.source is not before.layers.source:
            self._note(f"“{name}” was the chosen model in depth. The best at hand now is.")


def _without(work: Work, name: str) -> Work:
    layers, tomography, gone = work.layers, work.tomography, work.catalogue[name]
    rest = Catalogue((other, one) for other, one in work.catalogue.items() if other != name)
    if isinstance(gone, ModelVersion) and not rest.name_of(tomography.kept):
        tomography = replace(tomography, kept=None)
    if layers.version == name:
        is_chosen = layers.source is ModelSource.CATALOGUE
        layers = replace(
            layers, version="", source=ModelSource.BEST if is_chosen else layers.source
        )
    if layers.source is ModelSource.TOMOGRAPHY and tomography != work.tomography:
        layers = replace(layers, source=ModelSource.BEST)
    return replace(work, catalogue=rest, layers=layers, tomography=tomography)


def version_of(line: CatalogueSession, what: Keepable = None) -> Job[Version]:
    """What `keep` puts in the catalogue. A window runs this on a worker, and keeps its result."""
    work = line.work
    if isinstance(what, str) and what.lower() in ("picks", "horizons"):
        what = getattr(work, what.lower())
    match what:
        case Version():
            return ready(what)
        case Picks():
            return job(_picks_version, work, what)
        case Tomography():
            return job(Tomography.as_version, what, line.survey.unit)
        case tuple() | list() if all(isinstance(one, Horizon) for one in what):
            return job(_horizons_version, work, tuple(what))
        case Inversion() | IteratedInversion():
            is_present = line._results.holds(line.invert.job(), what)
            return job(_inversion_version, work if is_present else None, what)
    return _model_version(line, what)  # type: ignore[arg-type]


def _model_version(line: CatalogueSession, velocity: Velocity) -> Job[Version]:
    work, model = line.work, line.depth_model.job(velocity)
    if lack := why_no_model(line, velocity):
        return refusal(lack)
    match named := model_named(line, velocity):
        case ModelSource.BEST:
            return in_best_model(line, partial(_model_version, line))
        case ModelSource.ANOMALY:
            return job(_inversion_version, work, line.invert.job())
        case ModelSource.TOMOGRAPHY:
            return ready(work.catalogue[work.catalogue.name_of(work.tomography.kept)])
        case ModelSource.CATALOGUE:
            return ready(work.catalogue[work.layers.version])
        case ModelSource.PICKS if work.picks:
            made = "Dix", f"Dix's velocity from the picks at {counted(len(work.picks), 'CMP')}."
            parts: tuple[str, ...] = _DIX
        case ModelSource.PICKS:
            made, parts = (
                ("Dix", "Dix's velocity from automatic picks."),
                (GATHERS, "scan", *_DIX),
            )
        case ModelSource.LAYERS:
            made = "layers", f"{counted(len(work.layers.layers), 'drawn layer')}."
            parts = ("layers.layers",)
        case ModelSource.FILE | Path():
            path = named if isinstance(named, Path) else Path(work.layers.file)
            made, parts = ("file", f"Read from {path.name}."), ()
        case "background":
            made = BACKGROUND, "A velocity that changes only with depth."
            parts = _INVERTED if work.horizons else (GATHERS, "scan", "picks", "layers.layers")
        case str():
            return ready(work.catalogue[named])
        case _:
            made, parts = ("given", "A velocity that was given."), ()
    return job(ModelVersion.of_velocity, job(Origin.of, work, *made, *parts), model)


def _inversion_version(work: Work | None, inversion: AnyInversion) -> Version:
    """`work` is None if the inversion is not known to be of the present work."""
    made = "inversion", describe_briefly(inversion)
    origin = Origin.of(work, *made, *_INVERTED) if work else Origin(*made)
    return ModelVersion.of_inversion(origin, inversion)


def _picks_version(work: Work, picks: Picks) -> Version:
    return PicksVersion(Origin.of(work, "picking", describe_field(picks), GATHERS), picks)


def _horizons_version(work: Work, horizons: tuple[Horizon, ...]) -> Version:
    work = replace(work, horizons=horizons)
    # Horizons that are out of date already are so in the catalogue too.
    picked_with = next((one.picked_with for one in work.outdated_horizons), None)
    described = ", ".join(f"{one.name} at {one.time:.2f} s" for one in horizons) + "."
    then = replace(work, processing=picked_with or work.processing)
    return HorizonsVersion(Origin.of(then, "horizons", described, GATHERS), work.horizons)
