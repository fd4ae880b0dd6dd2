"""A verdict, and the reasons for it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from moveout.base import Array
from moveout.methods.inversion.iterated.fit import LineFit

Verdict = Literal["pass", "caution", "fail"]
Check = Literal[
    "multiple", "leg jump", "one reflector", "few picks", "unpicked", "convergence", "misfit",
    "size", "errors", "left out", "settings", "unfinished", "anisotropy", "well",
]  # fmt: skip


@dataclass(frozen=True)
class Reason:
    """Why a model does not pass: one line of `text`, which names the `horizon` and the `cmps`.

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


def verdict_of(reasons: Iterable[Reason]) -> Verdict:
    levels = {one.level for one in reasons}
    return "fail" if "fail" in levels else "caution" if levels else "pass"


def worst_first(reasons: Iterable[Reason]) -> tuple[Reason, ...]:
    return tuple(sorted(reasons, key=lambda one: one.level != "fail"))


def reason_at(fit: LineFit, level: Verdict, check: Check, k: int, y: Array, text: str) -> Reason:
    """A reason that names horizon `k`, and the CMPs from the first of `y` to the last."""
    survey, name = fit.survey, fit.horizons[k].horizon.name
    first, last = (int(survey.cmps[np.abs(survey.positions - one).argmin()]) for one in y[[0, -1]])
    where = f"CMPs {first}–{last}" if last > first else f"CMP {first}"
    return Reason(level, check, name, (first, last), f"{name}, {where}: {text}")
