"""The catalogue: the versions of picks, horizons and models that a user has kept, by name."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import count

from moveout.base import MoveoutError, require
from moveout.earth import KeptModel, Picks, PicksVersion, Version
from moveout.files import parse_number
from moveout.methods.depth_model import BACKGROUND, ModelSource, ModelVersion

_LONGEST_NAME = 80
_WORDS = {*(source.value for source in ModelSource), BACKGROUND, "horizons", "kept", "scan"}
"""These mean something else wherever a name may be given."""


class _NoSuchVersion(MoveoutError, KeyError):
    __str__ = Exception.__str__


class Catalogue(Mapping[str, Version]):
    """Versions by name, in the order in which they were kept. It is immutable and hashable.

    Each has a `kind` and an `origin`, and holds `picks`, `horizons`, or a model's `velocity` (m/s)
    and `anomaly` (s/m).
    """

    def __init__(
        self, versions: Mapping[str, Version] | Iterable[tuple[str, Version]] = ()
    ) -> None:
        self._versions = dict(versions)
        for name in self._versions:
            require_version_name(name)

    def __getitem__(self, name: str) -> Version:
        if name not in self._versions:
            way_out = f"It has {', '.join(f'“{one}”' for one in self)}." if self else "It is empty."
            raise _NoSuchVersion(f"The catalogue has no “{name}”. {way_out}")
        return self._versions[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._versions)

    def __len__(self) -> int:
        return len(self._versions)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Catalogue) and self._versions == other._versions

    def __hash__(self) -> int:
        # Origins tell versions apart well enough, and are far quicker to hash than what they hold.
        return hash(frozenset((name, one.origin) for name, one in self._versions.items()))

    def __repr__(self) -> str:
        rows = (f"{name} ({one.kind}): {one.origin.description}" for name, one in self.items())
        return "\n  ".join(["Catalogue" if self else "Catalogue, empty", *rows])

    @property
    def models(self) -> dict[str, ModelVersion]:
        return {name: one for name, one in self.items() if isinstance(one, ModelVersion)}

    @property
    def fields(self) -> dict[str, Picks]:
        """The velocity fields."""
        return {name: one.picks for name, one in self.items() if isinstance(one, PicksVersion)}

    def name_of(self, spline: KeptModel | None) -> str:
        """The name of the tomography that has this spline, or "" if there is none."""
        return next(
            (name for name, one in self.models.items() if spline and one.spline == spline), ""
        )

    def unused_name(self, stem: str) -> str:
        """The first of "stem 1", "stem 2" and so on that is free."""
        return next(name for number in count(1) if (name := f"{stem} {number}") not in self)

    def changed(self, change: Callable[[Version], Version]) -> "Catalogue":
        """With `change` made to every version."""
        return Catalogue((name, change(one)) for name, one in self.items())

    def scaled(self, factor: float) -> "Catalogue":
        return self.changed(lambda version: version.scaled(factor))


def require_version_name(name: str) -> None:
    require(
        isinstance(name, str)
        and 0 < len(name) <= _LONGEST_NAME
        and name == name.strip()
        and name.isprintable(),
        f"A version's name is one line of 1 to {_LONGEST_NAME} characters, with no space at "
        f"either end, not {name!r}.",
    )
    require(
        name.lower() not in _WORDS and parse_number(name) is None,
        f"“{name}” already stands for a velocity, or a source of one. Choose another name.",
    )
