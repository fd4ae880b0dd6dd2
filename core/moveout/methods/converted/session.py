"""A session's search for converted waves. Each job names only the settings that it depends on."""

from dataclasses import replace

from moveout.base import Job, Panel, job
from moveout.earth import Picks, VelocityFunction
from moveout.methods.conditioning import before_dip_filter
from moveout.methods.converted.layers import fill_layers, lacks_layers, middle_of_search, seabed_of
from moveout.methods.converted.seabed import Seabed
from moveout.methods.converted.search import ConvertedSearch, search_locus
from moveout.methods.converted.settings import ConvertedSettings
from moveout.methods.converted.trial import trial_gathers, trial_stack
from moveout.methods.part import result
from moveout.methods.picking import PickingSession, pick_alone

_NOT_SEARCHED = "trial_velocity", "density_ratio"


class ConvertedSession(PickingSession, converted=ConvertedSettings):
    @result
    def search_converted(self) -> Job[ConvertedSearch]:
        """The semblance of a few supergathers, and whether they show a PSSP reflection.

        It is looked for from the base of the layer under the water. What the settings leave open
        of those two comes from the first two reflections. The result's `candidate` is the peak's
        time (s), velocity (m/s) and semblance, or None.

        >>> line.set("converted", water_velocity=1500, water_depth=200, thickness=100)
        >>> line.search_converted().plot()
        """
        is_given = bool(self.work.converted.water_velocity)
        return job(_with_seabed, _search(self), converted_seabed(self), is_given)

    @result
    def converted_stack(self) -> Job[Panel]:
        """A stack `[cmp, time]` at one velocity, where a real PSSP wave follows the layer's base.

        The velocity is the setting `trial_velocity`, in m/s, or else the search's.

        >>> line.set("converted", water_velocity=1500, water_depth=200, trial_velocity=1400)
        >>> line.converted_stack().plot()
        """
        settings = seabed_settings(self, *_NOT_SEARCHED, "panels", "supergather")
        gathers = job(trial_gathers, self.survey, settings, self.work.processing)
        return job(trial_stack, gathers, converted_velocity(self))


def seabed_settings(line: ConvertedSession, *ignored: str) -> Job[ConvertedSettings]:
    """The settings with the water and the layer filled in, and defaults for those `ignored`.

    They come from the picks nearest the middle of the search, or from automatic ones there.
    """
    work, defaults = line.work, ConvertedSettings()
    given = replace(work.converted, **{name: getattr(defaults, name) for name in ignored})
    if not lacks_layers(given):
        return job(fill_layers, given, VelocityFunction())
    ends = ConvertedSettings(first_cmp=given.first_cmp, last_cmp=given.last_cmp)
    cmp = job(middle_of_search, line.survey, ends)
    if work.picks:
        return job(fill_layers, given, job(_nearest_picks, work.picks, cmp))
    found = job(
        pick_alone, line.survey, before_dip_filter(work.processing), work.scan, Picks(), cmp
    )
    note = "There are no picks (`picks`), so any layers not given come from automatic ones."
    return job(fill_layers, given, found.noting(note))


def converted_seabed(line: ConvertedSession) -> Job[Seabed]:
    """The water and the layer that are searched."""
    return job(seabed_of, seabed_settings(line))


def converted_velocity(line: ConvertedSession) -> Job[float] | float:
    """The velocity of `converted_stack`."""
    return line.work.converted.trial_velocity or _search(line).part("trial_velocity")


def _search(line: ConvertedSession) -> Job[ConvertedSearch]:
    settings, work = seabed_settings(line, *_NOT_SEARCHED), line.work
    return job(search_locus, line.survey, settings, work.processing, work.scan.window)


def _with_seabed(search: ConvertedSearch, seabed: Seabed, is_given: bool) -> ConvertedSearch:
    return replace(search, seabed=seabed, lacks_water=not (is_given or seabed.is_like_water))


def _nearest_picks(picks: Picks, cmp: int) -> VelocityFunction:
    return picks[min(picks, key=lambda picked: abs(picked - cmp))]
