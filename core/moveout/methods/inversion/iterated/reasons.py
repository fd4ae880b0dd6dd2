"""A verdict, and the reasons for it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, Protocol, Self

import numpy as np

from moveout.base import Array
from moveout.files import Survey
from moveout.methods.inversion.iterated.fit import LineFit

Verdict = Literal["pass", "caution", "fail"]
Check = Literal[
    "multiple", "leg jump", "one reflector", "few picks", "unpicked", "convergence", "misfit",
    "size", "errors", "left out", "settings", "unfinished", "anisotropy", "well",
    "azimuths",
]  # fmt: skip


@dataclass(frozen=True)
class Reason:
    """Why a model does not pass: one line of `text`, which names any `horizon` and the `cmps`.

    `level` is "caution" or "fail". `check` is a word or two for what was found, such as "multiple".
    `cmps` are the first and the last that it concerns.

    >>> lines = [f"{reason.level}: {reason.text}" for reason in line.invert().reasons]
    """

    level: Verdict
    check: Check
    horizon: str
    cmps: tuple[int, int]
    text: str

    def __str__(self) -> str:
        return self.text

    @classmethod
    def between(
        cls, survey: Survey, y: Array, level: Verdict, check: Check, horizon: str, text: str
    ) -> Self:
        """One that names any `horizon`, and the CMPs from the least of `y` to the greatest."""
        ends = (np.abs(survey.positions - one).argmin() for one in (y.min(), y.max()))
        first, last = (int(survey.cmps[end]) for end in ends)
        where = f"CMPs {first}–{last}" if last > first else f"CMP {first}"
        subject = f"{horizon}, {where}" if horizon else where
        return cls(level, check, horizon, (first, last), f"{subject}: {text}")


class Judged(Protocol):
    """A model with a verdict: an iterated inversion, or a tomography."""

    @property
    def verdict(self) -> Verdict: ...

    @property
    def reasons(self) -> tuple[Reason, ...]: ...


def verdict_of(reasons: Iterable[Reason]) -> Verdict:
    levels = {one.level for one in reasons}
    return "fail" if "fail" in levels else "caution" if levels else "pass"


def worst_first(reasons: Iterable[Reason]) -> tuple[Reason, ...]:
    return tuple(sorted(reasons, key=lambda one: one.level != "fail"))


def reason_at(fit: LineFit, level: Verdict, check: Check, k: int, y: Array, text: str) -> Reason:
    """A reason that names horizon `k`, and the CMPs from the first of `y` to the last."""
    return Reason.between(fit.survey, y, level, check, fit.horizons[k].horizon.name, text)
