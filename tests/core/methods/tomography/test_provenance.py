"""A kept model knows the settings that it was made with, through saving and later releases."""

from dataclasses import replace
from pathlib import Path

import pytest

import moveout
from moveout.methods.tomography.provenance import is_outdated, settings_checksum
from stored import WORK

SAVED = Path(__file__).parents[2] / "session" / "fixtures" / "version-1.moveout"


def test_a_stored_model_is_current_beside_its_own_settings():
    work = moveout.load_project(SAVED).work
    assert work.tomography.kept.made_with == settings_checksum(WORK)
    assert not is_outdated(work.tomography.kept, work)


@pytest.mark.parametrize(
    ("group", "change"),
    [
        ("processing", {"high_cut": 55.0}),
        ("processing", {"top_mute": moveout.Mute()}),
        ("scan", {"window": 0.1}),
        ("tomography", {"focus": False}),
    ],
)
def test_a_change_of_what_it_was_fitted_with_outdates_it(group, change):
    changed = replace(WORK, **{group: replace(getattr(WORK, group), **change)})
    assert is_outdated(WORK.tomography.kept, changed)
    assert not is_outdated(replace(WORK.tomography.kept, made_with=None), changed)


def test_other_work_leaves_it_current():
    assert not is_outdated(WORK.tomography.kept, replace(WORK, horizons=()))
