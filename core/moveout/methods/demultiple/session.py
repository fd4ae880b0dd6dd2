"""A session's multiples, and their removal from every gather."""

from dataclasses import replace
from typing import TypeVar

from moveout.base import Job, job, refusal
from moveout.earth import Picks
from moveout.files import PathLike
from moveout.methods.conditioning import stays_corrected, without_mutes
from moveout.methods.demultiple.export import write_demultipled
from moveout.methods.demultiple.parts import MultipleParts, demultiple_warnings, separate_multiples
from moveout.methods.part import result
from moveout.methods.picking import smoothed, stacking_picks
from moveout.methods.radon import Demultiple
from moveout.methods.stacking import StackingSession

_Line = TypeVar("_Line", bound="DemultipleSession")


class DemultipleSession(StackingSession):
    @result
    def multiples(self, cmp: int | None = None) -> Job[MultipleParts]:
        """A CMP's `primaries` and `multiples`, and the parabolic Radon panel that parts them.

        Until `remove_multiples` is called, this is a trial with the present picks.

        >>> line.multiples().plot()
        """
        processing = replace(without_mutes(self.work.processing), demultiple=trial_demultiple(self))
        if not processing.demultiple:
            return refusal(
                "There are no picks of primaries yet. Pick some, or give them (`picks`)."
            )
        return job(separate_multiples, self.survey, self._cmp(cmp), processing)

    def remove_multiples(self, picks: Picks | None = None) -> None:
        """Remove from every gather, for every method, what is slower than these primaries.

        By default they are the present picks, or automatic ones if there are none. A copy of them
        is kept, so later picking changes no gather until this is called again. `Picks()` puts the
        multiples back. `notes` says where they cannot be separated.

        >>> line.remove_multiples()
        """
        own = self.work.processing.demultiple
        settings = choose_primaries(self) if picks is None else with_primaries(own, Picks(picks))
        self.set("processing", demultiple=settings)
        self._note(*demultiple_warnings(self.survey, self.work.processing))

    def write_demultipled(self, path: PathLike) -> float:
        """Write the traces without their multiples as SEG-Y, in the file's order.

        They have no NMO, static, gain, band-pass or mute. It returns the share of the energy that
        was removed, and calls `remove_multiples` first if that has not been done.

        >>> line.write_demultipled("primaries.sgy")
        """
        if not self.work.processing.demultiple:
            self.remove_multiples()
        return write_demultipled(path, self.survey, self.work.processing, (), self.progress)


def with_primaries(settings: Demultiple, picks: Picks) -> Demultiple:
    """The same cut with these picks. With none, it is off."""
    return replace(settings, velocities=picks, already_flat=False)


def with_present_picks(line: DemultipleSession) -> Demultiple:
    """The demultiple that the line's picks give. A file that is flat already needs none."""
    processing = line.work.processing
    is_flat = not line.picks and stays_corrected(line.survey, processing)
    return replace(processing.demultiple, velocities=line.picks, already_flat=is_flat)


def choose_primaries(line: DemultipleSession) -> Demultiple:
    """As `with_present_picks`, but with automatic picks where those are needed and lacking."""
    if settings := with_present_picks(line):
        return settings
    found = line.run(stacking_picks(with_demultiple(line, settings)))
    # One CMP's stray pick must not decide what is removed there.
    return with_primaries(settings, smoothed(found))


def trial_demultiple(line: DemultipleSession) -> Demultiple:
    """The one that is applied, or else the one that would be."""
    return line.work.processing.demultiple or with_present_picks(line)


def with_demultiple(line: _Line, settings: Demultiple) -> _Line:
    """A copy of the session with these settings."""
    trial = line.copy()
    trial.set("processing", demultiple=settings)
    return trial
