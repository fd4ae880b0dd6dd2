import os
import subprocess
import sys

import pytest

LENDER = """
from numba.extending import register_jitable
from earth.constants import GAIN

@register_jitable
def velocity():
    return GAIN[0] * {}
"""
BORROWER = """
from earth.constants import LEGS
from earth.lender import velocity
from moveout.base import kernel

@kernel
def depth(time):
    return velocity() * time // LEGS
"""
REPORT = "from earth.borrower import depth; print(depth(2), len(depth.stats.cache_hits))"


def install(folder, velocity, legs=1, gain=1):
    (folder / "earth").mkdir(exist_ok=True)
    (folder / "earth/constants.py").write_text(f"LEGS, GAIN = {legs}, ({gain},)")
    (folder / "earth/lender.py").write_text(LENDER.format(velocity))
    (folder / "earth/borrower.py").write_text(BORROWER)


def depth_and_cache_hits(folder):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
    command = [sys.executable, "-B", "-c", REPORT]
    return tuple(map(int, subprocess.check_output(command, cwd=folder, env=environment).split()))


@pytest.mark.slow
def test_a_kernel_is_cached_until_code_or_a_constant_from_another_file_changes(tmp_path):
    install(tmp_path, 1500)
    assert depth_and_cache_hits(tmp_path) == (3000, 0)
    assert depth_and_cache_hits(tmp_path) == (3000, 1)
    install(tmp_path, 2000)
    assert depth_and_cache_hits(tmp_path) == (4000, 0)
    install(tmp_path, 2000, legs=2)
    assert depth_and_cache_hits(tmp_path) == (2000, 0)
    install(tmp_path, 2000, legs=2, gain=3)
    assert depth_and_cache_hits(tmp_path) == (6000, 0)
